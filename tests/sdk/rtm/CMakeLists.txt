mwcdr_add_test(rtm SOURCES physics_test.cpp transfer_test.cpp LIBRARIES mwcdr::rtm)
