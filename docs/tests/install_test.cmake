# Installs, moves the tree, and uses it as the manual says: the library, the command, the tutorial.
include(${CMAKE_CURRENT_LIST_DIR}/outside.cmake)

run(${CMAKE_COMMAND} --install ${BINARY} --prefix ${outside}/first)
set(prefix ${outside}/moved)
file(RENAME ${outside}/first ${prefix})

solve_as_a_user("find_package(stabrk 1.0 REQUIRED)" -DCMAKE_PREFIX_PATH=${prefix})

# Only the moved tree has this experiment.
file(COPY_FILE ${SOURCE}/docs/examples/tutorial/fisher.toml ${prefix}/share/stabrk/experiments/marker.toml)
run(${prefix}/bin/stabrk list experiments)
expect("marker")
run(${prefix}/bin/stabrk solve --problem burgers --method rock4)
expect("error_rms +[0-9]")

file(COPY ${SOURCE}/docs/examples/tutorial DESTINATION ${outside})
build(tutorial -DCMAKE_PREFIX_PATH=${prefix})
run(tutorial/build/study verify --method heun)
run(tutorial/build/study run tutorial/fisher.toml --out results)
run(tutorial/build/study report results --out report)
file(GLOB_RECURSE diagrams ${outside}/report/*.svg)
run(${CMAKE_COMMAND} -E cat ${diagrams})
expect("heun")

# The library must not be linked to a SUNDIALS of another major version.
if(EXISTS ${prefix}/include/stabrk/sundials.hpp)
  file(WRITE ${outside}/other/sundials/sundials_config.h "#define SUNDIALS_VERSION_MAJOR 99\n")
  execute_process(COMMAND ${CMAKE_COMMAND} -DSUNDIALS_INCLUDE_DIR=${outside}/other tutorial/build
                  WORKING_DIRECTORY ${outside} OUTPUT_QUIET ERROR_VARIABLE output)
  expect("stabrk was built with SUNDIALS [0-9]")
endif()
file(REMOVE_RECURSE ${outside})
