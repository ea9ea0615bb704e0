mwcdr_add_library(least_squares SOURCES least_squares.cpp)
target_link_libraries(mwcdr_least_squares PRIVATE PkgConfig::openblas PkgConfig::lapacke)
