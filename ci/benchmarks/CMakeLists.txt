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
target_link_libraries(bench-drivers PRIVATE cutpoint-planted-subjects)
target_link_libraries(bench-random PRIVATE cutpoint-planted-subjects)
