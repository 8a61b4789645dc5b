include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_DATADIR}/cmake/pelpipe)
install(DIRECTORY include/pelpipe DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS pelpipe EXPORT pelpipe)
install(EXPORT pelpipe NAMESPACE pelpipe:: FILE pelpipeConfig.cmake DESTINATION ${config_dir})
write_basic_package_version_file(pelpipeConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/pelpipeConfigVersion.cmake DESTINATION ${config_dir})
install(FILES LICENSE README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
