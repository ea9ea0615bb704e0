mwcdr_add_plugin(adjust
  SOURCES angle.cpp diurnal.cpp kernels.cpp plugin.cpp table_walk.cpp
  LIBRARIES mwcdr::adjustment_tables)
