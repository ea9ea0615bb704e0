file(GLOB science "${PROJECT_SOURCE_DIR}/plugins/hydrology/science/*.cpp")
mwcdr_add_test(hydrology SOURCES noaa_program.cpp worked_examples.cpp ${science} LIBRARIES mwcdr::text)
target_include_directories(hydrology_test PRIVATE "${PROJECT_SOURCE_DIR}/plugins/hydrology")
