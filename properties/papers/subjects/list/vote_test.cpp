// The k-spiral's vote, and the paper's order of writes for it.

#include "papers/subjects/list/vote.hpp"

#include <gtest/gtest.h>

#include <map>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/random.hpp"
#include "cutpoint/storage/effects.hpp"
#include "papers/subjects/list/specimen.hpp"

namespace cutpoint::list {
namespace {

ListDesign spiral(std::uint32_t k, Corrector corrector = Corrector::local) {
  return ListDesign(theory::spiral_list(static_cast<int>(k)), corrector);
}

std::vector<Word> image_of(ListSpecimen& specimen) {
  const std::span<const Word> words =
      specimen.simulator().device().view_words(0, specimen.list().file().shape().end() / kWordSize);
  return {words.begin(), words.end()};
}

/// A spiral whose insertion, in the middle, has just made its central write.
class CutAfterCentralWrite {
 public:
  CutAfterCentralWrite(std::uint32_t k, StorageType storage) : specimen(spiral(k), 2 * k, storage) {
    Simulator& simulator = specimen.simulator();
    const Memory::Mark start = simulator.memory().mark();
    names = specimen.insert(k).names;
    const std::span<const RecordId> data = specimen.list().nodes();
    nodes.assign(data.begin(), data.end());
    after = image_of(specimen);
    simulator.memory().roll_back(start);
    const Trace& trace = simulator.trace();
    for (std::size_t index = 0;
         specimen.list().fields(nodes[k - 1])[kFirstPointerField] != nodes[k]; ++index) {
      take_effect(simulator.memory(), simulator.geometry(), trace[index], trace.data(trace[index]));
    }
  }

  std::uint32_t pending_pointer_changes() {
    const std::vector<Word> now = image_of(specimen);
    std::uint32_t pending = 0;
    for (std::size_t word = 0; word < now.size(); ++word) {
      pending += now[word] != after[word] ? 1U : 0U;
    }
    return pending - (specimen.list().count() != nodes.size() ? 1U : 0U);
  }

  ListSpecimen specimen;
  std::vector<std::string> names;
  std::vector<RecordId> nodes;
  std::vector<Word> after;
};

TEST(Spiral, WritesInThePapersOrder) {
  const CutAfterCentralWrite cut(3, StorageType::main);
  const std::vector<std::string> order{"N identifier",   "N pointer +1",   "N pointer +2",
                                       "N pointer -3",   "N+1 pointer -3", "N+2 pointer -3",
                                       "N-1 pointer +1", "N-1 pointer +2", "N-2 pointer +2",
                                       "N+3 pointer -3", "header count"};
  EXPECT_EQ(cut.names, order);
}

TEST(Spiral, BothFormulasForPendingChanges) {
  for (std::uint32_t k = 2; k <= 8; ++k) {
    EXPECT_EQ(CutAfterCentralWrite(k, StorageType::main).pending_pointer_changes(),
              (k - 1) * (k - 2) / 2 + k - 1);
    EXPECT_EQ(CutAfterCentralWrite(k, StorageType::external).pending_pointer_changes(),
              (k - 1) * (k - 2) / 2 + 1);
  }
}

TEST(Spiral, WritesEachNodeOnceOnExternalStorage) {
  for (std::uint32_t k = 2; k <= 8; ++k) {
    ListSpecimen specimen(spiral(k), 2 * k, StorageType::external);
    specimen.insert(k);
    const Trace& trace = specimen.simulator().trace();
    std::map<std::uint64_t, int> writes;
    for (std::size_t index = 0; index < trace.size(); ++index) {
      if (!trace[index].is_sync()) {
        EXPECT_EQ(++writes[trace[index].offset], 1);
      }
    }
    // N, k nodes after it, k-1 before it, the first header, and the pool's mark.
    EXPECT_EQ(writes.size(), 2 * k + 2);
  }
}

// Figure 2 is the case k = 4.
TEST(Spiral, TheVotesForTheNewNodeJustAfterTheCentralWrite) {
  using Votes = std::pair<std::size_t, std::size_t>;  // constructive, diagnostic
  for (std::uint32_t k = 3; k <= 8; ++k) {
    const CutAfterCentralWrite cut(k, StorageType::main);
    const UniformList& list = cut.specimen.list();
    Ring& ring = list.start_ring(Direction::backward);
    for (std::uint32_t position = 2 * k; position > k; --position) {
      ring.push(cut.nodes[position], list.record(cut.nodes[position]));
    }
    const Vote vote(list.file(), list.placement(), ring, k);
    std::map<RecordId, Votes> votes;
    for (std::uint32_t index = 0; index < k; ++index) {
      const RecordId candidate = vote.constructive(index);
      votes[candidate] = {votes[candidate].first + 1,
                          vote.diagnostic_votes(list.record(candidate))};
    }
    const std::map<RecordId, Votes> printed{
        {cut.nodes[k - 1], {1, k - 2}}, {cut.nodes[k], {1, k - 1}}, {cut.nodes[k + 1], {k - 2, 0}}};
    EXPECT_EQ(votes, printed) << k;
  }
}

/// A spiral's pointers, by position in its ring, with as many wrong as the guarantee allows.
class DenseDamage {
 public:
  DenseDamage(std::uint32_t k, std::uint32_t size, Random& random) : k_(k), size_(size) {
    for (std::uint32_t pointer = 0; pointer < size * k; ++pointer) {
      // Near misses are the ones that can mislead a vote.
      const auto near =
          static_cast<std::uint32_t>(pointer / k + size - k + random.below(2 * k + 1));
      targets.push_back(random.chance(0.4) ? near % size : right(pointer));
    }
    for (std::uint32_t vote = 0, settled = 0; settled < size; vote = (vote + 1) % size) {
      const std::vector<std::uint32_t> wrong = errors_seen_by(vote);
      settled = wrong.size() < k ? settled + 1 : 0;
      for (std::size_t index = k - 1; index < wrong.size(); ++index) {
        targets[wrong[index]] = right(wrong[index]);
      }
    }
  }

