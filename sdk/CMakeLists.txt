add_library(mwcdr_sdk INTERFACE)
add_library(mwcdr::sdk ALIAS mwcdr_sdk)
set_target_properties(mwcdr_sdk PROPERTIES EXPORT_NAME sdk)
target_include_directories(mwcdr_sdk INTERFACE
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>" "$<INSTALL_INTERFACE:include>")
target_compile_features(mwcdr_sdk INTERFACE cxx_std_20)
# These let loops vectorise without changing any result: no fused multiply-add, no reordering.
target_compile_options(mwcdr_sdk INTERFACE
  "$<$<COMPILE_LANGUAGE:C,CXX>:-ffp-contract=off;-fno-math-errno;-fno-trapping-math;-fopenmp-simd>")
install(TARGETS mwcdr_sdk EXPORT mwcdr)
install(DIRECTORY include/ DESTINATION include)

mwcdr_add_folders(lib/*)
