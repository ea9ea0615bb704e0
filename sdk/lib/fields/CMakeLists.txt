file(GLOB sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_library(fields SOURCES ${sources} LIBRARIES mwcdr::datasets mwcdr::netcdf)
target_link_libraries(mwcdr_fields PRIVATE mwcdr::bufr eccodes)
