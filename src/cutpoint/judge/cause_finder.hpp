#pragma once

#include <set>

#include "cutpoint/judge/cause.hpp"
#include "cutpoint/judge/failed_call_sites.hpp"
#include "cutpoint/judge/runner.hpp"
#include "cutpoint/judge/scenario_cache.hpp"
#include "cutpoint/judge/write_locator.hpp"

namespace cutpoint {

/// How long to wait for a case that is suspected of a hang which is already known.
std::chrono::milliseconds short_timeout(const TestConfig& config);

/// For running a case again that has ended in `violation`. A hang has had its whole timeout, and
/// gets a sixth of it.
TestConfig config_to_repeat(TestConfig config, const Violation& violation);

/// The write, or the failed call, on which a failure turns.
struct DecidingWrite {
  enum class Role : std::uint8_t {
    cut_after,     ///< a crash just before it is harmless, and one just after it is not
    lost,          ///< the case passes once it lands whole
    last_in_call,  ///< no fault decides, and it is the last of the call that went wrong
    failed,        ///< the case passes unless this call, which may be no write, is made to fail
  };
  Role role = Role::cut_after;
  CallStack stack{};   ///< resolved; empty if unknown
  std::string call{};  ///< the operation, or "recovery"
  /// It is lost where a sync was due: after its call returned, or after a sync of something else.
  bool lacks_sync = false;
};

/// Works out causes, by running variants of a failing case until it knows which write decides the
/// outcome. Only that write's stack is taken. A cause depends on the case alone, and not on what
/// else this has seen.
class CauseFinder {
 public:
  CauseFinder(const TestConfig& config, Isolation isolation);

  Cause cause_of(const Failure& failure);
  std::optional<DecidingWrite> deciding_write(const Failure& failure);

  std::uint64_t work() const { return runner_.work(); }
  /// How many of its variants took their process with them.
  std::uint64_t deaths() const { return deaths_; }

 private:
  /// A write of one crash's call, numbered as in a Loss; kAfterReturn for the call's last.
  struct Suspect {
    DecidingWrite::Role role;
    Scenario scenario;
    std::size_t crash;
    std::int64_t write;
    bool lacks_sync = false;
  };

  std::optional<DecidingWrite> blame_failed_call(Scenario& scenario);
  std::optional<Suspect> blame(Scenario& scenario, std::size_t crash, bool at_once);
  std::optional<Suspect> blame_loss(const Scenario& scenario, std::size_t crash);
  std::optional<Suspect> blame_cut(Scenario scenario, std::size_t crash, bool at_once);
  bool is_bystander(Scenario& scenario, std::size_t crash);
  bool adopt_if_alike(Scenario& scenario, Scenario variant);
  bool fails_alike(const Scenario& scenario) { return outcome_in(scenario) == wanted_; }
  std::optional<std::string> outcome_in(const Scenario& scenario);
  CallWrites disk_writes(const Scenario& scenario, std::size_t crash);
  LocatedWrite locate(const Suspect& suspect);
  DecidingWrite describe_suspect(const Suspect& suspect);

  std::chrono::milliseconds timeout_;
  TestConfig config_;
  Runner runner_;
  std::uint64_t deaths_ = 0;
  std::string wanted_;
  ScenarioCache<std::optional<std::string>> outcomes_;
  ScenarioCache<CallStack> stacks_;
  ScenarioCache<CallWrites> disk_writes_;
  ScenarioCache<std::vector<FailedCallSite>> failed_calls_;
};

/// With a fresh process for each execution, so that it is safe in any process.
Cause find_cause(const TestConfig& config, const Failure& failure);

}  // namespace cutpoint
