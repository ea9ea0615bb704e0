mwcdr_add_plugin(simulate
  SOURCES circular_orbit.cpp fleet.cpp l1b_klm.cpp l1b_msu.cpp orbit_history.cpp plugin.cpp
          recovery.cpp responses.cpp simulate.cpp truth.cpp world.cpp write_l1b.cpp
  LIBRARIES mwcdr::datasets mwcdr::noaa_l1b mwcdr::rtm mwcdr::trends)
