find_package(netCDF REQUIRED)
mwcdr_add_plugin(forward
  SOURCES daily_cycle.cpp default_tables.cpp forward.cpp forward_column.cpp
          layer_operator.cpp model.cpp model_archive.cpp model_state.cpp model_tables.cpp
          model_variables.cpp plugin.cpp rss_tables.cpp table_fit.cpp weights.cpp write_layers.cpp
  LIBRARIES mwcdr::rtm netCDF::netcdf)
