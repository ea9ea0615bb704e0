mwcdr_add_library(orbit SOURCES earth.cpp elements.cpp sgp4.cpp LIBRARIES mwcdr::calendar mwcdr::text)
