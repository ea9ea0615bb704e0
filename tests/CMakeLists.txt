find_package(GTest REQUIRED)

# mwcdr_add_test(<name> SOURCES <file>... [LIBRARIES <target>...]): one GoogleTest program.
function(mwcdr_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name}_test ${arg_SOURCES})
  target_link_libraries(${name}_test PRIVATE GTest::gtest_main ${arg_LIBRARIES})
  target_include_directories(${name}_test PRIVATE "${PROJECT_SOURCE_DIR}/tests/support")
  target_compile_options(${name}_test PRIVATE -O0)
  add_test(NAME ${name} COMMAND ${name}_test WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}")
  set_tests_properties(${name} PROPERTIES ENVIRONMENT MWCDR_ENDPOINT=http://127.0.0.1:9)
endfunction()

mwcdr_add_folders(* sdk/* sensors/* plugins/*)
