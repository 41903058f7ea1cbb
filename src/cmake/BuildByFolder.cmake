# Compiles a target's sources a folder at a time. Most of a small file's time goes on the standard
# headers, so this takes about a third as long. The files of one folder must not use the same
# file-local name for different things; `ci/lint FILE` checks that one compiles alone.
function(cutpoint_build_by_folder target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${CUTPOINT_BY_FOLDER} UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP "${group}")
  endforeach()
  # Joined files are headers to g++, which then objects to their file-local types.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

# cutpoint_precompile(TARGET HEADER...) reads headers once for all of a target's sources, and
# cutpoint_precompile(TARGET REUSE_FROM OTHER) shares them. It is for the tests alone: in src it
# makes g++ 12 warn of overflows that cannot happen.
function(cutpoint_precompile target)
  if(CUTPOINT_DEVELOP AND CUTPOINT_BY_FOLDER AND CMAKE_CXX_COMPILER_ID STREQUAL GNU)
    if(ARGV1 STREQUAL REUSE_FROM)
      target_precompile_headers(${target} ${ARGN})
    else()
      list(TRANSFORM ARGN REPLACE "^(.+)$" "$<$<COMPILE_LANGUAGE:CXX>:<\\1$<ANGLE-R>>")
      target_precompile_headers(${target} PRIVATE ${ARGN})
    endif()
  endif()
endfunction()

set(CUTPOINT_STANDARD_HEADERS algorithm chrono filesystem functional map memory optional set span
    string vector fmt/format.h)
