mwcdr_add_plugin_files(products_data "${CMAKE_CURRENT_SOURCE_DIR}" data)
mwcdr_add_plugin_files(products_recipes "${CMAKE_CURRENT_SOURCE_DIR}/recipes" recipes)
