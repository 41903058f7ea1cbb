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
