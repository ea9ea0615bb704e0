mwcdr_add_plugin(locate
  SOURCES plugin.cpp crossing_repair.cpp crossings.cpp exclude.cpp extras.cpp fit_heights.cpp
          height_fit.cpp locate.cpp navigation.cpp orbit_table.cpp orbits.cpp tables.cpp track.cpp
  LIBRARIES mwcdr::decoding mwcdr::orbit)
