mwcdr_add_library(intercalibration SOURCES merge_term.cpp zonal.cpp LIBRARIES mwcdr::catalog)
