mwcdr_add_library(adjustment_tables SOURCES adjustment_table.cpp scan_corrections.cpp spillover.cpp
                  LIBRARIES mwcdr::catalog mwcdr::netcdf)
target_link_libraries(mwcdr_adjustment_tables PRIVATE PkgConfig::libdeflate)
