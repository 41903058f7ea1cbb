// A further write never brings an image nearer to the instance before, nor takes it away from the
// one after. So an order is safe just when one of its writes leads from a state near the first to
// a state near the second. The search tries every write in that place, after every set of the
// others, and treats as one the states that have the same `UpdateProgress`.

#include "papers/theory/safe_order.hpp"

#include <algorithm>
#include <limits>
#include <map>
#include <numeric>
#include <set>
#include <tuple>

namespace cutpoint::theory {
namespace {

Write all_changes(const UpdateShape& shape) {
  Write all(shape.changes.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

std::vector<Write> split(const UpdateShape& shape, const Write& changes, bool by_node) {
  std::vector<Write> writes;
  for (const std::size_t change : changes) {
    const auto same_node = std::find_if(writes.begin(), writes.end(), [&](const Write& write) {
      return by_node && shape.changes[write.front()].node == shape.changes[change].node;
    });
    (same_node == writes.end() ? writes.emplace_back() : *same_node).push_back(change);
  }
  return writes;
}

UpdateProgress advance(UpdateProgress progress, const UpdateShape& shape, const Write& write) {
  for (const std::size_t change : write) {
    progress.add(shape.changes[change].kind);
  }
  return progress;
}

/// Each state near the instance before that some of `writes` lead to, with the changes made.
std::map<UpdateProgress, Write> early_states(const UpdateShape& shape,
                                             const std::vector<Write>& writes) {
  std::map<UpdateProgress, Write> states{{UpdateProgress{}, {}}};
  for (const Write& write : writes) {
    // A write leads to a greater state, so going down never takes the same write twice.
    for (auto state = states.end(); state != states.begin();) {
      --state;
      const UpdateProgress next = advance(state->first, shape, write);
      if (next.from_before() <= shape.r && !states.contains(next)) {
        Write& made = states[next] = state->second;
        made.insert(made.end(), write.begin(), write.end());
      }
    }
  }
  return states;
}

}  // namespace

void UpdateProgress::add(ChangeKind kind) {
  ++(kind == ChangeKind::fresh ? fresh : old);
  visible = visible || kind == ChangeKind::link;
}

WriteOrder search_order(const UpdateShape& shape, WriteUnit unit) {
  WriteOrder best;
  // Among equals: the new node first, and a central write that makes it visible.
  std::tuple best_rank{std::numeric_limits<int>::max(), 0, false};
  std::set<UpdateProgress> tried;
  for (const Write& central : split(shape, all_changes(shape), unit != WriteUnit::field)) {
    const bool has_like = !tried.insert(advance({}, shape, central)).second;
    if (has_like && central.size() == 1) {
      continue;
    }
    Write rest = all_changes(shape);
    std::erase_if(rest, [&](std::size_t change) {
      return std::binary_search(central.begin(), central.end(), change);
    });
    for (const auto& [early, made] :
         early_states(shape, split(shape, rest, unit == WriteUnit::whole_node))) {
      const UpdateProgress crossed = advance(early, shape, central);
      const std::tuple rank{crossed.from_after(shape), -early.fresh, !crossed.visible};
      if (rank < best_rank) {
        best_rank = rank;
        best = {std::vector(shape.changes.size(), UpdateStage::late),
                crossed.from_after(shape) <= shape.r};
        for (const std::size_t change : made) {
          best.stages[change] = UpdateStage::early;
        }
        for (const std::size_t change : central) {
          best.stages[change] = UpdateStage::central;
        }
      }
    }
  }
  return best;
}

std::vector<Write> writes_of(const UpdateShape& shape, const WriteOrder& order, WriteUnit unit) {
  std::vector<Write> writes;
  for (const UpdateStage stage : {UpdateStage::early, UpdateStage::central, UpdateStage::late}) {
    Write changes = all_changes(shape);
    std::erase_if(changes, [&](std::size_t change) { return order.stages[change] != stage; });
    std::stable_partition(changes.begin(), changes.end(), [&](std::size_t change) {
      return shape.changes[change].kind == ChangeKind::fresh;
    });
    for (Write& write : split(shape, changes, unit != WriteUnit::field)) {
      writes.push_back(std::move(write));
    }
  }
  return writes;
}

}  // namespace cutpoint::theory
