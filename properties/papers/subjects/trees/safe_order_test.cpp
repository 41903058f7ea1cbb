#include <gtest/gtest.h>

#include "cutpoint/search/order.hpp"
#include "support/harness.hpp"

namespace cutpoint::test {
namespace {

void expect_no_order(const std::string& prefix, std::initializer_list<const char*> updates) {
  for (const char* update : updates) {
    const std::string path = CUTPOINT_SOURCE_DIR "/corpus/trees/" + prefix + update + ".json";
    EXPECT_TRUE(find_order(load_reproducer(path).the_case).outcome ==
                OrderResult::Outcome::none_exists)
        << path;
  }
}

TEST(SafeOrder, NoneMovesKeysBetweenNodesOnExternalStorage) {
  for (const char* prefix : {"ctb-tree-external-", "lb-tree-external-"}) {
    expect_no_order(prefix,
                    {"leaf-split", "root-split", "branch-split", "borrow", "merge", "root-merge"});
  }
}

TEST(SafeOrder, NoneMovesKeysAtAllInMainStorage) {
  for (const char* prefix : {"ctb-tree-main-", "lb-tree-main-"}) {
    expect_no_order(prefix, {"shifting-insert", "shifting-delete", "borrow"});
  }
  expect_no_order("ctb-tree-main-", {"leaf-split", "root-split", "merge", "root-merge"});
  expect_no_order("lb-tree-main-", {"leaf-split"});
}

TEST(SafeOrder, NoneFillsOrEmptiesACtbTreeInMainStorage) {
  expect_no_order("ctb-tree-main-", {"first-key", "only-key"});
}

TEST(SafeOrder, OneExistsForAnAppendThatFailsWhenItsWritesAreReordered) {
  const Result result = check_json(R"({
    "subject": {"type": "ctb-tree"}, "property": "crash-recovery", "faults": {"reorder": true},
    "setup": [{"op": "insert", "key": 0}], "script": [{"op": "insert", "key": 1}]})",
                                   {.shrink = false});
  ASSERT_TRUE(result.failure) << report(result);
  EXPECT_TRUE(find_order(reproducer_of(result).the_case).outcome == OrderResult::Outcome::found);
}

}  // namespace
}  // namespace cutpoint::test
