mwcdr_add_library(rtm
  SOURCES absorption.cpp channel_model.cpp coefficients.cpp column.cpp emissivity.cpp
          line_by_line.cpp views.cpp
  LIBRARIES mwcdr::catalog)
