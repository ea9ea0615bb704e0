mwcdr_add_plugin(msu SOURCES plugin.cpp msu_checks.cpp msu_file.cpp msu_scans.cpp
                             msu_targets.cpp tables.cpp target_source.cpp
                 LIBRARIES mwcdr::noaa_l1b)
