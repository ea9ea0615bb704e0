# A plugin of their own, so that they can use nothing of the merge that an outsider's term cannot.
mwcdr_add_plugin(merge_terms SOURCES diurnal.cpp offsets.cpp plugin.cpp scene.cpp target.cpp
                 LIBRARIES mwcdr::intercalibration)
