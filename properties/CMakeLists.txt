find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
find_package(fmt REQUIRED)
include(GoogleTest)

# gold links the test programs in a third of the time.
include(CheckLinkerFlag)
check_linker_flag(CXX -fuse-ld=gold has_gold)

# Each folder with *_test.cpp files becomes one program: subjects/list gives test-subjects-list.
file(GLOB_RECURSE test_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.cpp)
foreach(file IN LISTS test_files)
  cmake_path(GET file PARENT_PATH folder)
  string(REPLACE "/" "-" program "test-${folder}")
  if(NOT TARGET ${program})
    add_executable(${program})
    target_include_directories(${program} PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
    target_compile_definitions(${program} PRIVATE CUTPOINT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                               CUTPOINT_BINARY_DIR="${PROJECT_BINARY_DIR}")
    # The work is done in the libraries, and unoptimized tests build in a third of the time.
    target_compile_options(${program} PRIVATE -O0)
    target_link_libraries(${program} PRIVATE cutpoint_subjects rapidcheck GTest::gtest_main)
    target_link_options(${program} PRIVATE $<$<BOOL:${has_gold}>:-fuse-ld=gold>)
    if(DEFINED first_program)
      cutpoint_precompile(${program} REUSE_FROM ${first_program})
    else()
      cutpoint_precompile(${program} ${CUTPOINT_STANDARD_HEADERS} gtest/gtest.h cutpoint/cutpoint.hpp)
      set(first_program ${program})
    endif()
    gtest_discover_tests(${program} DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)
  endif()
  target_sources(${program} PRIVATE ${file})
  cutpoint_build_by_folder(${program})
endforeach()

# The tests of the fault models share their call sequences with ci/test-file-systems.
file(GLOB call_sources CONFIGURE_DEPENDS fault_models/calls/*.cpp)
add_library(call_sequences OBJECT ${call_sources})
target_include_directories(call_sequences PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(call_sequences PUBLIC CUTPOINT_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           CUTPOINT_BINARY_DIR="${PROJECT_BINARY_DIR}")
target_link_libraries(call_sequences PUBLIC cutpoint_subjects)
cutpoint_build_by_folder(call_sequences)
target_link_libraries(test-fault_models PRIVATE call_sequences)
add_executable(real-file-systems EXCLUDE_FROM_ALL fault_models/real/file_systems.cpp)
target_link_libraries(real-file-systems PRIVATE call_sequences)

file(GLOB_RECURSE planted_sources CONFIGURE_DEPENDS planted/*.c planted/*.cpp)
cutpoint_add_harness(cutpoint-planted KEEP_GLOBALS SOURCES ${planted_sources}
                     LIBRARIES cutpoint_subjects SPECS planted)
cutpoint_build_by_folder(cutpoint-planted-subjects)
cutpoint_precompile(cutpoint-planted-subjects ${CUTPOINT_STANDARD_HEADERS} cutpoint/cutpoint.hpp)

target_sources(test-damage PRIVATE planted/corruption/checksummed_stores.cpp)
add_dependencies(test-damage cutpoint cutpoint-planted)

# A real program for the tracer's tests. It is static, so that it can be traced only from outside.
add_executable(cutpoint-calls tracer/programs/calls.c tracer/programs/random_calls.c)
target_compile_options(cutpoint-calls PRIVATE -g -fno-sanitize=all)
target_link_options(cutpoint-calls PRIVATE -static -pthread -fno-sanitize=all)
set_target_properties(cutpoint-calls PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(test-tracer cutpoint cutpoint-calls)

add_subdirectory(api)

# Only ci/test-fuzz builds and runs these.
cutpoint_add_harness(cutpoint-canary SOURCES ${PROJECT_SOURCE_DIR}/fuzz/canaries.cpp)
set_target_properties(cutpoint-canary cutpoint-canary-subjects cutpoint-canary-test
                      PROPERTIES EXCLUDE_FROM_ALL ON)

add_test(NAME Build.RefusesAnIncludeThatPointsTheWrongWay
         COMMAND ${CMAKE_COMMAND} -DPROJECT=${PROJECT_SOURCE_DIR}
                 -DSCRATCH=${CMAKE_CURRENT_BINARY_DIR}/imports
                 -P ${CMAKE_CURRENT_SOURCE_DIR}/cmake/imports.cmake)
