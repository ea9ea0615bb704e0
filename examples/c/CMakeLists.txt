cmake_minimum_required(VERSION 3.25)
project(mwcdr_c_examples LANGUAGES C)
find_package(mwcdr REQUIRED)

foreach(program decode_orbit merge_grids model_column water_vapour)
  add_executable(${program} ${program}.c)
  target_link_libraries(${program} PRIVATE mwcdr::mwcdr m)
endforeach()
