mwcdr_add_library(decoding
  SOURCES decoder.cpp footprint_decoder.cpp footprints.cpp planck.cpp scan_geometry.cpp
          scan_times.cpp smoothing.cpp
  LIBRARIES mwcdr::catalog)
