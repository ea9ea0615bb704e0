mwcdr_add_library(ncep_bufr
  SOURCES ncep_decoder.cpp ncep_dump.cpp ncep_message.cpp ncep_satellites.cpp ncep_tables.cpp
  LIBRARIES mwcdr::bufr)
