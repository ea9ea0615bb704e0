mwcdr_add_library(netcdf SOURCES appender.cpp cf_time.cpp chunks.cpp copy.cpp file_attributes.cpp
                                 open_output.cpp reader.cpp stored.cpp writer.cpp
                  LIBRARIES mwcdr::calendar mwcdr::text)
target_link_libraries(mwcdr_netcdf PRIVATE netCDF::netcdf PkgConfig::hdf5 PkgConfig::libdeflate)
