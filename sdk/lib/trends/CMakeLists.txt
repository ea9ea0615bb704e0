mwcdr_add_library(trends SOURCES maps.cpp periods.cpp regions.cpp series.cpp
                  LIBRARIES mwcdr::surface)
