// Linked just after Cutpoint's libraries. Static data that follows it is the subjects'.

#include "link/mark.hpp"

CUTPOINT_DEFINE_MARK(cutpoint_mark_engine_end)
