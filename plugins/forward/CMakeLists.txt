file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_plugin(forward SOURCES ${sources} LIBRARIES mwcdr::fields mwcdr::rtm mwcdr::scratch)
target_include_directories(forward_plugin PRIVATE .)
