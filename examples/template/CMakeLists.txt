cmake_minimum_required(VERSION 3.25)
project(mwcdr_template LANGUAGES C CXX)
find_package(mwcdr REQUIRED)

mwcdr_add_plugin(template SOURCES template.c)
# The same step with the C++ helpers. Keep whichever you prefer.
mwcdr_add_plugin(template_cpp SOURCES template_cpp.cpp)
