mwcdr_add_plugin(simulate
  SOURCES circular_orbit.cpp fault_list.cpp faults.cpp fleet.cpp l1b_klm.cpp l1b_msu.cpp
          observer.cpp orbit_history.cpp plugin.cpp recovery.cpp responses.cpp schedule.cpp
          seeded_faults.cpp simulate.cpp spoil.cpp truth.cpp vary.cpp weather.cpp world.cpp
          write_l1b.cpp
  LIBRARIES mwcdr::datasets mwcdr::noaa_l1b mwcdr::rtm mwcdr::trends)
