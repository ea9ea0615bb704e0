file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_plugin(hydrology SOURCES ${sources}
                 LIBRARIES mwcdr::datasets mwcdr::fields mwcdr::netcdf mwcdr::surface)
target_include_directories(hydrology_plugin PRIVATE .)
