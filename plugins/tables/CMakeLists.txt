file(GLOB sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_plugin(tables SOURCES ${sources}
  LIBRARIES mwcdr::adjustment_tables mwcdr::datasets mwcdr::least_squares mwcdr::model mwcdr::rtm)
