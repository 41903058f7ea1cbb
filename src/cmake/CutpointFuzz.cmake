# Builds a target with ASan and UBSan, each of which ends the process at its first report.
function(cutpoint_sanitize target)
  if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
    message(FATAL_ERROR "CUTPOINT_FUZZ needs clang: configure with -DCMAKE_CXX_COMPILER=clang++")
  endif()
  get_target_property(sources ${target} SOURCES)
  if(sources MATCHES "\\.c(;|$)" AND NOT CMAKE_C_COMPILER_ID STREQUAL "Clang")
    message(FATAL_ERROR "CUTPOINT_FUZZ needs clang for C too: configure with -DCMAKE_C_COMPILER=clang")
  endif()
  set(sanitizers -fsanitize=address,undefined -fno-sanitize=vptr,function)
  target_compile_options(${target} PRIVATE -O1 -gline-tables-only -fno-omit-frame-pointer
                         ${sanitizers} -fno-sanitize-recover=all)
  target_link_options(${target} PUBLIC ${sanitizers})
endfunction()

# cutpoint_instrument(<target>)
#
# With CUTPOINT_FUZZ, builds code under test with the sanitizers, with counters for libFuzzer to
# follow, and with others for llvm-cov. Without it, does nothing. A harness's SOURCES get this by
# themselves; call it for the libraries that they use.
function(cutpoint_instrument target)
  if(NOT CUTPOINT_FUZZ)
    return()
  endif()
  cutpoint_sanitize(${target})
  # Tracing comparisons is slow, and is no help to a mutator that works by operation.
  target_compile_options(${target} PRIVATE -fsanitize=fuzzer-no-link -fno-sanitize-coverage=trace-cmp
                         -fprofile-instr-generate=/dev/null -fcoverage-mapping)
  target_link_options(${target} PUBLIC -fprofile-instr-generate)
endfunction()

# libFuzzer without its main, for which clang has no flag.
function(cutpoint_find_libfuzzer result)
  execute_process(COMMAND ${CMAKE_CXX_COMPILER} -print-resource-dir OUTPUT_VARIABLE resources
                  OUTPUT_STRIP_TRAILING_WHITESPACE)
  set(cpu ${CMAKE_SYSTEM_PROCESSOR})
  file(GLOB found ${resources}/lib/linux/libclang_rt.fuzzer_no_main-${cpu}.a
       ${resources}/lib/${cpu}-*/libclang_rt.fuzzer_no_main.a)
  if(NOT found)
    message(FATAL_ERROR "libFuzzer is not under ${resources}; Debian has it in libclang-rt-dev")
  endif()
  list(GET found 0 first)
  set(${result} ${first} PARENT_SCOPE)
endfunction()
