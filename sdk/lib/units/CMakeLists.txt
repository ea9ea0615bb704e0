mwcdr_add_library(units SOURCES units.cpp LIBRARIES mwcdr::text)
target_link_libraries(mwcdr_units PRIVATE PkgConfig::udunits)
