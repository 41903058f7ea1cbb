# A user's project from the time of release 0.1, which ci/test-package builds against today's
# Cutpoint. The files in frozen/ are never edited: a later release adds its own beside them.
cmake_minimum_required(VERSION 3.25)
project(Released LANGUAGES CXX)
enable_testing()

if(PROJECT_IS_TOP_LEVEL)
  find_package(Cutpoint 0.1 REQUIRED)
  add_subdirectory(frozen/flash-log)
endif()

add_executable(released-program frozen/program.cpp frozen/names.cpp)
target_compile_definitions(released-program PRIVATE EVERY_HEADER HEADER="every_header.hpp")
target_link_libraries(released-program PRIVATE Cutpoint::engine Cutpoint::cli Cutpoint::gtest_main
                      Cutpoint::fuzz_entry)

add_executable(released-recovery-points frozen/recovery_points.cpp)
target_link_libraries(released-recovery-points PRIVATE Cutpoint::engine)
