mwcdr_add_library(surface SOURCES surface.cpp LIBRARIES mwcdr::catalog mwcdr::netcdf)
