# What `cmake --install` and `cpack` ship. Nothing in it names the place where it is installed.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

foreach(library engine cli gtest_main fuzz_entry engine_begin engine_end c_heap)
  set_target_properties(cutpoint_${library} PROPERTIES EXPORT_NAME ${library})
  install(TARGETS cutpoint_${library} EXPORT CutpointTargets
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
endforeach()
install(DIRECTORY ${PROJECT_BINARY_DIR}/include/cutpoint TYPE INCLUDE)
add_dependencies(cutpoint_engine cutpoint_headers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/Cutpoint)
configure_file(src/cmake/Config.cmake.in package/CutpointConfig.cmake @ONLY)
# Every version serves the programs of all those before it.
write_basic_package_version_file(package/CutpointConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT CutpointTargets NAMESPACE Cutpoint:: DESTINATION ${package_folder})
install(DIRECTORY ${PROJECT_BINARY_DIR}/package/ DESTINATION ${package_folder})
install(DIRECTORY src/cmake/ DESTINATION ${package_folder} FILES_MATCHING PATTERN Cutpoint*)

# For projects that use make.
file(RELATIVE_PATH prefix_from_pc /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
if(links_libdw)
  set(libdw_flag -l:libdw.so.1)
endif()
configure_file(src/cmake/cutpoint.pc.in cutpoint.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/cutpoint.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(CUTPOINT_BUILTINS)
  # So that all that is installed is there once ci/cutpoint has run.
  add_dependencies(cutpoint cutpoint_gtest_main cutpoint_fuzz_entry cutpoint_engine_begin
                   cutpoint_engine_end cutpoint_c_heap)
  install(TARGETS cutpoint)
  install(DIRECTORY properties/claims properties/overnight corpus
          DESTINATION ${CMAKE_INSTALL_DATADIR}/cutpoint)
endif()
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/cutpoint)

set(CPACK_GENERATOR DEB TGZ)
set(CPACK_PACKAGE_NAME cutpoint)
set(CPACK_PACKAGE_CONTACT "The Cutpoint project")
set(CPACK_PACKAGE_DESCRIPTION "The cutpoint program with its claims and corpus, and the library \
and CMake package with which to test your own store.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libfmt-dev, libgtest-dev, librapidcheck-dev")
if(links_libdw)
  # The engine is an archive, in which dpkg-shlibdeps cannot see this need.
  string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libdw1")
endif()
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
