mwcdr_add_plugin(grid
  SOURCES crossing_time.cpp grid.cpp layer.cpp month_sums.cpp plugin.cpp view_sums.cpp
          write_grid.cpp
  LIBRARIES mwcdr::datasets mwcdr::decoding mwcdr::surface)
