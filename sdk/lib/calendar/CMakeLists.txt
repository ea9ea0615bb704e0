mwcdr_add_library(calendar SOURCES calendar.cpp)
