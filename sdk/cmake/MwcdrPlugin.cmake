# mwcdr_add_plugin(<name> SOURCES <file>... [LIBRARIES <target>...])
#
# Builds <name>.so as the target <name>_plugin. The folders data/ and recipes/ beside the calling
# CMakeLists.txt are copied next to it, in the build folder as in an install.

# Copies the files below `source` to <plugin folder>/<folder>, apart from hidden ones and derive/.
function(mwcdr_add_plugin_files target source folder)
  file(GLOB_RECURSE files CONFIGURE_DEPENDS RELATIVE "${source}" "${source}/*")
  list(FILTER files EXCLUDE REGEX "(^|/)(\\.|derive/|recipes/|CMakeLists.txt$)")
  set(copies "")
  foreach(file IN LISTS files)
    set(copy "${MWCDR_PLUGIN_BUILD_DIR}/${folder}/${file}")
    add_custom_command(OUTPUT "${copy}" DEPENDS "${source}/${file}" VERBATIM
                       COMMAND "${CMAKE_COMMAND}" -E copy "${source}/${file}" "${copy}")
    list(APPEND copies "${copy}")
    cmake_path(GET file PARENT_PATH parent)
    install(FILES "${source}/${file}" DESTINATION "lib/mwcdr/${folder}/${parent}")
  endforeach()
  add_custom_target(${target} ALL DEPENDS ${copies})
endfunction()

function(mwcdr_add_plugin name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  if(NOT MWCDR_PLUGIN_BUILD_DIR)
    set(MWCDR_PLUGIN_BUILD_DIR "${CMAKE_CURRENT_BINARY_DIR}")
  endif()
  add_library(${name}_plugin MODULE ${arg_SOURCES})
  target_link_libraries(${name}_plugin PRIVATE mwcdr::sdk ${arg_LIBRARIES})
  set_target_properties(${name}_plugin PROPERTIES
    OUTPUT_NAME ${name} PREFIX "" LIBRARY_OUTPUT_DIRECTORY "${MWCDR_PLUGIN_BUILD_DIR}"
    C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON
    INSTALL_RPATH "$ORIGIN")
  # Hidden visibility alone still exports the standard library's templates.
  target_link_options(${name}_plugin PRIVATE "LINKER:-z,defs,-z,nodelete,--as-needed"
    "LINKER:--version-script=${CMAKE_CURRENT_FUNCTION_LIST_DIR}/plugin.map")
  install(TARGETS ${name}_plugin LIBRARY DESTINATION lib/mwcdr)
  foreach(folder data recipes)
    if(IS_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}/${folder}")
      mwcdr_add_plugin_files(${name}_${folder} "${CMAKE_CURRENT_SOURCE_DIR}/${folder}" ${folder})
      add_dependencies(${name}_plugin ${name}_${folder})
    endif()
  endforeach()
endfunction()
