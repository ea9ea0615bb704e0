mwcdr_add_plugin(netcdf SOURCES concatenate.cpp plugin.cpp read.cpp write.cpp
                 LIBRARIES mwcdr::datasets mwcdr::decoding mwcdr::fields)
