mwcdr_add_plugin(fcdr SOURCES plugin.cpp fcdr_file.cpp LIBRARIES mwcdr::netcdf mwcdr::noaa_l1b)
