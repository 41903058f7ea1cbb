#pragma once

/// Specs as assertions of GoogleTest: `EXPECT_TRUE(cutpoint::spec_file_holds("power-loss.json"));`.
/// They are in the library Cutpoint::gtest_main, whose `main` gives way to a program's own.

#include <gtest/gtest.h>

#include <string>

namespace cutpoint {

/// True if each combination of the spec's matrix holds, whatever the spec expects. Otherwise its
/// message is the report, and each failure is saved in cutpoint-out. Throws on a bad spec.
testing::AssertionResult spec_holds(const std::string& json);
testing::AssertionResult spec_file_holds(const std::string& path);

}  // namespace cutpoint
