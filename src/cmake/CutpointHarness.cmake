cmake_policy(VERSION 3.25) # whatever the calling project asks for

include(${CMAKE_CURRENT_LIST_DIR}/CutpointFuzz.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/CutpointGlobals.cmake)

# cutpoint_line_tables(<target>)
#
# Lets reports name the source lines that made each write. A harness's SOURCES get this by
# themselves; call it for the libraries that they use. A build that asks for more keeps it.
function(cutpoint_line_tables target)
  foreach(language C CXX)
    # A tail call would leave its caller out of the stack. libdw needs the table of address ranges
    # and the functions' full names, both of which clang leaves out.
    target_compile_options(${target} PRIVATE
      $<$<COMPILE_LANGUAGE:${language}>:-fno-optimize-sibling-calls>
      "$<$<COMPILE_LANG_AND_ID:${language},Clang>:-gdwarf-aranges;-fdebug-info-for-profiling>")
    string(TOUPPER "CMAKE_${language}_FLAGS_${CMAKE_BUILD_TYPE}" type_flags)
    if(NOT " ${CMAKE_${language}_FLAGS} ${${type_flags}}" MATCHES " -g")
      set(wanted $<AND:$<COMPILE_LANGUAGE:${language}>,$<NOT:$<CONFIG:Debug,RelWithDebInfo>>>)
      target_compile_options(${target} BEFORE PRIVATE $<${wanted}:-g1>)
    endif()
  endforeach()
endfunction()

# cutpoint_add_harness(<name> [SOURCES <file>...] [LIBRARIES <target>...] [SPECS <path>...]
#                      [TESTS <file>...] [KEEP_GLOBALS])
#
# From the subjects that SOURCES register, builds
#   <name>       a cutpoint program
#   <name>-test  a GoogleTest program, with a CTest case for each spec and reproducer under SPECS,
#                and with the TESTs in TESTS
#   <name>-fuzz  with CUTPOINT_FUZZ: the program again, with libFuzzer behind its `fuzz` command
#
# KEEP_GLOBALS leaves static data alone between starts, for subjects that are known to have none.
#
# SOURCES may be C or C++. This is a macro because a function cannot enable a language.
macro(cutpoint_add_harness)
  if(NOT CMAKE_CXX_COMPILER_LOADED)
    enable_language(CXX)
  endif()
  if(NOT CMAKE_C_COMPILER_LOADED AND "${ARGV}" MATCHES "\\.c(;|$)")
    enable_language(C)
  endif()
  cutpoint_add_harness_targets(${ARGV})
endmacro()

# One program of the harness `name`, with these libraries whole, since commands register themselves.
function(cutpoint_add_program program)
  add_executable(${program})
  target_link_libraries(${program} PRIVATE ${name}-subjects)
  if(NOT arg_KEEP_GLOBALS)
    cutpoint_restore_globals(${program} ${c_heap} EXCEPT ${ARGN})
  elseif(program STREQUAL "${name}-test")
    target_link_libraries(${program} PRIVATE ${ARGN})
  else()
    # As an option, the engine comes before unoptimized code, whose templates it would else get.
    target_link_options(${program} PRIVATE
                        -Wl,--push-state,--whole-archive $<TARGET_FILE:Cutpoint::engine> -Wl,--pop-state)
    list(JOIN ARGN , whole)
    target_link_libraries(${program} PRIVATE $<LINK_LIBRARY:WHOLE_ARCHIVE,${whole}>)
  endif()
endfunction()

function(cutpoint_add_harness_targets name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "KEEP_GLOBALS" "" "SOURCES;LIBRARIES;SPECS;TESTS")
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
// Shows where the linker has put the subjects' variables.
extern \"C\" { char cutpoint_subject_variable = 0; }
")

  # An object library, so that no subject is dropped for lack of a reference to it.
  add_library(${name}-subjects OBJECT ${facts} ${arg_SOURCES})
  target_link_libraries(${name}-subjects PUBLIC Cutpoint::engine ${arg_LIBRARIES})
  cutpoint_line_tables(${name}-subjects)

  set(c_heap "")
  if("${arg_SOURCES}" MATCHES "\\.c(;|$)")
    set(c_heap C_HEAP)
    # A local that is read before it is set then has the same value in every process, and a bad one.
    if(CMAKE_C_COMPILER_ID STREQUAL Clang OR
       (CMAKE_C_COMPILER_ID STREQUAL GNU AND CMAKE_C_COMPILER_VERSION VERSION_GREATER_EQUAL 12))
      target_compile_options(${name}-subjects PRIVATE
                             $<$<COMPILE_LANGUAGE:C>:-ftrivial-auto-var-init=pattern>)
    endif()
  endif()

  cutpoint_add_program(${name} Cutpoint::cli)

  if(CUTPOINT_FUZZ)
    if(c_heap AND NOT CMAKE_C_COMPILER_ID STREQUAL "Clang")
      message(FATAL_ERROR "CUTPOINT_FUZZ needs clang: configure with -DCMAKE_C_COMPILER=clang")
    endif()
    cutpoint_instrument(${name}-subjects)
    cutpoint_find_libfuzzer(libfuzzer)
    cutpoint_add_program(${name}-fuzz Cutpoint::cli Cutpoint::fuzz_entry ${libfuzzer})
  endif()

  if(NOT TARGET GTest::gtest)
    find_package(GTest REQUIRED)
  endif()
  cutpoint_add_program(${name}-test GTest::gtest)
  target_sources(${name}-test PRIVATE ${arg_TESTS})
  target_link_libraries(${name}-test PRIVATE Cutpoint::gtest_main)
  if(arg_SPECS OR arg_TESTS)
    # Found afresh at each CTest run, since a spec can be added without a build.
    set(listing ${CMAKE_CURRENT_BINARY_DIR}/${name}-cases.cmake)
    file(GENERATE OUTPUT ${listing} CONTENT
         "set(program [==[$<TARGET_FILE:${name}-test>]==])
include([==[${CMAKE_CURRENT_FUNCTION_LIST_DIR}/CutpointCases.cmake]==])
")
    set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${listing})
  endif()
endfunction()
