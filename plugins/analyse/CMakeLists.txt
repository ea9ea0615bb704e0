file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_plugin(analyse SOURCES ${sources} LIBRARIES mwcdr::datasets mwcdr::fields mwcdr::rtm mwcdr::trends)
target_include_directories(analyse_plugin PRIVATE .)
