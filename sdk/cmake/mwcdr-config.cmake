# find_package(mwcdr) gives
#   mwcdr_add_plugin()   see MwcdrPlugin.cmake
#   mwcdr::sdk           the headers, for plugins
#   mwcdr::mwcdr         the host library, for C and C++ programs
#   mwcdr::fortran       the Fortran module, if the project has enabled that language
# and with COMPONENTS libraries also the static libraries: mwcdr::netcdf, mwcdr::rtm, ...

include("${CMAKE_CURRENT_LIST_DIR}/mwcdr-targets.cmake")
include("${CMAKE_CURRENT_LIST_DIR}/MwcdrPlugin.cmake")

if("libraries" IN_LIST mwcdr_FIND_COMPONENTS)
  include("${CMAKE_CURRENT_LIST_DIR}/MwcdrDependencies.cmake")
  include("${CMAKE_CURRENT_LIST_DIR}/mwcdr-libraries.cmake")
endif()

# Built from source, since a compiled module suits one compiler only.
if(CMAKE_Fortran_COMPILER_LOADED AND NOT TARGET mwcdr_fortran)
  set(mwcdr_fortran_sources c_interface.f90 dataset.f90 mwcdr.f90)
  list(TRANSFORM mwcdr_fortran_sources PREPEND "${CMAKE_CURRENT_LIST_DIR}/../../../share/mwcdr/fortran/")
  add_library(mwcdr_fortran STATIC EXCLUDE_FROM_ALL ${mwcdr_fortran_sources})
  add_library(mwcdr::fortran ALIAS mwcdr_fortran)
  set_target_properties(mwcdr_fortran PROPERTIES
                        Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/mwcdr_modules")
  target_include_directories(mwcdr_fortran PUBLIC "${CMAKE_CURRENT_BINARY_DIR}/mwcdr_modules")
  target_link_libraries(mwcdr_fortran PUBLIC mwcdr::mwcdr)
endif()
