mwcdr_add_plugin(ioda SOURCES plugin.cpp LIBRARIES mwcdr::decoding mwcdr::netcdf)
