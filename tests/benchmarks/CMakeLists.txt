# kernel_speed.py compiles this for itself. It is built here so that it keeps up with the kernels.
add_library(kernel_speed OBJECT kernel_speed.cpp)
target_link_libraries(kernel_speed PRIVATE adjust_kernels grid_kernels)
target_compile_options(kernel_speed PRIVATE -O0)
