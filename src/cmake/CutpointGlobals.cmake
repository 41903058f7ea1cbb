# cutpoint_restore_globals(<program> [C_HEAP] [EXCEPT <library>...])
#
# Links a program so that its static data is put back before each start of a subject. A harness's
# programs get this by themselves. The static libraries after EXCEPT keep their state. With C_HEAP,
# what a C subject has allocated is freed too.
#
# The linker lays out variables in the order of its command line, and options come before objects.
# So Cutpoint's own archives go there, whole, and then a mark: all that follows is the subjects'.
function(cutpoint_restore_globals program)
  cmake_parse_arguments(PARSE_ARGV 1 arg "C_HEAP" "" "EXCEPT")
  if(arg_UNPARSED_ARGUMENTS)
    message(FATAL_ERROR "cutpoint_restore_globals: unknown arguments: ${arg_UNPARSED_ARGUMENTS}")
  endif()
  if(NOT TARGET rapidcheck)
    find_package(rapidcheck REQUIRED)
  endif()
  if(arg_C_HEAP)
    list(APPEND arg_EXCEPT Cutpoint::c_heap)
    target_link_options(${program} PRIVATE -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=free)
  endif()
  set(archives "")
  # The engine is first, since the linker keeps the first copy of a template, and it is optimized.
  foreach(library IN ITEMS Cutpoint::engine ${arg_EXCEPT} rapidcheck Cutpoint::engine_end)
    if(TARGET ${library})
      list(APPEND archives $<TARGET_FILE:${library}>)
    else()
      list(APPEND archives ${library})
    endif()
    # Named again as a library, for what it needs in turn. That links nothing twice.
    target_link_libraries(${program} PRIVATE ${library})
  endforeach()
  target_link_options(${program} PRIVATE -Wl,--push-state,--whole-archive ${archives} -Wl,--pop-state)
endfunction()
