cmake_minimum_required(VERSION 3.25)
project(mwcdr_merge_term LANGUAGES C CXX)
find_package(mwcdr REQUIRED)

mwcdr_add_plugin(target_squared SOURCES target_squared.c)
