# The merge proper is a library, so that the unit tests can link it too.
file(GLOB sources CONFIGURE_DEPENDS
     fit/*.cpp input/*.cpp method/*.cpp model/*.cpp output/*.cpp quality/*.cpp record/*.cpp
     uncertainty/*.cpp)
add_library(merge_core STATIC merge_layer.cpp merge_log.cpp ${sources})
target_include_directories(merge_core PUBLIC .)
target_link_libraries(merge_core PUBLIC mwcdr::datasets mwcdr::intercalibration mwcdr::least_squares
                                        mwcdr::quality mwcdr::surface mwcdr::trends)
mwcdr_add_plugin(merge SOURCES merge_step.cpp LIBRARIES merge_core)
add_subdirectory(terms)
