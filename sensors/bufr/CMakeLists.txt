mwcdr_add_plugin(bufr SOURCES plugin.cpp atovs.cpp ncep.cpp LIBRARIES mwcdr::ncep_bufr)
