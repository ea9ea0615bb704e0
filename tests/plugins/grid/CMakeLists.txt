mwcdr_add_test(grid SOURCES cell_sums_test.cpp layer_values_test.cpp LIBRARIES grid_kernels)
