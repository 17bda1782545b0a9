# Installation, the CMake package and the Debian package.

include(CMakePackageConfigHelpers)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/stabrk)

# Installs a library, the headers beside its sources, and the file that finds what it links.
function(stabrk_install name folder)
  if(NOT TARGET stabrk_${name})
    return()
  endif()
  install(TARGETS stabrk_${name} EXPORT ${name} INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT ${name} NAMESPACE stabrk:: DESTINATION ${package_folder} FILE ${name}-targets.cmake)
  install(DIRECTORY ${folder}/include/ TYPE INCLUDE)
  install(FILES ${folder}/Dependencies.cmake DESTINATION ${package_folder}
          RENAME ${name}-dependencies.cmake OPTIONAL)
endfunction()

stabrk_install(stabrk methods)
stabrk_install(sundials methods/sundials)
stabrk_install(mpi methods/mpi)
stabrk_install(problems problems)
stabrk_install(harness harness)

get_property(sundials_major GLOBAL PROPERTY STABRK_SUNDIALS_MAJOR)
configure_package_config_file(methods/cmake/stabrkConfig.cmake.in stabrkConfig.cmake
                              INSTALL_DESTINATION ${package_folder})
write_basic_package_version_file(stabrkConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES ${PROJECT_BINARY_DIR}/stabrkConfig.cmake ${PROJECT_BINARY_DIR}/stabrkConfigVersion.cmake
        DESTINATION ${package_folder})
install(FILES LICENSE CITATION.cff DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/stabrk)

if(NOT STABRK_SUITE)
  return()
endif()

install(TARGETS stabrk)
install(DIRECTORY harness/experiments problems/references results/published
        DESTINATION ${CMAKE_INSTALL_DATADIR}/stabrk)
install(DIRECTORY docs/ DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/stabrk REGEX "/tests$|docs/CMakeLists" EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "the stabrk authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "gnuplot-nox | gnuplot, libeigen3-dev")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "cmake, pkg-config, libsundials-dev, libbenchmark-dev, libcsv-dev, \
libtomlplusplus-dev, libfmt-dev, libfftw3-dev, libmd4c-dev, libmd4c-html0-dev")
if(STABRK_NATIVE)
  set(CPACK_PRE_BUILD_SCRIPTS ${PROJECT_SOURCE_DIR}/methods/cmake/RefuseNative.cmake)
endif()
include(CPack)
