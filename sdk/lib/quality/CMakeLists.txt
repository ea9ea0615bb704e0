mwcdr_add_library(quality SOURCES excluded_layers.cpp noise.cpp quality_limits.cpp
                  LIBRARIES mwcdr::catalog)
