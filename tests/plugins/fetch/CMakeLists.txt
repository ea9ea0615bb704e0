add_executable(web_get web_get.cpp)
target_link_libraries(web_get PRIVATE fetch_web)
target_compile_options(web_get PRIVATE -O0)

set(archive "${PROJECT_SOURCE_DIR}/plugins/fetch/archive")
mwcdr_add_test(fetch SOURCES addresses_test.cpp "${archive}/name_pattern.cpp" "${archive}/source.cpp"
               LIBRARIES fetch_web)
