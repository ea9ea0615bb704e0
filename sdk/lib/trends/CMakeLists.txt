file(GLOB sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_library(trends SOURCES ${sources} LIBRARIES mwcdr::datasets mwcdr::scratch mwcdr::surface)
