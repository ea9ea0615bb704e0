mwcdr_add_test(merge SOURCES equations_test.cpp join_test.cpp terms_test.cpp
               LIBRARIES merge_core merge_terms)
