mwcdr_add_test(rtm SOURCES earlier_names_test.cpp physics_test.cpp transfer_test.cpp
               LIBRARIES mwcdr::rtm)
