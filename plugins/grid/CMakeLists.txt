# A library, so that the tests run the very code that the plugin does.
file(GLOB kernels CONFIGURE_DEPENDS science/*.cpp fast/*.cpp)
add_library(grid_kernels STATIC ${kernels} month_sums.cpp)
target_include_directories(grid_kernels PUBLIC .)
target_link_libraries(grid_kernels PUBLIC mwcdr::datasets mwcdr::least_squares)

mwcdr_add_plugin(grid SOURCES grid.cpp layer.cpp placed_swath.cpp plugin.cpp write_grid.cpp
                 LIBRARIES grid_kernels mwcdr::decoding mwcdr::quality mwcdr::surface)
