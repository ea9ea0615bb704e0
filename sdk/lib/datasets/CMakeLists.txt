mwcdr_add_library(datasets
  SOURCES channel_attributes.cpp older_files.cpp satellite_grid.cpp sonde_profiles.cpp
          zonal_means.cpp
  LIBRARIES mwcdr::catalog)
