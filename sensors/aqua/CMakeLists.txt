# Only the "alt" build of HDF4 can share a process with NetCDF: the plain one defines NetCDF's symbols.
find_path(HDF4_INCLUDE_DIR mfhdf.h PATH_SUFFIXES hdf REQUIRED)
find_library(HDF4_SD_LIBRARY mfhdfalt REQUIRED)
find_library(HDF4_BASE_LIBRARY dfalt REQUIRED)
mwcdr_add_plugin(aqua SOURCES plugin.cpp hdf4_file.cpp
                 LIBRARIES mwcdr::decoding "${HDF4_SD_LIBRARY}" "${HDF4_BASE_LIBRARY}")
target_include_directories(aqua_plugin SYSTEM PRIVATE "${HDF4_INCLUDE_DIR}")
