include(Dependencies.cmake)
find_package(CLI11 REQUIRED)
find_package(OpenMP COMPONENTS CXX)
find_library(CSV_LIBRARY csv REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)

# What manifests say of the build. It is looked up at each build and rewritten only if it changed.
string(TOUPPER "${CMAKE_BUILD_TYPE}" build_type)
set(flags "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_${build_type}} -ffp-contract=fast")
if(STABRK_NATIVE)
  string(APPEND flags " -march=native")
endif()
set(libraries "eigen=${Eigen3_VERSION} fftw=${FFTW_VERSION} benchmark=${benchmark_VERSION}")
set(build_info ${CMAKE_CURRENT_BINARY_DIR}/build_info.cpp)
add_custom_target(stabrk_build_info BYPRODUCTS ${build_info} VERBATIM COMMENT "Describing the build"
  COMMAND ${CMAKE_COMMAND} -DOUTPUT=${build_info} -DCHECKOUT=${PROJECT_SOURCE_DIR}
          -DVERSION=${PROJECT_VERSION} -DFLAGS=${flags} -DLIBRARIES=${libraries}
          "-DCOMPILER=${CMAKE_CXX_COMPILER_ID} ${CMAKE_CXX_COMPILER_VERSION}"
          -P ${CMAKE_CURRENT_SOURCE_DIR}/running/build_info.cmake)

stabrk_sources(sources main bench)
stabrk_library(harness ${sources} ${build_info})
add_dependencies(stabrk_harness stabrk_build_info)
target_compile_definitions(stabrk_harness INTERFACE
  $<INSTALL_INTERFACE:STABRK_DATA_FOLDER="$<INSTALL_PREFIX>/${CMAKE_INSTALL_DATADIR}/stabrk">)
target_include_directories(stabrk_harness PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(stabrk_harness PUBLIC stabrk::problems
  PRIVATE benchmark::benchmark $<BUILD_INTERFACE:CLI11::CLI11> fmt::fmt PkgConfig::TOML
          PkgConfig::MD4C ${CSV_LIBRARY})
if(STABRK_SUNDIALS)
  target_link_libraries(stabrk_harness PUBLIC stabrk::sundials)
endif()
# Nothing here is timed, and this halves the time of the build.
target_compile_options(stabrk_harness PRIVATE $<$<CONFIG:Release>:-O1>)
if(OpenMP_CXX_FOUND)
  set_source_files_properties(running/supervisor.cpp PROPERTIES COMPILE_FLAGS ${OpenMP_CXX_FLAGS})
endif()
set_source_files_properties(cli/command_line.cpp PROPERTIES COMPILE_OPTIONS -O0)
set_source_files_properties(running/supervisor.cpp cli/command_line.cpp ranks/launch.cpp
                            PROPERTIES SKIP_PRECOMPILE_HEADERS ON)
if(STABRK_MPI)
  # By source, so that finding MPI later does not rebuild the rest.
  set_source_files_properties(ranks/launch.cpp PROPERTIES
    COMPILE_DEFINITIONS "STABRK_HAS_MPI;${MPI_CXX_COMPILE_DEFINITIONS}"
    INCLUDE_DIRECTORIES "${PROJECT_SOURCE_DIR}/methods/mpi/include;${MPI_CXX_INCLUDE_DIRS}")
  target_link_libraries(stabrk_harness INTERFACE stabrk::mpi)
endif()

add_executable(stabrk main/main.cpp)
stabrk_own_target(stabrk)
target_link_libraries(stabrk PRIVATE stabrk::harness)
# Once installed, it must still find libraries that are not in the system's folders.
set_target_properties(stabrk PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
                                        INSTALL_RPATH_USE_LINK_PATH ON)

file(GLOB sources CONFIGURE_DEPENDS bench/*.cpp)
add_executable(stabrk-bench EXCLUDE_FROM_ALL ${sources})
stabrk_own_target(stabrk-bench)
stabrk_precompile(stabrk-bench)
target_compile_definitions(stabrk-bench PRIVATE STABRK_LAUNCHER="$<$<BOOL:${STABRK_MPI}>:${MPIEXEC_EXECUTABLE}>")
target_link_libraries(stabrk-bench PRIVATE stabrk::harness benchmark::benchmark fmt::fmt
                      $<TARGET_NAME_IF_EXISTS:OpenMP::OpenMP_CXX>)
set_target_properties(stabrk-bench PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(stabrk-bench stabrk)

stabrk_tests(stabrk::harness fmt::fmt)
if(STABRK_TESTS)
  add_dependencies(stabrk_all_tests stabrk-bench)
endif()
if(STABRK_MPI)
  add_subdirectory(ranks)
endif()
