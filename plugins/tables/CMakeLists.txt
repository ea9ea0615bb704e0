file(GLOB sources CONFIGURE_DEPENDS *.cpp scan/*.cpp)
mwcdr_add_plugin(tables SOURCES ${sources}
  LIBRARIES mwcdr::adjustment_tables mwcdr::datasets mwcdr::least_squares mwcdr::model mwcdr::rtm
            mwcdr::scratch)
target_include_directories(tables_plugin PRIVATE .)
