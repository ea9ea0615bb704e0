mwcdr_add_plugin(mhs SOURCES plugin.cpp mhs.cpp LIBRARIES mwcdr::noaa_l1b)
