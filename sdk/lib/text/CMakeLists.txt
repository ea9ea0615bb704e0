mwcdr_add_library(text
  SOURCES settings.cpp table.cpp table_header.cpp text.cpp toml_limits.cpp typed_dates.cpp
          typed_numbers.cpp typed_rows.cpp typed_times.cpp
  LIBRARIES mwcdr::calendar)
target_link_libraries(mwcdr_text PRIVATE tomlplusplus::tomlplusplus)
