mwcdr_add_library(bufr SOURCES bufr_frames.cpp bufr_message.cpp LIBRARIES mwcdr::decoding)
target_link_libraries(mwcdr_bufr PRIVATE eccodes)
