mwcdr_add_test(surface SOURCES surface_test.cpp LIBRARIES mwcdr::surface)
