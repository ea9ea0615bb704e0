file(GLOB sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_plugin(forward SOURCES ${sources} LIBRARIES mwcdr::datasets mwcdr::model mwcdr::rtm mwcdr::scratch)
