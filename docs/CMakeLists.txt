# Builds and runs the examples. The last line of each is "// Prints: …", which its output must hold.
# An example links the components whose headers it includes, and is left out if one is not built.
file(GLOB examples CONFIGURE_DEPENDS examples/*.cpp)
foreach(source IN LISTS examples)
  file(READ ${source} code)
  string(REGEX MATCHALL "stabrk/(sundials|mpi)" components "${code}")
  string(REPLACE "/" "::" components "${components}")
  if((stabrk::sundials IN_LIST components AND NOT STABRK_SUNDIALS) OR
     (stabrk::mpi IN_LIST components AND NOT STABRK_MPI))
    continue()
  endif()
  if(code MATCHES "nvector_parallel")
    stabrk_find_sundials_library(nvecparallel)
    list(APPEND components ${SUNDIALS_nvecparallel_LIBRARY})
  endif()

  get_filename_component(stem ${source} NAME_WE)
  set(name example_${stem})
  add_executable(${name} EXCLUDE_FROM_ALL ${source})
  stabrk_own_target(${name})
  target_compile_options(${name} PRIVATE -O1)
  target_link_libraries(${name} PRIVATE stabrk::stabrk ${components})
  add_dependencies(stabrk_all_tests ${name})
  if(stabrk::mpi IN_LIST components)
    stabrk_mpi_test(${name} 2 $<TARGET_FILE:${name}>)
  else()
    add_test(NAME ${name} COMMAND ${name})
  endif()
  file(STRINGS ${source} printed REGEX "^// Prints: " ENCODING UTF-8)
  string(REPLACE "// Prints: " "" printed "${printed}")
  string(REGEX REPLACE "[][().*+?^$|]" "\\\\\\0" printed "${printed}")
  set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "${printed}")
endforeach()

# A test that is a CMake script of the tests folder.
function(stabrk_script_test name label)
  add_test(NAME ${name} COMMAND ${CMAKE_COMMAND} -DSOURCE=${PROJECT_SOURCE_DIR}
           -DBINARY=${PROJECT_BINARY_DIR} -DCOMPILER=${CMAKE_CXX_COMPILER}
           -P ${CMAKE_CURRENT_SOURCE_DIR}/tests/${name}.cmake)
  set_tests_properties(${name} PROPERTIES LABELS ${label} TIMEOUT 1200 COST 1000)
endfunction()

stabrk_script_test(manual_test manual)
stabrk_script_test(fetch_test package)
if(STABRK_SUITE)
  stabrk_script_test(install_test package)
  # The install test builds the tutorial. This target gives its flags to clang-tidy.
  add_executable(example_tutorial EXCLUDE_FROM_ALL examples/tutorial/study.cpp)
  target_link_libraries(example_tutorial PRIVATE stabrk::harness)
endif()
