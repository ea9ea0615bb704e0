# Removes what earlier versions put in the plugin folder and this one does not, from a build folder
# or an install that is upgraded in place. An old plugin would hide the steps that have left it, and
# an old recipe would add its steps twice. Only these names go: users keep their own plugins there.
set(retired recipes/grid-calibrate.toml recipes/grid-diurnal.toml recipes/grid-locate.toml locate.so)

foreach(file IN LISTS retired)
  file(REMOVE "${MWCDR_PLUGIN_BUILD_DIR}/${file}")
  install(CODE "file(REMOVE \"\$ENV{DESTDIR}\${CMAKE_INSTALL_PREFIX}/lib/mwcdr/${file}\")")
endforeach()
