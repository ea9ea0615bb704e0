mwcdr_add_test(adjust SOURCES fast_kernels_test.cpp worked_examples.cpp
               LIBRARIES adjust_kernels mwcdr::mwcdr)
