#pragma once

#include "cutpoint/api/reach.hpp"
#include "cutpoint/judge/case.hpp"
#include "cutpoint/process/child.hpp"
#include "cutpoint/process/static_data.hpp"
#include "cutpoint/storage/simulator.hpp"

namespace cutpoint {

class Execution;

/// What a newly constructed subject does first, and what is asked of it.
enum class Startup : std::uint8_t {
  format,   ///< start empty
  recover,  ///< become a correct instance with allowed contents
  verify,   ///< without recovery: find no damage, and show allowed contents
  inspect,  ///< without recovery: find damage, or else show allowed contents
  detect,   ///< without recovery: find damage
  correct,  ///< as `recover`, and give each damaged field its old value
};

/// An execution runs from the construction of a subject to its end: a startup, then operations.
struct ExecutionPlan {
  Startup opening = Startup::format;
  const ReferenceModel* allowed = nullptr;  ///< what the startup may show; null for `format`
  std::span<const Call> script{};           ///< from its very start
  std::uint32_t first_step = 0;
  std::span<const FieldDamage> damage{};    ///< to make between the operations
  std::span<const FieldDamage> restored{};  ///< for `correct`: the instance's fields as they were
  bool may_be_struck = false;               ///< by a crash; it must then be traced
  bool traced = false;
  bool lists_sites = false;
  const Execution* previous = nullptr;  ///< the one whose crash or restart this follows
  bool after_kill = false;              ///< what `previous` had pending still is
  bool in_format = false;               ///< what `format` does not sync stays pending
  bool may_format = false;              ///< a recovery that gives up is followed by `format`
  bool is_restart = false;              ///< it is the last start of a case
  bool will_restart = false;            ///< such a start may follow it
  bool compares_last = false;           ///< the contents are compared after the last step alone
  bool counts_calls = false;            ///< it lists the calls that can fail
  std::span<const FailedCall> failed_calls{};

  bool may_be_followed() const { return may_be_struck || will_restart; }
};

/// The events of one call of the subject.
struct Phase {
  std::size_t begin = 0;
  std::size_t end = 0;
  bool refused = false;
  std::uint64_t labels = 0;  ///< as from `take_label_bits`
  bool failed = false;       ///< it reported a call that failed, and may or may not have happened
};

struct ExecutionLog {
  std::optional<Violation> violation;
  Phase opening;
  std::vector<Phase> steps;
  std::size_t matched = 0;  ///< which allowed state the startup showed
  std::uint64_t changes = 0;
  std::uint64_t work = 0;  ///< a measure of its cost that is the same on every machine
  std::vector<DamageSite> sites;
  std::unique_ptr<ReferenceModel> start;  ///< the model after the startup, if another may follow
  std::vector<FailedCall> possible_failures{};
  std::uint32_t failed_calls = 0;
  bool wrote_while_read = false;  ///< `contents` or `check` did
};

/// After how many executions each further one gets a process of its own.
struct Isolation {
  std::uint64_t after_lives;

  static constexpr Isolation always() { return {0}; }
  static constexpr Isolation never() { return {~std::uint64_t{0}}; }
};

/// Runs executions of one subject on one device, beside its model. All judging of a subject is
/// here.
class Executor {
 public:
  Executor(const TestConfig& config, Isolation isolation);

  const TestConfig& rig() const { return *config_; }
  Simulator& simulator() { return simulator_; }

  /// Isolation, and the heartbeat, count executions from here.
  void restart_count() {
    executions_ = 0;
    heartbeat_->lives = 0;
  }

  /// Leaves the device as the execution left it.
  void live(const ExecutionPlan& plan, ExecutionLog& log);

  /// What the subject and the model have counted with `reach` since the last call.
  ReachCounts take_reached();
  /// Forgets what has been counted since `counts` were taken, and counts on from them.
  void reset_reached(const ReachCounts& counts) {
    take_reached();
    reached_elsewhere_ = counts;
  }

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

  void live_here(const ExecutionPlan& plan, ExecutionLog& log);
  std::optional<Violation> start_up(const ExecutionPlan& plan, ExecutionLog& log);
  std::optional<Violation> play(const ExecutionPlan& plan, ExecutionLog& log);
  void plan_failures(const ExecutionPlan& plan);
  void construct();
  void stop_subject();
  Finding check();
  void observe();
  void enter(Activity activity);
  void close_account();

  // The checkers, each in its property_*.cpp.
  std::optional<Violation> judge_format(ExecutionLog& log);
  std::optional<Violation> step(const Call& call, bool damaged, bool compares, ExecutionLog& log);
  void account_for_throw(bool damaged, Phase& phase);
  std::optional<Violation> judge_present(ExecutionLog& log);

  std::optional<Violation> judge_recovery(const ExecutionPlan& plan, ExecutionLog& log);
  std::optional<Violation> judge_start(Startup how, const ExecutionPlan& plan, ExecutionLog& log);
  std::optional<Violation> judge_allowed(const ExecutionPlan& plan, ExecutionLog& log);

  std::optional<Violation> judge_undamaged(const ExecutionPlan& plan);
  std::optional<Violation> judge_detection(const ExecutionPlan& plan, ExecutionLog& log);

  std::optional<Violation> judge_corrected(const ExecutionPlan& plan);

  // In executor_violations.cpp: the words for what went wrong.
  Violation explain_exception();
  Violation explain_contents(const ExecutionPlan& plan) const;
  static Violation explain_death(const Ending& ending);
  void add_place(Violation& violation, const ExecutionPlan& plan, const Heartbeat& where) const;

  // In executor_isolation.cpp.
  void live_isolated(const ExecutionPlan& plan, ExecutionLog& log);

  static constexpr std::uint32_t kInStartup = ~std::uint32_t{0};

  const TestConfig* config_;
  Isolation isolation_;
  std::int64_t access_limit_;
  Simulator simulator_;
  std::unique_ptr<RunningSubject> subject_;
  std::unique_ptr<ReferenceModel> model_;
  StaticData static_data_{config_->target->needs_one_process()
                              ? StaticData::Otherwise::carry_on
                              : StaticData::Otherwise::refuse_to_start};
  Heartbeat* heartbeat_ = &heartbeat();
  std::uint64_t executions_ = 0;
  std::uint64_t work_ = 0;
  std::uint64_t work_per_start_;
  bool counts_calls_ = false;
  bool state_unknown_ = false;  ///< an operation has reported a call that failed
  ReachCounts reached_elsewhere_;
};

}  // namespace cutpoint
