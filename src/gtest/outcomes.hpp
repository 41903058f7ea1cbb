#pragma once

#include <gtest/gtest.h>

#include "cutpoint/judge/result.hpp"

namespace cutpoint::gtest {

/// Checks the spec, and saves a failure that it does not expect.
Result check_and_save(const Spec& spec);

/// With the report as its message.
testing::AssertionResult is_as_expected(const Result& result);

}  // namespace cutpoint::gtest
