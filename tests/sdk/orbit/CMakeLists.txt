mwcdr_add_test(orbit SOURCES sgp4_test.cpp LIBRARIES mwcdr::orbit)
