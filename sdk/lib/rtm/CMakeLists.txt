mwcdr_add_library(rtm
  SOURCES absorption.cpp channel_model.cpp climatology.cpp coefficients.cpp column.cpp
          emissivity.cpp line_by_line.cpp views.cpp
  LIBRARIES mwcdr::adjustment_tables mwcdr::catalog mwcdr::netcdf mwcdr::surface)
