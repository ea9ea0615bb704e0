# What an install needs to be found by other builds, and the Debian package. All of it can be moved.
include(CMakePackageConfigHelpers)

set(folder lib/cmake/mwcdr)
install(EXPORT mwcdr NAMESPACE mwcdr:: FILE mwcdr-targets.cmake DESTINATION ${folder})
install(EXPORT mwcdr-libraries NAMESPACE mwcdr:: DESTINATION ${folder})
write_basic_package_version_file(mwcdr-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES "${PROJECT_BINARY_DIR}/mwcdr-config-version.cmake" sdk/cmake/mwcdr-config.cmake
              sdk/cmake/MwcdrDependencies.cmake sdk/cmake/MwcdrPlugin.cmake sdk/cmake/plugin.map
        DESTINATION ${folder})
configure_file(sdk/cmake/mwcdr.pc.in mwcdr.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/mwcdr.pc" DESTINATION lib/pkgconfig)
install(DIRECTORY sdk/fortran DESTINATION share/mwcdr)
install(DIRECTORY docs examples DESTINATION share/doc/mwcdr USE_SOURCE_PERMISSIONS
        PATTERN ".*" EXCLUDE PATTERN build EXCLUDE)
install(FILES README.md DESTINATION share/doc/mwcdr)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The mwcdr maintainers")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Turns MSU, AMSU and MHS files into layer temperatures and hydrological products.")
set(CPACK_DEBIAN_PACKAGE_DEPENDS ca-certificates) # for https; the libraries are found by themselves
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
include(CPack)
