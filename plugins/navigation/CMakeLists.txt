mwcdr_add_plugin(navigation
  SOURCES crossing_repair.cpp crossings.cpp element_sets.cpp fit_heights.cpp height_fit.cpp
          locate.cpp navigation.cpp orbit_table.cpp orbits.cpp plugin.cpp repair_heights.cpp track.cpp
          track_orbit.cpp
  LIBRARIES mwcdr::catalog mwcdr::datasets mwcdr::least_squares mwcdr::orbit)
