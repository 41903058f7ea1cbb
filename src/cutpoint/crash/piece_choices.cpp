#include "cutpoint/crash/piece_choices.hpp"

#include <algorithm>
#include <numeric>

namespace cutpoint {
namespace {

constexpr std::uint64_t kLargestCount = INT64_MAX;
constexpr std::uint64_t kCountingSteps = 1'000'000;

}  // namespace

void PieceChoices::reset(const PieceGraph& graph) {
  graph_ = &graph;
  fates_.assign(graph.size(), Choice::open);
  decided_.clear();
  for (PieceId piece = 0; piece < graph.size(); ++piece) {
    if (graph[piece].write.state == WriteState::synced) {
      decide(piece, true);
    }
  }
}

void PieceChoices::decide(PieceId piece, bool kept) {
  std::size_t next = decided_.size();
  const auto settle = [&](PieceId other) {
    if (is_open(other)) {
      fates_[other] = kept ? Choice::kept : Choice::lost;
      decided_.push_back(other);
    }
  };
  for (settle(piece); next < decided_.size(); ++next) {
    if (kept) {
      graph_->for_each_needed_by(decided_[next], settle);
    } else {
      graph_->for_each_that_needs(decided_[next], settle);
    }
  }
}

void PieceChoices::roll_back(Mark mark) {
  for (; decided_.size() > mark; decided_.pop_back()) {
    fates_[decided_.back()] = Choice::open;
  }
}

void PieceChoices::complete(bool open_are_kept, KeptPieces& kept) const {
  kept.resize(fates_.size());
  for (PieceId piece = 0; piece < fates_.size(); ++piece) {
    kept[piece] = (is_open(piece) ? open_are_kept : is_kept(piece)) ? 1 : 0;
  }
}

std::optional<std::uint64_t> PieceChoices::count_states() {
  std::vector<PieceId> all(fates_.size());
  std::iota(all.begin(), all.end(), PieceId{0});
  stamps_.assign(all.size(), 0);
  steps_ = 0;
  const std::uint64_t count = count_among(all);
  return steps_ > kCountingSteps ? std::nullopt : std::optional(count);
}

/// Pieces with no order between them multiply. The others are split in the middle.
std::uint64_t PieceChoices::count_among(std::span<const PieceId> pieces) {
  const std::uint64_t stamp = steps_ += pieces.size();
  std::vector<std::vector<PieceId>> components;
  for (const PieceId piece : pieces) {
    if (is_open(piece) && stamps_[piece] != stamp) {
      components.push_back(take_component(piece, stamp));
    }
  }
  std::uint64_t product = 1;
  for (const std::vector<PieceId>& component : components) {
    std::uint64_t sum = component.size() == 1 ? 2 : 0;
    for (const bool kept : {true, false}) {
      if (component.size() > 1 && sum < kLargestCount && steps_ <= kCountingSteps) {
        const Mark before = mark();
        decide(component[component.size() / 2], kept);
        sum += count_among(component);
        roll_back(before);
      }
    }
    if (sum >= kLargestCount / product) {
      return kLargestCount;
    }
    product *= std::max<std::uint64_t>(sum, 1);
  }
  return product;
}

std::vector<PieceId> PieceChoices::take_component(PieceId start, std::uint64_t stamp) {
  std::vector<PieceId> component;
  const auto take = [&](PieceId piece) {
    if (is_open(piece) && std::exchange(stamps_[piece], stamp) != stamp) {
      component.push_back(piece);
    }
  };
  take(start);
  for (std::size_t next = 0; next < component.size(); ++next) {  // NOLINT(modernize-loop-convert)
    graph_->for_each_needed_by(component[next], take);
    graph_->for_each_that_needs(component[next], take);
  }
  return component;
}

}  // namespace cutpoint
