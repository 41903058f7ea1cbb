#pragma once

#include "cutpoint/base/random.hpp"
#include "cutpoint/judge/execution.hpp"

namespace cutpoint {

/// Picks one placing of faults in a script. Any two numbers are valid.
struct FaultDraw {
  std::uint32_t place = 0;    ///< the first crash's moment, or the first damaged field
  std::uint32_t pattern = 0;  ///< seeds everything else
};

/// Chooses where the crashes of a sampled case fall. The choice follows from the draw and the
/// executions alone, and so not from what was searched before.
class CutChooser {
 public:
  explicit CutChooser(const Trace& trace) : trace_(&trace) {}

  /// Starts a chain of up to `crashes` crashes.
  void begin(const FaultDraw& draw, std::size_t crashes);
  /// The moment of the chain's next crash. `moments` are those of `execution`, in order, and there
  /// is at least one.
  CrashPoint choose(const Execution& execution, std::span<const CrashPoint> moments);
  /// For drawing what the crash just chosen leaves.
  Random& random() { return same_losses_ ? replayed_ : random_; }

 private:
  using Moments = std::span<const CrashPoint>;

  /// How the crashes after the first follow it.
  enum class Chain : std::uint8_t {
    spread,    ///< over the rest of the script
    dense,     ///< in recovery, or in the operations just after it
    repeated,  ///< at the first place that is like that of the crash before
  };

  /// Where a cut falls, in terms that another execution can match.
  struct CutPlace {
    bool in_recovery = false;
    std::uint32_t cut = 0;
    SegmentId segment = kRawSegment;  ///< of the write before it
    std::uint64_t offset = 0;
  };

  /// Moments that are neighbours, and a digest of what they have in common with others.
  struct Classed {
    std::uint64_t cut_class;
    Moments moments;
  };

  Moments leaving_room(Moments moments) const;
  CrashPoint anywhere(const Execution& execution, Moments moments, std::uint64_t place);
  CrashPoint soon(Moments moments);
  CrashPoint again(const Execution& execution, Moments moments);
  Moments call_by_class(const Execution& execution, Moments moments, std::uint64_t place);
  CrashPoint cut_by_class(const Execution& execution, Moments call);
  Moments pick_by_class(std::uint64_t place);
  void list_writes(const Phase& phase);
  CutPlace place_of(const CrashPoint& moment) const;

  const Trace* trace_;
  Random random_{0};
  std::uint32_t first_place_ = 0;
  Chain chain_ = Chain::spread;
  bool by_class_ = false;
  bool same_losses_ = false;
  std::uint64_t loss_seed_ = 0;
  Random replayed_{0};
  std::size_t crashes_left_ = 0;
  std::optional<CutPlace> last_;

  std::vector<Classed> classed_;
  std::vector<std::uint64_t> classes_;
  std::vector<std::size_t> writes_;  ///< the events of one call that are not syncs
};

}  // namespace cutpoint
