cmake_minimum_required(VERSION 3.25)
project(mwcdr_writer LANGUAGES C CXX)
find_package(mwcdr REQUIRED COMPONENTS libraries)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release)
endif()

mwcdr_add_plugin(csv SOURCES csv.cpp LIBRARIES mwcdr::calendar mwcdr::text)
