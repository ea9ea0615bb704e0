mwcdr_add_test(catalog SOURCES cells_test.cpp LIBRARIES mwcdr::catalog)
