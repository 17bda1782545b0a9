# Sets SUNDIALS_<name>_LIBRARY, and looks beside the headers before the system's folders.
function(stabrk_find_sundials_library name)
  find_library(SUNDIALS_${name}_LIBRARY sundials_${name}
               HINTS ${SUNDIALS_INCLUDE_DIR}/.. PATH_SUFFIXES lib lib64 REQUIRED)
endfunction()

# Debian's SUNDIALSConfig.cmake needs a C compiler, OpenMP and PETSc, so the files are found directly.
# An installed package sets the two variables that say which SUNDIALS it was built with.
function(stabrk_find_sundials)
  find_path(SUNDIALS_INCLUDE_DIR sundials/sundials_config.h HINTS ${_stabrk_sundials_headers} REQUIRED)
  file(STRINGS ${SUNDIALS_INCLUDE_DIR}/sundials/sundials_config.h configuration REGEX "^#define ")
  string(REGEX MATCH "SUNDIALS_VERSION_MAJOR +([0-9]+)" _ "${configuration}")
  set(major ${CMAKE_MATCH_1})
  if(_stabrk_sundials_major AND NOT major EQUAL _stabrk_sundials_major)
    message(FATAL_ERROR "stabrk was built with SUNDIALS ${_stabrk_sundials_major}, but "
                        "${SUNDIALS_INCLUDE_DIR} has version ${major}; set SUNDIALS_INCLUDE_DIR")
  endif()
  add_library(stabrk_found::sundials INTERFACE IMPORTED GLOBAL)
  target_include_directories(stabrk_found::sundials INTERFACE ${SUNDIALS_INCLUDE_DIR})
  set_property(GLOBAL PROPERTY STABRK_SUNDIALS_MAJOR ${major})

  set(libraries cvode arkode nvecserial)
  if(major GREATER 6)
    list(APPEND libraries core)
  endif()
  foreach(library IN LISTS libraries)
    stabrk_find_sundials_library(${library})
    target_link_libraries(stabrk_found::sundials INTERFACE ${SUNDIALS_${library}_LIBRARY})
  endforeach()

  # From version 7, every header of a build with MPI includes mpi.h.
  if(core IN_LIST libraries AND configuration MATCHES "SUNDIALS_MPI_ENABLED 1")
    find_package(MPI REQUIRED COMPONENTS CXX)
    target_include_directories(stabrk_found::sundials INTERFACE ${MPI_CXX_INCLUDE_DIRS})
    target_compile_definitions(stabrk_found::sundials INTERFACE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
    target_link_libraries(stabrk_found::sundials INTERFACE ${MPI_CXX_LIBRARIES})
  endif()
endfunction()

if(NOT TARGET stabrk_found::sundials)
  stabrk_find_sundials()
endif()
