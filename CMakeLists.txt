cmake_minimum_required(VERSION 3.25)
project(mwcdr VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "Climate data records from microwave sounders")

option(MWCDR_TESTS "Build the tests" OFF)
option(MWCDR_WERROR "Treat compiler warnings as errors" OFF)
# Each target is one translation unit, which makes building and linting several times faster.
option(CMAKE_UNITY_BUILD "Compile the sources of a target together" ON)
set(MWCDR_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_UNITY_BUILD_BATCH_SIZE 0)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options("$<$<COMPILE_LANGUAGE:C,CXX>:-Wall;-Wextra;-Wpedantic>"
                    $<$<BOOL:${MWCDR_WERROR}>:-Werror>)
add_compile_definitions(MWCDR_VERSION="${PROJECT_VERSION}")
if(MWCDR_SANITIZE)
  add_compile_options(-fsanitize=${MWCDR_SANITIZE} -fno-sanitize-recover=all -O1 -g1)
  add_link_options(-fsanitize=${MWCDR_SANITIZE})
endif()

# The build folder is laid out like an install, so that either works wherever it is.
set(CMAKE_INSTALL_LIBDIR lib)
include(GNUInstallDirs)
set(MWCDR_PLUGIN_BUILD_DIR "${PROJECT_BINARY_DIR}/lib/mwcdr")

include(sdk/cmake/MwcdrDependencies.cmake)
include(sdk/cmake/MwcdrPlugin.cmake)
include(sdk/cmake/MwcdrTree.cmake)

add_subdirectory(sdk)
mwcdr_add_folders(framework sensors/* plugins/* products)
include(sdk/cmake/MwcdrRetired.cmake)
include(sdk/cmake/MwcdrPackage.cmake)
if(MWCDR_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
