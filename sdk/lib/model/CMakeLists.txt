mwcdr_add_library(model
  SOURCES archive.cpp assemble.cpp source.cpp state.cpp timeline.cpp variables.cpp
  LIBRARIES mwcdr::fields mwcdr::rtm)
