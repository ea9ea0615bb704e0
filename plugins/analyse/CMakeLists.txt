file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_plugin(analyse SOURCES ${sources} LIBRARIES mwcdr::fields mwcdr::rtm mwcdr::trends)
target_include_directories(analyse_plugin PRIVATE .)
