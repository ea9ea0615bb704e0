mwcdr_add_test(datasets SOURCES satellite_grid_test.cpp LIBRARIES mwcdr::datasets mwcdr::mwcdr)
