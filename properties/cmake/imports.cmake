# cmake -DPROJECT=<root> -DSCRATCH=<folder> -P imports.cmake
#
# Plants includes in a copy of the project, whose build must refuse each wrong one and no other.
cmake_minimum_required(VERSION 3.25)

file(REMOVE_RECURSE ${SCRATCH})
file(COPY ${PROJECT}/CMakeLists.txt ${PROJECT}/src ${PROJECT}/fuzz DESTINATION ${SCRATCH})
execute_process(COMMAND ${CMAKE_COMMAND} -S ${SCRATCH} -B ${SCRATCH}/build -G Ninja
                        -DCUTPOINT_BUILTINS=OFF OUTPUT_QUIET COMMAND_ERROR_IS_FATAL ANY)

# Only a refusal is asked of the engine's own target, which would otherwise be compiled.
function(plant file include complaint)
  file(WRITE ${SCRATCH}/src/${file} "${include}\n")
  set(target cutpoint_engine)
  if(complaint STREQUAL "")
    set(target cutpoint_imports)
  endif()
  execute_process(COMMAND ${CMAKE_COMMAND} --build ${SCRATCH}/build --target ${target} -j 1
                  RESULT_VARIABLE status OUTPUT_VARIABLE output ERROR_VARIABLE output)
  file(REMOVE ${SCRATCH}/src/${file})
  if(complaint STREQUAL "")
    if(NOT status EQUAL 0)
      message(FATAL_ERROR "The build refused ${include} in ${file}:\n${output}")
    endif()
  elseif(status EQUAL 0 OR NOT output MATCHES "src/${file}: error: [^\n]*${complaint}")
    message(FATAL_ERROR "The build did not refuse ${include} in ${file}:\n${output}")
  endif()
endfunction()

plant(cutpoint/judge/planted.hpp [[#include "cutpoint/storage/disk.hpp"]] "")
plant(cutpoint/storage/planted.hpp [[#include "cutpoint/judge/case.hpp"]] "wrong way")
plant(cutpoint/subjects/planted.hpp [[#  include <papers/theory/theorems.hpp>]] "wrong way")
plant(cutpoint/base/planted.hpp [[#include "../judge/case.hpp"]] "not a file's path")
plant(cutpoint/judge/planted.hpp [[#include "cutpoint/core/case.hpp"]] "not a file's path")
plant(cutpoint/misc/planted.hpp "" "no place in the order")
file(REMOVE_RECURSE ${SCRATCH})
