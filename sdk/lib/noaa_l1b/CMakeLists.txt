mwcdr_add_library(noaa_l1b SOURCES humidity.cpp klm.cpp klm_decoder.cpp
                  LIBRARIES mwcdr::decoding)
