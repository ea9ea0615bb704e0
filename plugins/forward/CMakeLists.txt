file(GLOB sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_plugin(forward SOURCES ${sources} LIBRARIES mwcdr::model mwcdr::rtm mwcdr::scratch)
