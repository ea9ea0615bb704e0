file(GLOB sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_plugin(analyse SOURCES ${sources} LIBRARIES mwcdr::datasets mwcdr::rtm mwcdr::trends)
