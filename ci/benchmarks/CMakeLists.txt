# Each file becomes a program that ci/bench builds and runs: list.cpp gives bench-list.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  cmake_path(GET source STEM name)
  add_executable(bench-${name} EXCLUDE_FROM_ALL ${source})
  target_compile_definitions(bench-${name} PRIVATE CUTPOINT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                             CUTPOINT_BINARY_DIR="${PROJECT_BINARY_DIR}")
  target_include_directories(bench-${name} PRIVATE ${PROJECT_SOURCE_DIR}/properties)
  add_dependencies(bench-${name} cutpoint)
  target_link_libraries(bench-${name} PRIVATE cutpoint_subjects)
endforeach()
target_link_libraries(bench-causes PRIVATE cutpoint-planted-subjects)
target_link_libraries(bench-drivers PRIVATE cutpoint-planted-subjects)
target_link_libraries(bench-random PRIVATE cutpoint-planted-subjects)

# One subject in several harnesses: with no globals, and with so many KiB of them.
foreach(size none 4 64 1024)
  set(harness bench-globals-${size})
  if(size STREQUAL none)
    cutpoint_add_harness(${harness} KEEP_GLOBALS SOURCES globals/subject.cpp)
    target_compile_definitions(${harness}-subjects PRIVATE BUFFER_SIZE=4096)
  else()
    cutpoint_add_harness(${harness} SOURCES globals/subject.cpp)
    target_compile_definitions(${harness}-subjects PRIVATE IN_GLOBALS "BUFFER_SIZE=(${size}*1024UL)")
  endif()
  set_target_properties(${harness} ${harness}-subjects ${harness}-test PROPERTIES EXCLUDE_FROM_ALL ON)
  add_dependencies(bench-globals ${harness})
endforeach()

cutpoint_add_harness(bench-contents-harness SOURCES contents/subject.cpp)
set_target_properties(bench-contents-harness bench-contents-harness-subjects
                      bench-contents-harness-test PROPERTIES EXCLUDE_FROM_ALL ON)
add_dependencies(bench-contents bench-contents-harness)