  std::uint32_t right(std::uint32_t pointer) const {
    return (pointer / k_ + (pointer % k_ + 1 < k_ ? pointer % k_ + 1 : size_ - k_)) % size_;
  }

  std::vector<std::uint32_t> targets;  ///< k for each node

 private:
  std::vector<std::uint32_t> errors_seen_by(std::uint32_t vote) const {
    std::vector<std::uint32_t> wrong;
    const auto follow = [&](std::uint32_t node, std::uint32_t index) {
      const std::uint32_t pointer = node * k_ + index;
      if (targets[pointer] != right(pointer) &&
          std::find(wrong.begin(), wrong.end(), pointer) == wrong.end()) {
        wrong.push_back(pointer);
      }
      return targets[pointer];
    };
    for (std::uint32_t index = 0; index < k_; ++index) {
      const std::uint32_t landing = follow((vote + k_ - index) % size_, k_ - 1);
      const std::uint32_t candidate = index == 0 ? landing : follow(landing, index - 1);
      for (std::uint32_t forward = 0; forward + 1 < k_; ++forward) {
        follow(candidate, forward);
      }
    }
    return wrong;
  }

  std::uint32_t k_;
  std::uint32_t size_;
};

TEST(Spiral, CorrectsAnyNumberOfErrorsWhileEachVoteSeesFewerThanK) {
  constexpr std::uint32_t kNodes = 60;
  Random random(7);
  for (std::uint32_t k = 2; k <= 6; ++k) {
    ListSpecimen specimen(spiral(k), kNodes);
    const UniformList& list = specimen.list();
    const RecordId first = list.placement().first_header;
    const std::vector<Word> correct = image_of(specimen);
    for (int round = 0; round < 100; ++round) {
      const DenseDamage damage(k, k + kNodes, random);
      std::uint32_t errors = 0;
      for (std::uint32_t pointer = 0; pointer < damage.targets.size(); ++pointer) {
        list.file().set(first + pointer / k,
                        list.placement().first_word + kFirstPointerField + pointer % k,
                        first + damage.targets[pointer]);
        errors += damage.targets[pointer] != damage.right(pointer) ? 1U : 0U;
      }
      ASSERT_GT(errors, 2 * k);
      list.correct();
      ASSERT_EQ(image_of(specimen), correct) << "k " << k << ", round " << round;
    }
  }
}

TEST(Spiral, RepairsAThousandErrorsInTenThousandNodesInOnePass) {
  constexpr std::uint32_t kNodes = 10'000;
  for (std::uint32_t k = 2; k <= 6; ++k) {
    for (const Corrector corrector : {Corrector::local, Corrector::global}) {
      ListSpecimen specimen(spiral(k, corrector), kNodes);
      const UniformList& list = specimen.list();
      const std::vector<Word> correct = image_of(specimen);
      Random random(k);
      const std::span<const RecordId> nodes = list.nodes();
      for (std::uint32_t error = 0; error < 1000; ++error) {
        const std::uint32_t word =
            list.placement().first_word + error % list.design().count_field();
        const RecordId node = nodes[std::size_t{error} * 10];
        const auto shift = static_cast<Word>(1 + random.below(error % 7 == 0 ? ~Word{0} : 9));
        list.file().set(node, word, list.file().get(node, word) + shift);
      }
      if (corrector == Corrector::global) {
        EXPECT_THROW(list.correct(), Unrecoverable);
        continue;
      }
      // Far too few accesses for a corrector that starts again after each error.
      specimen.simulator().allow_accesses(std::int64_t{10} * kNodes);
      list.correct();
      EXPECT_TRUE(image_of(specimen) == correct) << k;
    }
  }
}

}  // namespace
}  // namespace cutpoint::list
