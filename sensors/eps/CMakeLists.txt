mwcdr_add_plugin(eps SOURCES plugin.cpp eps_file.cpp eps_scans.cpp LIBRARIES mwcdr::noaa_l1b)
