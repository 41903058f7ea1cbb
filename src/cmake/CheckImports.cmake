# cmake -DSOURCE=<src> -P CheckImports.cmake
#
# Fails if a file under SOURCE includes one from a folder that comes later in this list.
cmake_minimum_required(VERSION 3.25)

set(order
    cutpoint/base cutpoint/process cutpoint/storage cutpoint/api cutpoint/crash cutpoint/judge
    cutpoint/shrink cutpoint/search cutpoint/tracer cutpoint/formats cutpoint/report
    cutpoint/campaign cutpoint/subjects
    papers/theory papers/recovery papers/experiment papers/subjects papers/shell
    cli gtest link compat)

# The place of a file's folder in the order, or -1.
function(rank_of path result)
  if(path MATCHES "^cutpoint/[^/]+$")
    set(folder cutpoint/api) # the headers that gather it
  else()
    string(REGEX MATCH "^((cutpoint|papers)/)?[^/]+" folder "${path}")
  endif()
  list(FIND order "${folder}" rank)
  set(${result} ${rank} PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE files RELATIVE ${SOURCE} ${SOURCE}/*.[ch] ${SOURCE}/*.[ch]pp)
if(NOT files)
  message(FATAL_ERROR "There are no sources under \"${SOURCE}\"")
endif()

set(errors "")
foreach(file IN LISTS files)
  rank_of(${file} own)
  if(own EQUAL -1)
    list(APPEND errors "src/${file}: error: its folder has no place in the order")
    continue()
  endif()
  file(STRINGS ${SOURCE}/${file} lines REGEX "^[ \t]*#[ \t]*include[ \t]*[\"<]")
  foreach(line IN LISTS lines)
    if(NOT line MATCHES "include[ \t]*(\"|<(cutpoint|papers|cli|compat)/)")
      continue()
    endif()
    string(REGEX REPLACE "^[^\"<]*[\"<]([^\">]*).*" "\\1" header "${line}")
    rank_of("${header}" used)
    if(NOT header IN_LIST files)
      list(APPEND errors "src/${file}: error: ${header} is not a file's path from src")
    elseif(used GREATER own)
      list(APPEND errors "src/${file}: error: including ${header} points the wrong way")
    endif()
  endforeach()
endforeach()

if(errors)
  list(JOIN errors "\n" errors)
  message(NOTICE "${errors}")
  message(FATAL_ERROR "A folder uses only those before it in ${CMAKE_CURRENT_LIST_FILE}")
endif()
