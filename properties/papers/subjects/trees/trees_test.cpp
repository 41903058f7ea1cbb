#include <gtest/gtest.h>

#include <set>

#include "cutpoint/base/random.hpp"
#include "support/harness.hpp"
#include "support/specimen.hpp"

namespace cutpoint::test {
namespace {

using trees::NodeFormat;

const std::array<std::string, 3> kTrees{R"({"type": "ct-tree", "capacity": 40})",
                                        R"({"type": "ctb-tree", "order": 1, "capacity": 60})",
                                        R"({"type": "lb-tree", "order": 1, "capacity": 60})"};

TEST(Trees, ALinkedBTreeOfOrder2HasThePapers21Words) {
  EXPECT_EQ(Specimen(R"({"type": "lb-tree", "order": 2})").options.file.words, 21U);
}

TEST(Trees, RejectAnOrderOutOfRange) {
  const auto error = [](const char* json) { return error_of([&] { Specimen tree(json); }); };
  EXPECT_NE(error(R"({"type": "ctb-tree", "order": 0})").find("subject.order"), std::string::npos);
  EXPECT_NE(error(R"({"type": "lb-tree", "order": 501})").find("subject.order"), std::string::npos);
}

// The detectors and the damage sites come from one description, which could leave a field out.
TEST(Trees, OfferEveryStructuralWordOfEveryNodeToDamage) {
  for (const std::string& json : kTrees) {
    Specimen tree(json);
    tree.insert(scattered_keys(20));
    std::set<std::uint64_t> offered;
    for (const DamageSite& site : tree.subject.damage_sites()) {
      EXPECT_TRUE(offered.insert(site.offset).second) << json;
      EXPECT_GE(site.values.size(), 2U) << json;
    }
    const std::vector<FieldLayout>& fields = tree.options.structure->shape().fields;
    const bool binary = json == kTrees[0];
    std::size_t nodes = 0;
    for (RecordId node = tree.place.first_node; tree.place.file.has(node); ++node) {
      if (tree.place.get(node, binary ? 0 : NodeFormat::kIdentifier) != tree.place.identifier) {
        continue;
      }
      ++nodes;
      for (std::uint32_t word = 0; word < fields.size(); ++word) {
        const bool exempt = (fields[word].role == FieldRole::key && json != kTrees[2]) ||
                            (binary && fields[word].role == FieldRole::count);
        EXPECT_NE(offered.contains(tree.options.file.offset_of(node, word)), exempt)
            << json << fields[word].name;
      }
    }
    EXPECT_GE(nodes, 15U);
  }
}

TEST(Trees, GlobalCorrectorsWriteNothingWhenTwoChangesAreNeeded) {
  for (const std::string& json : {kTrees[0], kTrees[1]}) {
    Specimen tree(json);
    tree.insert(scattered_keys(20));
    const std::vector<DamageSite> sites = tree.subject.damage_sites();
    tree.simulator.poke(sites[8].offset, 9999);
    tree.simulator.poke(sites[30].offset, 9999);
    const std::vector<Word> damaged = tree.image();
    EXPECT_THROW(tree.subject.recover(), Unrecoverable) << json;
    EXPECT_EQ(tree.image(), damaged);
  }
}

// Anything but Unrecoverable or Refused, such as a wild access or an endless loop, fails the test.
TEST(Trees, StopCleanlyOnAWreck) {
  Random random(7);
  for (const std::string& json : kTrees) {
    Specimen tree(json);
    const std::vector<Key> keys = scattered_keys(20);
    tree.insert(keys);
    const Memory::Mark sound = tree.simulator.memory().mark();
    const std::vector<Word> words = tree.image();
    int stopped = 0;
    for (int round = 0; round < 1500; ++round) {
      structure::StructureSubject subject(tree.simulator.device(), tree.options);
      tree.simulator.allow_accesses(1'000'000);
      for (std::uint64_t errors = 1 + random.below(12); errors > 0; --errors) {
        tree.simulator.poke(random.below(words.size() / 2) * kWordSize,
                            words[random.below(words.size() / 2)]);
      }
      for (int step = 0; step < 12; ++step) {
        try {
          const Key key = keys[random.below(keys.size())];
          subject.apply(step % 3 == 0 ? Op{Kind::insert, key + 1} : Op{Kind::erase, key});
          if (step % 6 == 5) {
            subject.recover();
            ASSERT_EQ(subject.check(), std::nullopt) << json;
          }
        } catch (const Unrecoverable&) {
          ++stopped;
        } catch (const Refused&) {
          ++stopped;
        }
        subject.check();
      }
      tree.simulator.memory().roll_back(sound);
    }
    EXPECT_GT(stopped, 100) << json;
  }
}

TEST(BTrees, ReportHowFullTheirNodesAre) {
  for (const char* type : {"ctb-tree", "lb-tree"}) {
    Specimen tree(fmt::format(R"({{"type": "{}", "order": 2}})", type));
    // The leaves are [0 1] [2 3] [4 5 6 7].
    tree.insert(std::array<Key, 8>{0, 1, 2, 3, 4, 5, 6, 7});
    EXPECT_EQ(tree.options.structure->reports().at(0).run(tree.place),
              "level  nodes   keys  filled  least   full\n"
              "    1      1      2     50%      0      0\n"
              "    0      3      8     66%      2      1\n");
  }
}

/// Inserts into files of every size until each is full, and returns the places where that happened.
ReachCounts fill_every_file(const char* type, int order) {
  take_reached();
  for (int capacity = 1; capacity <= 30; ++capacity) {
    Specimen tree(
        fmt::format(R"({{"type": "{}", "order": {}, "capacity": {}}})", type, order, capacity));
    int refusals = 0;
    for (Key key = 0; refusals < 2 && key < 1000; ++key) {
      const std::vector<Word> before = tree.image();
      try {
        tree.subject.apply({Kind::insert, key});
      } catch (const Refused&) {
        ++refusals;
        EXPECT_EQ(tree.image(), before) << capacity;
        // The refusal was needed: a file with room to spare uses more nodes than this one has.
        Specimen roomy(fmt::format(R"({{"type": "{}", "order": {}}})", type, order));
        for (Key other = 0; other <= key; ++other) {
          roomy.subject.apply({Kind::insert, other});
        }
        EXPECT_GT(structure::NodePool(roomy.place).take() - roomy.place.first_node, capacity);
      }
    }
    EXPECT_EQ(refusals, 2);
  }
  return take_reached();
}

TEST(BTrees, AFullFileLeavesEveryWordAsItWas) {
  for (const int order : {1, 2}) {
    const ReachCounts reached = fill_every_file("lb-tree", order);
    for (const char* place : {"full-at-leaf-split", "full-at-branch-split", "full-at-new-root",
                              "full-at-level-header"}) {
      EXPECT_TRUE(reached.contains(place)) << place;
    }
    fill_every_file("ctb-tree", order);
  }
}

TEST(BTrees, AnUndoneInsertionGivesItsNodesBack) {
  // The third key needs a leaf, a root and a level header, and finds two nodes.
  Specimen tree(R"({"type": "lb-tree", "order": 1, "capacity": 4})");
  structure::NodePool pool(tree.place);
  const structure::Structure& lb_tree = *tree.options.structure;
  lb_tree.insert(tree.place, pool, 0);
  lb_tree.insert(tree.place, pool, 1);
  EXPECT_THROW(lb_tree.insert(tree.place, pool, 2), Refused);
  EXPECT_TRUE(pool.has_free(2));
}

}  // namespace
}  // namespace cutpoint::test
