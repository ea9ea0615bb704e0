mwcdr_add_library(catalog SOURCES cells.cpp instrument.cpp layers.cpp platform_column.cpp
                  LIBRARIES mwcdr::calendar mwcdr::text)
