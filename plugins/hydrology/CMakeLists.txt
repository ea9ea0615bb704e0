file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_plugin(hydrology SOURCES ${sources}
                 LIBRARIES mwcdr::bufr mwcdr::catalog mwcdr::netcdf mwcdr::surface eccodes)
target_include_directories(hydrology_plugin PRIVATE .)
