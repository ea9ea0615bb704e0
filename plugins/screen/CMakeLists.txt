file(GLOB sources CONFIGURE_DEPENDS *.cpp science/*.cpp)
mwcdr_add_plugin(screen SOURCES ${sources} LIBRARIES mwcdr::datasets mwcdr::quality)
target_include_directories(screen_plugin PRIVATE .)
