mwcdr_add_plugin(screen SOURCES exclude.cpp extras.cpp plugin.cpp screen.cpp
                 LIBRARIES mwcdr::catalog)
