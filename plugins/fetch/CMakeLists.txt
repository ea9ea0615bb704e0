pkg_check_modules(libcurl REQUIRED QUIET IMPORTED_TARGET libcurl>=7.85)
find_package(pugixml REQUIRED)

# A library, so that the tests can send single requests with the very code that the plugin does.
add_library(fetch_web STATIC web/address.cpp web/bucket.cpp web/client.cpp)
target_include_directories(fetch_web PUBLIC .)
target_link_libraries(fetch_web PUBLIC mwcdr::text PRIVATE PkgConfig::libcurl pugixml::pugixml)

file(GLOB archive CONFIGURE_DEPENDS archive/*.cpp)
mwcdr_add_plugin(fetch SOURCES ${archive} fetch.cpp options.cpp provider.cpp reports.cpp
                 LIBRARIES fetch_web)
