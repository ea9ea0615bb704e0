mwcdr_add_library(text SOURCES text.cpp table.cpp settings.cpp)
target_link_libraries(mwcdr_text PRIVATE tomlplusplus::tomlplusplus)
