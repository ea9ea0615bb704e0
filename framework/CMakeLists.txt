find_package(Boost 1.74 REQUIRED COMPONENTS program_options)
find_package(LibArchive REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(ZLIB REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS api/*.cpp core/*.cpp input/*.cpp loader/*.cpp recipe/*.cpp run/*.cpp)
add_library(mwcdr SHARED ${sources})
add_library(mwcdr::mwcdr ALIAS mwcdr)
# Two translation units, so that both of two cores have work. The first has the large headers.
file(GLOB heavy api/describe_*.cpp loader/shared_library.cpp run/month_notes.cpp run/reuse.cpp)
set_source_files_properties(${sources} PROPERTIES UNITY_GROUP plain)
set_source_files_properties(${heavy} PROPERTIES UNITY_GROUP heavy)
set_target_properties(mwcdr PROPERTIES UNITY_BUILD_MODE GROUP VERSION ${PROJECT_VERSION} SOVERSION 1
                                       LIBRARY_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/lib")
target_compile_definitions(mwcdr PRIVATE BOOST_DLL_USE_STD_FS)
target_include_directories(mwcdr PRIVATE . INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/sdk/include>" "$<INSTALL_INTERFACE:include>")
target_link_libraries(mwcdr PRIVATE mwcdr::calendar mwcdr::text Boost::headers
  LibArchive::LibArchive nlohmann_json::nlohmann_json PkgConfig::libdeflate ZLIB::ZLIB ${CMAKE_DL_LIBS})
target_link_options(mwcdr PRIVATE "LINKER:-z,defs,-z,nodelete"
                                  "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")

add_executable(mwcdr_command cli/arguments.cpp cli/console.cpp cli/main.cpp cli/signals.cpp)
target_link_libraries(mwcdr_command PRIVATE mwcdr mwcdr::text Boost::program_options)
set_target_properties(mwcdr_command PROPERTIES OUTPUT_NAME mwcdr INSTALL_RPATH "$ORIGIN/../lib"
  BUILD_WITH_INSTALL_RPATH ON RUNTIME_OUTPUT_DIRECTORY "${PROJECT_BINARY_DIR}/bin")

add_executable(mwcdr_check check/exports.cpp check/main.cpp check/trials.cpp)
target_link_libraries(mwcdr_check PRIVATE mwcdr mwcdr::text ${CMAKE_DL_LIBS})
set_target_properties(mwcdr_check PROPERTIES OUTPUT_NAME mwcdr-check INSTALL_RPATH "$ORIGIN/.."
  BUILD_WITH_INSTALL_RPATH ON RUNTIME_OUTPUT_DIRECTORY "${MWCDR_PLUGIN_BUILD_DIR}")

install(TARGETS mwcdr_check RUNTIME DESTINATION lib/mwcdr)
install(FILES cli/mwcdr.1 DESTINATION share/man/man1)
install(FILES cli/completion.bash DESTINATION share/bash-completion/completions RENAME mwcdr)
install(TARGETS mwcdr EXPORT mwcdr LIBRARY DESTINATION lib)
install(TARGETS mwcdr_command RUNTIME DESTINATION bin)
