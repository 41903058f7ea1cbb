#pragma once

#include "cutpoint/core/case.hpp"
#include "cutpoint/core/child.hpp"
#include "cutpoint/core/reach.hpp"
#include "cutpoint/storage/simulator.hpp"

namespace cutpoint {

/// What a newly constructed subject does first, and what is asked of it.
enum class Opening : std::uint8_t {
  format,   ///< start empty
  recover,  ///< become a correct instance with allowed contents
  verify,   ///< without recovery: find no damage, and show allowed contents
  inspect,  ///< without recovery: find damage, or else show allowed contents
  detect,   ///< without recovery: find damage
  correct,  ///< as `recover`, and give each damaged field its old value
};

/// A life runs from the construction of a subject to its end: an opening, then operations.
struct LifePlan {
  Opening opening = Opening::format;
  const Oracle* allowed = nullptr;  ///< what the opening may show; null for `format`
  std::span<const Call> script{};   ///< from its very start
  std::uint32_t first_step = 0;
  std::span<const Change> damage{};    ///< to make between the operations
  std::span<const Change> restored{};  ///< for `correct`: the instance's fields as they were
  bool may_be_struck = false;          ///< by a crash; it must then be traced
  bool traced = false;
  bool lists_sites = false;
};

/// The events of one call of the subject.
struct Phase {
  std::size_t begin = 0;
  std::size_t end = 0;
  bool refused = false;
};

struct LifeLog {
  std::optional<Violation> violation;
  Phase opening;
  std::vector<Phase> steps;
  std::size_t matched = 0;  ///< which allowed state the opening showed
  std::uint64_t changes = 0;
  std::uint64_t work = 0;  ///< a measure of its cost that is the same on every machine
  std::vector<DamageSite> sites;
  std::unique_ptr<Oracle> start;  ///< the model after the opening, if the life may be struck
};

/// After how many lives each further one gets a process of its own.
struct Isolation {
  std::uint64_t after_lives;

  static constexpr Isolation always() { return {0}; }
  static constexpr Isolation never() { return {~std::uint64_t{0}}; }
};

/// Runs lives of one subject on one device, beside its model. All judging of a subject is here.
class Stage {
 public:
  Stage(const Rig& rig, Isolation isolation);

  const Rig& rig() const { return *rig_; }
  Simulator& simulator() { return simulator_; }

  /// Isolation, and the pulse, count lives from here.
  void restart_count() {
    lives_ = 0;
    pulse_->lives = 0;
  }

  /// Leaves the device as the life left it.
  void live(const LifePlan& plan, LifeLog& log);

  /// What the subject and the model have counted with `reach` since the last call.
  ReachCounts take_reached();

 private:
  enum class Activity : std::uint8_t {
    start,
    format,
    recover,
    check,
    contents,
    apply,
    model,
    stop
  };

  void live_here(const LifePlan& plan, LifeLog& log);
  std::optional<Violation> open(const LifePlan& plan, LifeLog& log);
  std::optional<Violation> open_without_recovery(const LifePlan& plan, LifeLog& log);
  std::optional<Violation> judge_opening_contents(const LifePlan& plan, LifeLog& log);
  std::optional<Violation> judge_restored(const LifePlan& plan);
  std::optional<Violation> play(const LifePlan& plan, LifeLog& log);
  std::optional<Violation> step(const Call& call, bool damaged, LifeLog& log);
  std::optional<Violation> judge_present();
  Finding check();
  void enter(Activity activity);
  void close_account();

  // In stage_reports.cpp: the words for what went wrong.
  Violation explain_exception();
  Violation explain_contents(const LifePlan& plan) const;
  static Violation explain_death(const Ending& ending);
  void add_place(Violation& violation, const LifePlan& plan, const Pulse& where) const;

  // In stage_isolation.cpp.
  void live_isolated(const LifePlan& plan, LifeLog& log);

  static constexpr std::uint32_t kInOpening = ~std::uint32_t{0};

  const Rig* rig_;
  Isolation isolation_;
  std::int64_t access_limit_;
  Simulator simulator_;
  std::unique_ptr<Instance> subject_;
  std::unique_ptr<Oracle> model_;
  Pulse* pulse_ = &pulse();
  std::uint64_t lives_ = 0;
  std::uint64_t work_ = 0;
  ReachCounts reached_elsewhere_;
};

}  // namespace cutpoint
