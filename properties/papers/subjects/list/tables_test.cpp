// Taylor and Seger's tables, counts and bounds, against measurements of real lists.

#include <gtest/gtest.h>

#include "cutpoint/api/errors.hpp"
#include "papers/subjects/list/specimen.hpp"
#include "papers/subjects/list/vectors.hpp"
#include "papers/theory/nearest_instance.hpp"
#include "papers/theory/theorems.hpp"

namespace cutpoint::list {
namespace {

using theory::describe;
using theory::UpdateShape;
using theory::WriteUnit;

/// r, c1, c2 and p of Table I, then m_M, p_M and c2-m_M of Table II.
using Row = std::array<int, 7>;

Row measured_row(const PointerVector& pointers) {
  const UpdateShape shape = measure_typical_insertion(pointers).shape;
  const theory::Figures f = theory::figures_of(shape);
  return {shape.r, f.c1, f.c2, f.p, f.changes_in_m, f.pointers_outside_m, f.c2 - f.changes_in_m};
}

TEST(TaylorSeger, TablesOneAndTwo) {
  EXPECT_EQ(measured_row({1, -1}), (Row{1, 3, 3, 2, 1, 1, 2}));
  EXPECT_EQ(measured_row({1, -2}), (Row{1, 3, 4, 2, 1, 1, 3}));
  EXPECT_EQ(measured_row({1, 2, -3}), (Row{2, 4, 7, 3, 2, 2, 5}));
  EXPECT_EQ(measured_row({1, 2, -1, -2}), (Row{3, 5, 7, 4, 2, 3, 5}));
  for (int k = 1; k <= 8; ++k) {
    EXPECT_EQ(measured_row(theory::modified_list(k)), (Row{1, 3, k + 2, 2, 1, 1, k + 1}));
    // The paper notes that its formula for m_M is one short for the 1-spiral.
    const int more = k == 1 ? 1 : 0;
    EXPECT_EQ(measured_row(theory::spiral_list(k)),
              (Row{k - 1, k + 1, (k * k + k + 2) / 2, k, k - 1 + more, k - 1,
                   (k * k - k + 4) / 2 - more}));
    EXPECT_EQ(measured_row(theory::linked_list(k)),
              (Row{2 * k - 1, 2 * k + 1, k * k + k + 1, 2 * k, k, 2 * k - 1, k * k + 1}));
  }
}

/// Those for which the search finds an order. One write carries at most n changes and r is below
/// n, so a total distance past 3n-3 is out of reach; this goes on to 3n.
VectorSet recoverable(std::size_t least, std::size_t most, bool duplicates, WriteUnit unit) {
  std::vector<PointerVector> vectors;
  for (std::size_t n = least; n <= most; ++n) {
    add_vectors(vectors, {n, theory::kMaxDistance, 3 * static_cast<int>(n), duplicates});
  }
  std::erase_if(vectors, [&](const PointerVector& pointers) {
    return !theory::search_order(measure_typical_insertion(pointers).shape, unit).safe;
  });
  return sorted(vectors);
}

TEST(TaylorSeger, FourUsefulListsInMainStorage) {
  EXPECT_EQ(recoverable(1, 9, false, WriteUnit::field),
            sorted({{1, -1}, {1, -1, 2}, {1, -1, -2}, {1, -1, 2, -2}}));
}

TEST(TaylorSeger, ShortVectorsOnExternalStorage) {
  EXPECT_EQ(without_mirror_images(recoverable(2, 2, true, WriteUnit::part_of_node)),
            sorted({{1, 1}, {1, -1}, {1, 2}}));
  EXPECT_EQ(without_mirror_images(recoverable(3, 3, true, WriteUnit::part_of_node)).size(), 14U);
}

TEST(TaylorSeger, TableThree) {
  const VectorSet table = sorted({{1, -1},
                                  {1, 2},
                                  {1, -1, 2},
                                  {1, -1, 3},
                                  {1, 2, -2},
                                  {1, 2, 3},
                                  {1, -1, 2, -2},
                                  {1, -1, 2, 3},
                                  {1, -1, 2, -3},
                                  {1, -1, 2, 4},
                                  {1, 2, -2, 3},
                                  {1, -1, 2, -2, 3},
                                  {1, -1, 2, -2, 4},
                                  {1, -1, 2, 3, -3},
                                  {1, -1, 2, 3, 4},
                                  {1, -1, 2, -2, 3, -3},
                                  {1, -1, 2, -2, 3, 4}});
  EXPECT_EQ(without_mirror_images(recoverable(1, 9, false, WriteUnit::part_of_node)),
            without_mirror_images(table));
}

void expect_theorems_to_match_search(const UpdateShape& shape) {
  const theory::Condition main = theory::main_storage_condition(shape);
  const theory::Condition external = theory::external_storage_condition(shape);
  EXPECT_EQ(main.holds(), theory::search_order(shape, WriteUnit::field).safe);
  EXPECT_EQ(external.holds(), theory::search_order(shape, WriteUnit::part_of_node).safe);
  EXPECT_FALSE(main.case_a.holds());
  EXPECT_FALSE(external.case_a.holds());
}

TEST(TaylorSeger, TheoremsMatchTheSearchAndNoListMeetsCaseA) {
  ASSERT_EQ(swept_vectors().size(), 502U);
  for (const PointerVector& pointers : swept_vectors()) {
    SCOPED_TRACE(describe(pointers));
    const ListDesign design(pointers);
    ListSpecimen specimen(design, 2 * design.headers());
    expect_theorems_to_match_search(specimen.insert(design.headers()).shape);
    expect_theorems_to_match_search(specimen.erase(design.headers()).shape);
  }
}

TEST(TaylorSeger, ShortListsAndEndsAreNeverHarder) {
  int easier = 0;
  for (const PointerVector& pointers : swept_vectors()) {
    SCOPED_TRACE(describe(pointers));
    const UpdateShape typical = measure_typical_insertion(pointers).shape;
    const theory::Figures usual = theory::figures_of(typical);
    const bool usually_safe = theory::search_order(typical, WriteUnit::part_of_node).safe;
    const ListDesign design(pointers);
    for (std::uint32_t length = 0; length <= 2 * design.headers(); ++length) {
      ListSpecimen specimen(design, length);
      for (std::uint32_t position = 0; position <= length; ++position) {
        for (const MeasuredUpdate& update : {specimen.insert(position), specimen.erase(position)}) {
          const theory::Figures here = theory::figures_of(update.shape);
          ASSERT_TRUE(here.c1 == usual.c1 && here.c2 == usual.c2 && here.p == usual.p);
          ASSERT_GE(here.changes_in_m, usual.changes_in_m);
          const bool safe = theory::external_storage_condition(update.shape).holds();
          ASSERT_TRUE(safe || !usually_safe) << length << " nodes, position " << position;
          easier += safe && !usually_safe ? 1 : 0;
        }
      }
    }
  }
  EXPECT_GT(easier, 0);
}

struct Difference {
  std::uint64_t offset;
  Word value;
};

/// The fewest words that make the specimen's list its neighbour.
std::vector<Difference> way_to(const theory::Neighbour& neighbour, ListSpecimen& specimen) {
  const UniformList& list = specimen.list();
  const Memory::Mark mark = specimen.simulator().memory().mark();
  std::vector<RecordId> nodes;
  for (const int node : neighbour.nodes) {
    nodes.push_back(node == theory::kBlankNode ? specimen.subject().pool().allocate()
                                               : list.nodes()[static_cast<std::size_t>(node)]);
  }
  list.format(nodes);
  const RecordShape& file = list.file().shape();
  std::vector<Difference> way;
  for (std::uint64_t offset = file.base; offset < file.end(); offset += kWordSize) {
    way.push_back({offset, specimen.simulator().peek(offset)});
  }
  specimen.simulator().memory().roll_back(mark);
  std::erase_if(way, [&](const Difference& word) {
    return specimen.simulator().peek(word.offset) == word.value;
  });
  return way;
}

TEST(TaylorSeger, OneChangePastDetectabilityMakesAnotherCorrectList) {
  for (const PointerVector& pointers : swept_vectors()) {
    SCOPED_TRACE(describe(pointers));
    const theory::Neighbour neighbour = theory::nearest_instances(pointers, 8);
    EXPECT_EQ(neighbour.changes - 1,
              std::min(theory::total_distance(pointers), 2 * static_cast<int>(pointers.size())));
    ListSpecimen specimen(ListDesign(pointers), static_cast<std::uint32_t>(neighbour.length));
    const std::vector<Difference> way = way_to(neighbour, specimen);
    ASSERT_EQ(static_cast<int>(way.size()), neighbour.changes);
    for (const Difference& word : way) {
      specimen.simulator().poke(word.offset, word.value);
      EXPECT_EQ(specimen.list().check().has_value(), &word != &way.back());
    }
  }
}

bool gets_its_node_back(const UniformList& list) {
  try {
    return list.correct().size() == 1;
  } catch (const Unrecoverable&) {
    return false;
  }
}

// No corrector can undo r+1 changes: either they can hide a node, or they leave an image that as
// few others make out of another list. This one undoes the first r of them.
TEST(TaylorSeger, OneChangePastCorrectabilityIsBeyondAnyCorrector) {
  for (const PointerVector& pointers : swept_vectors()) {
    SCOPED_TRACE(describe(pointers));
    const auto r = static_cast<std::size_t>(theory::correctability(pointers));
    ListSpecimen specimen(ListDesign(pointers), 1);
    Simulator& simulator = specimen.simulator();
    const RecordId node = specimen.list().nodes().front();
    std::vector<Difference> way = way_to({1, {}, 0}, specimen);
    const bool ambiguous = way.size() <= 2 * (r + 1);
    if (!ambiguous) {
      std::erase_if(way,
                    [&](const Difference& word) { return simulator.peek(word.offset) != node; });
      ASSERT_EQ(way.size(), r + 1);
    }
    for (const std::size_t errors : {r, r + 1}) {
      for (const Difference& word : std::span(way).first(errors)) {
        simulator.poke(word.offset, ambiguous ? word.value : kNullRecord);
      }
      EXPECT_EQ(gets_its_node_back(specimen.list()), errors == r);
    }
  }
}

}  // namespace
}  // namespace cutpoint::list
