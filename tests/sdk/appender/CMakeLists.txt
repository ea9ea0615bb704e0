mwcdr_add_test(appender SOURCES appender_test.cpp LIBRARIES mwcdr::netcdf mwcdr::mwcdr)
