find_package(CLI11 REQUIRED)
find_package(fmt REQUIRED)
find_package(GTest REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(rapidcheck REQUIRED)

if(CUTPOINT_DEVELOP)
  add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wsign-conversion
                      -Wold-style-cast -Wnon-virtual-dtor -Woverloaded-virtual -Werror
                      # g++ 12 reports overlaps and overflows that cannot happen, inside std::string
                      # and std::vector.
                      "$<$<CXX_COMPILER_ID:GNU>:-Wno-restrict;-Wno-stringop-overflow>")
endif()
add_compile_definitions(CUTPOINT_VERSION="${PROJECT_VERSION}")

# Adds the sources of each folder, and of the folders inside it, to a target.
function(cutpoint_folders target)
  foreach(folder IN LISTS ARGN)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${folder}/*.cpp)
    target_sources(${target} PRIVATE ${sources})
  endforeach()
  cutpoint_build_by_folder(${target})
endfunction()

# Nothing is compiled while an include points the wrong way.
file(GLOB_RECURSE all_sources CONFIGURE_DEPENDS *.[ch] *.[ch]pp)
set(check_imports ${CMAKE_CURRENT_SOURCE_DIR}/cmake/CheckImports.cmake)
add_custom_command(OUTPUT imports.checked DEPENDS ${all_sources} ${check_imports}
                   COMMAND ${CMAKE_COMMAND} -DSOURCE=${CMAKE_CURRENT_SOURCE_DIR} -P ${check_imports}
                   COMMAND ${CMAKE_COMMAND} -E touch imports.checked
                   COMMENT "Checking the direction of includes" VERBATIM)
add_custom_target(cutpoint_imports DEPENDS imports.checked)

# Folders that are compiled with options of their own. Options for a single file would take it out
# of the build by folder.
function(cutpoint_part name)
  add_library(cutpoint_${name} OBJECT)
  add_dependencies(cutpoint_${name} cutpoint_imports)
  cutpoint_folders(cutpoint_${name} ${ARGN})
  target_link_libraries(cutpoint_${name} PUBLIC fmt::fmt)
  # Optimizing at link time would move its variables away from their place on the command line.
  set_target_properties(cutpoint_${name} PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
  target_compile_options(cutpoint_${name} PRIVATE -fno-lto)
endfunction()

cutpoint_part(core cutpoint/base cutpoint/process cutpoint/storage cutpoint/api cutpoint/crash
              cutpoint/judge cutpoint/shrink cutpoint/search papers/theory)
target_link_libraries(cutpoint_core PRIVATE rapidcheck)
cutpoint_part(recovery papers/recovery)
cutpoint_part(experiment papers/experiment)
cutpoint_part(formats cutpoint/formats)
target_link_libraries(cutpoint_formats PRIVATE nlohmann_json::nlohmann_json)
cutpoint_part(reporting cutpoint/report cutpoint/campaign)
if(NOT CMAKE_BUILD_TYPE)
  # No search waits for these, and they build in three quarters of the time.
  target_compile_options(cutpoint_formats PRIVATE -O1)
  target_compile_options(cutpoint_reporting PRIVATE -O1)
endif()

add_library(cutpoint_engine STATIC)
foreach(part core recovery experiment formats reporting)
  target_sources(cutpoint_engine PRIVATE $<TARGET_OBJECTS:cutpoint_${part}>)
endforeach()
add_library(Cutpoint::engine ALIAS cutpoint_engine)
target_compile_features(cutpoint_engine PUBLIC cxx_std_20)
target_link_libraries(cutpoint_engine PUBLIC fmt::fmt PRIVATE rapidcheck)

# Users do not see src, but the headers that are made from it.
set(user_headers ${PROJECT_BINARY_DIR}/include)
set(write_headers ${CMAKE_COMMAND} -DOUT=${user_headers} -P
                  ${CMAKE_CURRENT_SOURCE_DIR}/cmake/WriteHeaders.cmake)
file(GLOB_RECURSE header_inputs CONFIGURE_DEPENDS *.h *.hpp *.cmake)
if(PROJECT_IS_TOP_LEVEL)
  add_custom_command(OUTPUT headers.written DEPENDS ${header_inputs} COMMAND ${write_headers}
                     COMMAND ${CMAKE_COMMAND} -E touch headers.written
                     COMMENT "Writing the headers to install" VERBATIM)
  add_custom_target(cutpoint_headers ALL DEPENDS headers.written)
else()
  execute_process(COMMAND ${write_headers} COMMAND_ERROR_IS_FATAL ANY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header_inputs})
  target_include_directories(cutpoint_engine INTERFACE ${user_headers})
endif()

# Without libdw, reports have no source lines, and say so.
if(CUTPOINT_LIBDW)
  find_library(DW_LIBRARY dw)
  find_path(DW_INCLUDE elfutils/libdwfl.h)
endif()
if(CUTPOINT_LIBDW AND DW_LIBRARY AND DW_INCLUDE)
  add_compile_definitions(CUTPOINT_HAS_LIBDW)
  include_directories(SYSTEM ${DW_INCLUDE})
  target_link_libraries(cutpoint_engine PUBLIC $<BUILD_INTERFACE:${DW_LIBRARY}>)
  set(links_libdw ON PARENT_SCOPE)
else()
  message(STATUS "Cutpoint is built without libdw (libdw-dev): reports will have no source lines")
  set(links_libdw OFF PARENT_SCOPE)
endif()

# The commands that every harness has, and their main. Commands register themselves, so programs
# link the whole archive.
file(GLOB command_sources CONFIGURE_DEPENDS cli/*.cpp)
add_library(cutpoint_cli STATIC ${command_sources})
add_library(Cutpoint::cli ALIAS cutpoint_cli)
target_link_libraries(cutpoint_cli PUBLIC cutpoint_engine PRIVATE $<BUILD_INTERFACE:CLI11::CLI11>)
cutpoint_build_by_folder(cutpoint_cli)
# Nothing here is hot, and the argument parser takes four times as long to build optimized.
target_compile_options(cutpoint_cli PRIVATE -O0)

# Two objects, so that a program with its own main can use cutpoint/gtest.hpp.
add_library(cutpoint_gtest_main STATIC gtest/main.cpp gtest/outcomes.cpp)
add_library(Cutpoint::gtest_main ALIAS cutpoint_gtest_main)
target_link_libraries(cutpoint_gtest_main PUBLIC cutpoint_engine GTest::gtest)
target_compile_options(cutpoint_gtest_main PRIVATE -O0)

# What a program needs for its subjects' static data to be restored; see CutpointGlobals.cmake.
foreach(part engine_begin engine_end c_heap)
  add_library(cutpoint_${part} STATIC link/${part}.cpp)
  add_library(Cutpoint::${part} ALIAS cutpoint_${part})
  target_compile_features(cutpoint_${part} PRIVATE cxx_std_20)
endforeach()
# As for the parts of the engine.
foreach(target engine_begin engine_end)
  set_target_properties(cutpoint_${target} PROPERTIES INTERPROCEDURAL_OPTIMIZATION OFF)
  target_compile_options(cutpoint_${target} PRIVATE -fno-lto)
endforeach()

# libFuzzer's entry points. Any compiler builds them; only <name>-fuzz needs clang.
add_library(cutpoint_fuzz_entry STATIC ${PROJECT_SOURCE_DIR}/fuzz/libfuzzer.cpp)
add_library(Cutpoint::fuzz_entry ALIAS cutpoint_fuzz_entry)
target_link_libraries(cutpoint_fuzz_entry PUBLIC cutpoint_engine)
if(CUTPOINT_FUZZ)
  foreach(target core recovery formats engine)
    cutpoint_sanitize(cutpoint_${target})
  endforeach()
  # libFuzzer follows only code under test: the search itself would slow it and mislead it.
  target_compile_options(cutpoint_recovery PRIVATE -fsanitize=fuzzer-no-link)
  target_compile_options(cutpoint_formats PRIVATE -fsanitize=fuzzer-no-link)
  set_source_files_properties(cutpoint/api/settings.cpp PROPERTIES COMPILE_OPTIONS
                              -fsanitize=fuzzer-no-link)
  # These are neither hot nor under test, and so build in a third of the time.
  target_compile_options(cutpoint_experiment PRIVATE -O0)
  target_compile_options(cutpoint_reporting PRIVATE -O0)
  set_source_files_properties(cutpoint/search/random.cpp PROPERTIES COMPILE_OPTIONS
                              "-O0;-fno-sanitize=all")
  # But for the mutator, which takes any bytes.
  set_source_files_properties(cutpoint/campaign/inputs.cpp PROPERTIES COMPILE_OPTIONS
      "-O1;-fsanitize=address,undefined;-fno-sanitize=vptr,function;-fno-sanitize-recover=all")
endif()

if(NOT CUTPOINT_BUILTINS)
  return()
endif()

find_package(SQLite3 REQUIRED)
find_package(ZLIB REQUIRED)

# Every folder of subjects is built. They register themselves, so programs link the whole archive.
add_library(cutpoint_subject_archive STATIC)
cutpoint_folders(cutpoint_subject_archive cutpoint/subjects papers/subjects)
cutpoint_part(tracer cutpoint/tracer)
target_sources(cutpoint_subject_archive PRIVATE $<TARGET_OBJECTS:cutpoint_tracer>)
if(CUTPOINT_FUZZ)
  target_compile_options(cutpoint_tracer PRIVATE -O0) # it waits for its program
endif()
target_link_libraries(cutpoint_subject_archive PUBLIC cutpoint_engine SQLite::SQLite3 ZLIB::ZLIB)
# Without libseccomp, `cutpoint run` says what it lacks.
find_library(SECCOMP_LIBRARY seccomp)
find_path(SECCOMP_INCLUDE seccomp.h)
if(SECCOMP_LIBRARY AND SECCOMP_INCLUDE)
  target_compile_definitions(cutpoint_tracer PRIVATE CUTPOINT_HAS_LIBSECCOMP)
  target_link_libraries(cutpoint_subject_archive PUBLIC ${SECCOMP_LIBRARY})
endif()
cutpoint_line_tables(cutpoint_subject_archive)
cutpoint_instrument(cutpoint_subject_archive)
add_library(cutpoint_subjects INTERFACE)
target_link_libraries(cutpoint_subjects INTERFACE
                      $<LINK_LIBRARY:WHOLE_ARCHIVE,cutpoint_subject_archive>)

cutpoint_add_harness(cutpoint KEEP_GLOBALS LIBRARIES cutpoint_subjects
                     SPECS ${PROJECT_SOURCE_DIR}/properties/claims ${PROJECT_SOURCE_DIR}/corpus)
cutpoint_folders(cutpoint cli/builtin papers/shell)

# The projects that `cutpoint init` writes.
set(templates ${PROJECT_SOURCE_DIR}/docs/examples/init)
set(embed_templates ${CMAKE_CURRENT_SOURCE_DIR}/cmake/EmbedTemplates.cmake)
file(GLOB_RECURSE template_files CONFIGURE_DEPENDS ${templates}/*)
add_custom_command(OUTPUT project_templates.cpp DEPENDS ${template_files} ${embed_templates}
                   COMMAND ${CMAKE_COMMAND} -DFOLDER=${templates} -DOUT=project_templates.cpp
                           -P ${embed_templates} VERBATIM)
target_sources(cutpoint PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/project_templates.cpp)

# The shell edits lines with libedit. Like the other commands, these have nothing hot.
find_library(EDIT_LIBRARY edit REQUIRED)
target_link_libraries(cutpoint PRIVATE ${EDIT_LIBRARY})
target_compile_options(cutpoint PRIVATE -O0)
