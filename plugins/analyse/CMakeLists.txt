mwcdr_add_plugin(analyse
  SOURCES compare.cpp drift.cpp plugin.cpp read/dated_table.cpp read/dates.cpp read/netcdf_maps.cpp
          read/profiles.cpp read/text_series.cpp read/uah_grid.cpp regrid.cpp results.cpp sheet.cpp
          sonde_layers.cpp sonde_tables.cpp subject.cpp trend.cpp
  LIBRARIES mwcdr::rtm mwcdr::trends)
target_include_directories(analyse_plugin PRIVATE .)
