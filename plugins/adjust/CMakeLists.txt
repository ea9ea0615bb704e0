mwcdr_add_plugin(adjust
  SOURCES angle.cpp diurnal.cpp fit_scan.cpp kernels.cpp plugin.cpp refine_diurnal.cpp
          scan_corrections.cpp table_walk.cpp
  LIBRARIES mwcdr::rtm)
