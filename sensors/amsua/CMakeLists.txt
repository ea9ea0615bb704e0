mwcdr_add_plugin(amsua SOURCES plugin.cpp amsua.cpp LIBRARIES mwcdr::noaa_l1b)
