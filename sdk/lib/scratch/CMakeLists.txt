mwcdr_add_library(scratch SOURCES scratch_file.cpp)
