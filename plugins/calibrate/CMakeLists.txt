mwcdr_add_plugin(calibrate SOURCES plugin.cpp antenna.cpp recalibrate.cpp two_point.cpp
                 LIBRARIES mwcdr::decoding)
