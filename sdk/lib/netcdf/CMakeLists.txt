file(GLOB sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_library(netcdf SOURCES ${sources} LIBRARIES mwcdr::calendar mwcdr::text mwcdr::units)
target_link_libraries(mwcdr_netcdf PRIVATE netCDF::netcdf PkgConfig::hdf5 PkgConfig::libdeflate)
