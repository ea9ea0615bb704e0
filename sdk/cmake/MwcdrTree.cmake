# Functions for this tree's own build. They are not installed.

# Adds each folder that matches a pattern and has a CMakeLists.txt.
function(mwcdr_add_folders)
  foreach(pattern IN LISTS ARGN)
    file(GLOB lists CONFIGURE_DEPENDS "${pattern}/CMakeLists.txt")
    foreach(list IN LISTS lists)
      cmake_path(GET list PARENT_PATH folder)
      add_subdirectory("${folder}")
    endforeach()
  endforeach()
endfunction()

# mwcdr_add_library(<name> SOURCES <file>... [LIBRARIES <target>...])
#
# A static library of the SDK, mwcdr::<name>, with its headers in include/mwcdr/ beside the caller.
function(mwcdr_add_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_library(mwcdr_${name} STATIC ${arg_SOURCES})
  add_library(mwcdr::${name} ALIAS mwcdr_${name})
  set_target_properties(mwcdr_${name} PROPERTIES EXPORT_NAME ${name})
  target_include_directories(mwcdr_${name}
    PUBLIC "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>")
  target_link_libraries(mwcdr_${name} PUBLIC mwcdr::sdk fmt::fmt ${arg_LIBRARIES})
  install(TARGETS mwcdr_${name} EXPORT mwcdr-libraries ARCHIVE DESTINATION lib)
  install(DIRECTORY include/ DESTINATION include)
endfunction()
