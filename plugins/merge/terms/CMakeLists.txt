# A plugin of their own, so that they can use nothing of the merge that an outsider's term cannot.
add_library(merge_terms STATIC daily_wave.cpp diurnal.cpp offsets.cpp scene.cpp short_waves.cpp target.cpp)
target_link_libraries(merge_terms PUBLIC mwcdr::intercalibration)
mwcdr_add_plugin(merge_terms SOURCES plugin.cpp LIBRARIES merge_terms)
