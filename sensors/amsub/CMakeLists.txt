mwcdr_add_plugin(amsub SOURCES plugin.cpp amsub.cpp LIBRARIES mwcdr::noaa_l1b)
