#pragma once

#include <optional>

#include "cutpoint/crash/piece_graph.hpp"

namespace cutpoint {

/// The fates that have been decided so far, with all that follows from them by the graph's order.
/// Whatever has been decided, the open pieces can still be all kept, or all lost.
class PieceChoices {
 public:
  using Mark = std::size_t;

  /// Leaves every piece open but the synced ones, and those that they need.
  void reset(const PieceGraph& graph);

  bool is_open(PieceId piece) const { return fates_[piece] == Choice::open; }
  bool is_kept(PieceId piece) const { return fates_[piece] == Choice::kept; }

  /// Does nothing to a piece that is decided.
  void decide(PieceId piece, bool kept);

  Mark mark() const { return decided_.size(); }
  void roll_back(Mark mark);

  /// The state in which the open pieces all have one fate.
  void complete(bool open_are_kept, KeptPieces& kept) const;

  /// In how many ways the open pieces can be decided, up to INT64_MAX. Nothing if that is too
  /// costly to find.
  std::optional<std::uint64_t> count_states();

 private:
  enum class Choice : std::uint8_t { open, kept, lost };

  std::uint64_t count_among(std::span<const PieceId> pieces);
  std::vector<PieceId> take_component(PieceId start, std::uint64_t stamp);

  const PieceGraph* graph_ = nullptr;
  std::vector<Choice> fates_;
  std::vector<PieceId> decided_;
  std::vector<std::uint64_t> stamps_;
  std::uint64_t steps_ = 0;
};

}  // namespace cutpoint
