file(GLOB sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_plugin(published SOURCES ${sources} LIBRARIES mwcdr::datasets mwcdr::fields mwcdr::trends)
