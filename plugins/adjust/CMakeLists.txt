# A library, so that the tests run the very code that the plugin does.
file(GLOB kernels CONFIGURE_DEPENDS science/*.cpp fast/*.cpp)
add_library(adjust_kernels STATIC ${kernels})
target_include_directories(adjust_kernels PUBLIC .)
target_link_libraries(adjust_kernels PUBLIC mwcdr::adjustment_tables)

mwcdr_add_plugin(adjust SOURCES angle.cpp diurnal.cpp layer_swath.cpp plugin.cpp
                 LIBRARIES adjust_kernels mwcdr::datasets)
