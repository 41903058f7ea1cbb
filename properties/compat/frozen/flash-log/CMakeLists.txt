cmake_minimum_required(VERSION 3.25)
project(FlashLog LANGUAGES CXX)
enable_testing()

set(CUTPOINT_GIT "" CACHE STRING "A git URL to fetch Cutpoint from, if it is not installed")
if(CUTPOINT_GIT)
  include(FetchContent)
  FetchContent_Declare(Cutpoint GIT_REPOSITORY ${CUTPOINT_GIT} GIT_TAG origin/HEAD)
  FetchContent_MakeAvailable(Cutpoint)
else()
  find_package(Cutpoint REQUIRED)
endif()

cutpoint_add_harness(flash-log SOURCES adapter.cpp flash_log.cpp SPECS specs)
