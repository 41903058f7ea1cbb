cmake_minimum_required(VERSION 3.25)
project(MyStore LANGUAGES CXX)
enable_testing()

if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2) # fast, with assertions left on
endif()

set(CUTPOINT_GIT "" CACHE STRING "A git URL to fetch Cutpoint from, if it is not installed")
set(CUTPOINT_GIT_TAG origin/HEAD CACHE STRING "The commit to fetch")
if(CUTPOINT_GIT)
  include(FetchContent)
  FetchContent_Declare(Cutpoint GIT_REPOSITORY ${CUTPOINT_GIT} GIT_TAG ${CUTPOINT_GIT_TAG})
  FetchContent_MakeAvailable(Cutpoint)
else()
  find_package(Cutpoint REQUIRED)
endif()

# Builds my-store and my-store-test, and with clang and -DCUTPOINT_FUZZ=ON also my-store-fuzz.
cutpoint_add_harness(my-store SOURCES adapter.cpp store.cpp TESTS tests.cpp SPECS specs)
