include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_DATADIR}/cmake/pelpipe)
install(DIRECTORY include/pelpipe DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(TARGETS pelpipe EXPORT pelpipe)
install(EXPORT pelpipe NAMESPACE pelpipe:: FILE pelpipeConfig.cmake DESTINATION ${config_dir})
write_basic_package_version_file(pelpipeConfigVersion.cmake
  COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
install(FILES ${PROJECT_BINARY_DIR}/pelpipeConfigVersion.cmake DESTINATION ${config_dir})
install(FILES LICENSE README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})

# The path is relative to the .pc file, so that an installed tree can be moved.
set(pc_dir ${CMAKE_INSTALL_DATADIR}/pkgconfig)
file(RELATIVE_PATH pc_to_include ${CMAKE_INSTALL_FULL_DATADIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
configure_file(.cmake/pelpipe.pc.in pelpipe.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/pelpipe.pc DESTINATION ${pc_dir})

if(PROJECT_IS_TOP_LEVEL)
  add_custom_target(pelpipe_single_header
    ${CMAKE_COMMAND} -DOUTPUT=${PROJECT_BINARY_DIR}/single/pelpipe/pelpipe.hpp
                     -P ${CMAKE_CURRENT_LIST_DIR}/single_header.cmake)

  set(CPACK_GENERATOR TGZ)
  find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
  if(DPKG_SHLIBDEPS)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_CONTACT "The pelpipe authors" CACHE STRING "The maintainer that a package names")
  set(CPACK_PACKAGE_VENDOR "The pelpipe authors")
  set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION graphics)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  include(CPack)
endif()
