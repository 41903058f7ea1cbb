#include <gtest/gtest.h>

#include "support/harness.hpp"
#include "support/specimen.hpp"

namespace cutpoint::structure {
namespace {

using Kind = KeySetModel::Kind;
using test::Specimen;

TEST(Combination, ThatCannotWorkIsRefusedWithTheReason) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {R"({"type": "compound", "parts": [{"type": "list"}, {"type": "ctb-tree"}]})",
       "subject.parts[1]: this ctb-tree keeps several keys in a node"},
      {R"({"type": "compound", "parts": [{"type": "hash", "chain": {"type": "lb-tree"}}]})",
       "subject.parts[0]: this hash keeps several keys in a node"},
      {R"({"type": "compound", "parts": [{"type": "list"}]})", "at least two parts"},
      {R"({"type": "hash", "chain": {"type": "sqlite"}})",
       "subject.chain.type: \"sqlite\" is not a set"},
      {R"({"type": "hash", "chain": {"type": "lsit"}})", "did you mean \"list\""},
      {R"({"type": "hash", "chain": {"type": "list", "capacity": 3}})",
       "subject.chain.capacity: unknown key"},
      {R"({"type": "hash", "buckets": 300, "chain": {"type": "hash", "buckets": 300}})",
       "limit of 65536 headers"}};
  for (const auto& each : cases) {
    EXPECT_PRED_FORMAT2(testing::IsSubstring, each.second,
                        test::error_of([&] { load_subject(parse_json(each.first)); }));
  }
}

TEST(Combination, NestsDeeply) {
  std::string subject = R"({"type": "list"})";
  for (int depth = 0; depth < 15; ++depth) {
    subject.insert(0, R"({"type": "hash", "buckets": 1, "chain": {"type": "compound", "parts": [)");
    subject += R"(, {"type": "binary-tree"}]}})";
  }
  const Result result = test::check_json(
      R"({"property": "crash-recovery", "subject": )" + subject +
      R"(, "script": [{"op": "insert", "key": 1}, {"op": "insert", "key": 0}, {"op": "delete", "key": 1}]})");
  EXPECT_EQ(result.verdict, Verdict::holds) << test::report(result);
}

TEST(Hash, InsideAnotherStillSpreadsItsKeys) {
  Specimen built(R"({"type": "hash", "buckets": 4, "chain": {"type": "hash", "buckets": 4}})");
  for (Key key = 0; key < 32; ++key) {
    built.subject.apply({Kind::insert, key});
  }
  for (const Part& inner : built.options.structure->parts(built.place)) {
    EXPECT_EQ(inner.structure->reports().at(0).run(inner.place), "2 2 2 2");
  }
}

TEST(Hash, ReportsAKeyInTheWrongBucket) {
  Specimen built(R"({"type": "hash"})");
  built.subject.apply({Kind::insert, 4});
  built.place.set(built.place.first_node, 0, 5);
  EXPECT_EQ(built.subject.check(), "bucket 0: key 5 belongs in bucket 1");
  EXPECT_THROW(built.subject.recover(), Unrecoverable);
}

TEST(Compound, OutvotesADamagedKey) {
  Specimen built(R"({"type": "compound"})");
  built.subject.apply({Kind::insert, 4});
  built.place.set(built.place.first_node, 0, 5);
  const Memory::Mark mark = built.simulator.memory().mark();
  EXPECT_THROW(built.subject.apply({Kind::insert, 4}), Unrecoverable);
  EXPECT_EQ(built.simulator.memory().mark(), mark) << "a blocked update wrote";
  built.subject.recover();
  EXPECT_EQ(built.place.get(built.place.first_node, 0), 4);
  EXPECT_EQ(built.subject.check(), std::nullopt);
}

TEST(Recovery, FreesALostNode) {
  Specimen built(R"({"type": "compound", "capacity": 1})");
  built.place.set(built.place.first_node, 0, 9);
  EXPECT_THROW(built.subject.apply({Kind::insert, 1}), Refused);
  built.subject.recover();
  EXPECT_TRUE(built.subject.apply({Kind::insert, 1}));
}

TEST(DamageSites, OfALargeInstanceAreBoundedAndKeepTheExtremes) {
  Specimen built(R"({"type": "binary-tree", "capacity": 2000})");
  for (Key key = 0; key < 1500; ++key) {
    built.subject.apply({Kind::insert, key * 7919 % 1500});
  }
  const DamageSite root = built.subject.damage_sites().at(1);
  EXPECT_LT(root.values.size(), 1100);
  EXPECT_EQ(root.values.back(), kNullRecord);
}

}  // namespace
}  // namespace cutpoint::structure
