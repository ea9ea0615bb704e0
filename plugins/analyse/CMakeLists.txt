find_package(nlohmann_json REQUIRED)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
mwcdr_add_plugin(analyse SOURCES ${sources}
  LIBRARIES mwcdr::datasets mwcdr::rtm mwcdr::trends nlohmann_json::nlohmann_json)
