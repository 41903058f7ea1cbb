cmake_minimum_required(VERSION 3.25)
project(Cutpoint VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Finds out whether a storage structure survives crashes and damage")

option(CUTPOINT_BUILTINS "Build the built-in subjects and the cutpoint program" ${PROJECT_IS_TOP_LEVEL})
option(CUTPOINT_BY_FOLDER "Compile the sources of each folder together, which is faster" ON)
option(CUTPOINT_DEVELOP "Build tests and benchmarks, with warnings as errors" OFF)
option(CUTPOINT_FUZZ "Instrument everything for libFuzzer, ASan and UBSan (clang only)" OFF)
option(CUTPOINT_LIBDW "Give source lines in reports, if libdw is there" ON)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_EXTENSIONS OFF)
if(PROJECT_IS_TOP_LEVEL)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  enable_testing()
endif()
if(NOT CMAKE_BUILD_TYPE)
  # Optimized, with assertions left on. This does not reach a project that fetches Cutpoint.
  add_compile_options(-O2)
endif()

include(src/cmake/BuildByFolder.cmake)
include(src/cmake/CutpointHarness.cmake)
include_directories(src)
add_subdirectory(src)

if(CUTPOINT_DEVELOP)
  enable_language(C)
  add_subdirectory(properties)
  add_subdirectory(ci/benchmarks)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(src/cmake/Packaging.cmake)
endif()
