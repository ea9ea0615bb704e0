set(table "${PROJECT_SOURCE_DIR}/products/msu/thermometers.csv")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${table}")
file(READ "${table}" thermometers)
configure_file(msu_thermometers.cpp.in msu_thermometers.cpp @ONLY)

mwcdr_add_library(noaa_l1b SOURCES humidity.cpp klm.cpp klm_decoder.cpp
                                   "${CMAKE_CURRENT_BINARY_DIR}/msu_thermometers.cpp"
                  LIBRARIES mwcdr::decoding)
