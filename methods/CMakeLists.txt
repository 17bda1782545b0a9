include(Dependencies.cmake)

stabrk_sources(sources sundials mpi)
stabrk_library(stabrk ${sources})
set_target_properties(stabrk_stabrk PROPERTIES OUTPUT_NAME stabrk)
target_include_directories(stabrk_stabrk PUBLIC
  $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>
  $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_features(stabrk_stabrk PUBLIC cxx_std_20)
target_compile_definitions(stabrk_stabrk PUBLIC EIGEN_MAX_ALIGN_BYTES=64
                                         PRIVATE EIGEN_DONT_PARALLELIZE)
target_link_libraries(stabrk_stabrk PUBLIC Eigen3::Eigen)
# A stage's description passes through memory. Loads that the compiler has widened cannot take their
# values from narrower stores under way, and would wait for the stage before to end.
target_compile_options(stabrk_stabrk PRIVATE -fno-tree-slp-vectorize)
# These loops are so short that counting their rounds is a good part of their cost.
set_source_files_properties(core/summand.cpp core/vector_ops.cpp PROPERTIES
                            COMPILE_OPTIONS -funroll-loops)
if(OpenMP_CXX_FOUND)
  target_link_libraries(stabrk_stabrk PRIVATE OpenMP::OpenMP_CXX)
else()
  target_compile_options(stabrk_stabrk PRIVATE -fopenmp-simd)
endif()

if(STABRK_TESTS)
  add_custom_target(stabrk_all_tests)
  add_library(stabrk_test_main OBJECT EXCLUDE_FROM_ALL tests/main.cpp)
  target_link_libraries(stabrk_test_main PUBLIC Boost::unit_test_framework)
endif()
stabrk_tests(stabrk::stabrk)
if(STABRK_TESTS)
  add_test(NAME stencil_test_with_fewer_threads_granted COMMAND stencil_test)
  set_tests_properties(stencil_test_with_fewer_threads_granted PROPERTIES
                       TIMEOUT 900 ENVIRONMENT "OMP_THREAD_LIMIT=2;OMP_WAIT_POLICY=passive")
endif()
if(STABRK_TESTS AND CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_SYSTEM_PROCESSOR STREQUAL x86_64)
  foreach(processor x86-64 haswell skylake-avx512)
    add_test(NAME exp_vectorises_on_${processor} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}
             COMMAND ${CMAKE_CXX_COMPILER} -std=c++20 -O3 -march=${processor} -Iinclude
                     -fopt-info-vec-optimized -S -o - tests/vectorised/exp_loop.cpp)
    set_tests_properties(exp_vectorises_on_${processor} PROPERTIES
                         PASS_REGULAR_EXPRESSION "loop vectorized")
  endforeach()
endif()

if(STABRK_SUNDIALS)
  add_subdirectory(sundials)
endif()
if(STABRK_MPI)
  add_subdirectory(mpi)
endif()
