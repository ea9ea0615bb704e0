mwcdr_add_test(least_squares SOURCES least_squares_test.cpp LIBRARIES mwcdr::least_squares)
