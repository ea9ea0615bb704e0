cmake_minimum_required(VERSION 3.25)
project(toy_decoder LANGUAGES C)
find_package(mwcdr REQUIRED)

mwcdr_add_plugin(toy SOURCES toy.c)
