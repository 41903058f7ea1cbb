// Linked just before Cutpoint's libraries, where they follow the subjects.

#include "link/mark.hpp"

CUTPOINT_DEFINE_MARK(cutpoint_mark_engine_begin)
