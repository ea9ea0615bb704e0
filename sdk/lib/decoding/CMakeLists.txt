mwcdr_add_library(decoding SOURCES decoder.cpp planck.cpp LIBRARIES mwcdr::catalog)
