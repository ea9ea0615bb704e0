mwcdr_add_library(datasets
  SOURCES add_merge_parameters.cpp channel_attributes.cpp older_files.cpp read_merge_parameters.cpp
          record.cpp satellite_grid.cpp sonde_profiles.cpp zonal_means.cpp
  LIBRARIES mwcdr::catalog)
