cmake_policy(VERSION 3.25) # whatever the calling project asks for

include(${CMAKE_CURRENT_LIST_DIR}/CutpointFuzz.cmake)

# cutpoint_add_harness(<name> [SOURCES <file>...] [LIBRARIES <target>...] [SPECS <path>...])
#
# From the subjects that SOURCES register, builds
#   <name>       a cutpoint program
#   <name>-test  a GoogleTest program, with a CTest case for each spec and reproducer under SPECS
#   <name>-fuzz  with CUTPOINT_FUZZ: the program again, with libFuzzer behind its `fuzz` command
function(cutpoint_add_harness name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES;SPECS")
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "cutpoint_add_harness: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()

  set(spec_paths "")
  foreach(path IN LISTS arg_SPECS)
    cmake_path(ABSOLUTE_PATH path NORMALIZE)
    string(APPEND spec_paths "R\"path(${path})path\", ")
  endforeach()
  set(facts ${CMAKE_CURRENT_BINARY_DIR}/${name}-harness.cpp)
  file(GENERATE OUTPUT ${facts} CONTENT "namespace cutpoint {
const char* const* harness_spec_paths() {
  static const char* const paths[] = {${spec_paths}nullptr};
  return paths;
}
const char* harness_program() { return R\"path($<TARGET_FILE:${name}>)path\"; }
}  // namespace cutpoint
")

  # An object library, so that no subject is dropped for lack of a reference to it.
  add_library(${name}-subjects OBJECT ${facts} ${arg_SOURCES})
  target_link_libraries(${name}-subjects PUBLIC Cutpoint::engine ${arg_LIBRARIES})

  add_executable(${name})
  target_link_libraries(${name} PRIVATE ${name}-subjects $<LINK_LIBRARY:WHOLE_ARCHIVE,Cutpoint::cli>)

  if(CUTPOINT_FUZZ)
    cutpoint_instrument(${name}-subjects)
    cutpoint_find_libfuzzer(libfuzzer)
    add_executable(${name}-fuzz)
    target_link_libraries(${name}-fuzz PRIVATE ${name}-subjects
                          $<LINK_LIBRARY:WHOLE_ARCHIVE,Cutpoint::cli,Cutpoint::fuzz_entry> ${libfuzzer})
  endif()

  add_executable(${name}-test)
  target_link_libraries(${name}-test PRIVATE ${name}-subjects Cutpoint::gtest_main)
  if(arg_SPECS)
    # Found afresh at each CTest run, since a spec can be added without a build.
    set(listing ${CMAKE_CURRENT_BINARY_DIR}/${name}-cases.cmake)
    file(GENERATE OUTPUT ${listing} CONTENT
         "set(program [==[$<TARGET_FILE:${name}-test>]==])
include([==[${CMAKE_CURRENT_FUNCTION_LIST_DIR}/CutpointCases.cmake]==])
")
    set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${listing})
  endif()
endfunction()
