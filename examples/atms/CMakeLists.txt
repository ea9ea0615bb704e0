cmake_minimum_required(VERSION 3.25)
project(mwcdr_atms VERSION 0.1.0 LANGUAGES C CXX)
find_package(mwcdr REQUIRED COMPONENTS libraries)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

mwcdr_add_plugin(atms SOURCES bufr.cpp granule.cpp nasa.cpp plugin.cpp sdr.cpp
                 LIBRARIES mwcdr::bufr mwcdr::decoding mwcdr::ncep_bufr mwcdr::netcdf mwcdr::orbit)
set_target_properties(atms_plugin PROPERTIES UNITY_BUILD ON)
target_compile_features(atms_plugin PRIVATE cxx_std_20)
target_compile_definitions(atms_plugin PRIVATE MWCDR_VERSION="${PROJECT_VERSION}")
