#pragma once

#include "cutpoint/process/memory_map.hpp"

/// Defines a variable in each section, and a function that says where they are.
#define CUTPOINT_DEFINE_MARK(function)                   \
  extern "C" void function(cutpoint::LinkMarks* marks) { \
    static char data = 1;                                \
    static char bss = 0;                                 \
    static thread_local char thread_data = 1;            \
    static thread_local char thread_bss = 0;             \
    *marks = {&data, &bss, &thread_data, &thread_bss};   \
  }
