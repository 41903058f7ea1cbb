#pragma once

#include <functional>

#include "cutpoint/judge/result.hpp"

namespace cutpoint::campaign {

/// A failure, as a campaign keeps it: one for each target and signature, or cause.
struct Find {
  std::string signature{};
  std::string message{};
  bool expected = false;
  std::string reproducer{};  ///< the contents of the file that shows it again
  std::string report{};      ///< for people; made when it is minimized
  Cause cause{};
  bool known = false;
};

/// Runs a target's inputs in this process, one after another.
class Tester {
 public:
  virtual ~Tester() = default;
  /// The signature of the input's failure, or its cause if the target goes by causes; or "".
  virtual std::string test(ByteView input) = 0;
  virtual Tally take_tally() = 0;
};

/// What a few trial cases show before any fuzzing.
struct TargetSurvey {
  bool needs_isolation = false;
  std::optional<Find> find{};
};

/// One thing to fuzz. Only a Tester runs the code under test in the calling process.
class FuzzTarget {
 public:
  struct Facts {
    std::string name;
    std::string id;  ///< names its files; another spec has another
    std::string file_ending;
    std::string replay_command;  ///< the command that takes its reproducers
    std::size_t longest_input = 0;
    std::chrono::milliseconds timeout = kDefaultTimeout;
    Expectation expect{};
    bool by_cause = false;  ///< failures are told apart by their causes, and not their signatures
  };

  explicit FuzzTarget(Facts facts) : facts_(std::move(facts)) {}
  virtual ~FuzzTarget() = default;

  const Facts& facts() const { return facts_; }

  virtual std::vector<Bytes> seeds() const = 0;
  /// As Callbacks::mutate.
  virtual Bytes mutate(ByteView input, ByteView other, std::uint32_t seed) const = 0;
  virtual std::unique_ptr<Tester> make_tester(bool isolated) const = 0;

  /// Throws InputError if an isolated Tester could not be trusted.
  virtual void check_can_be_isolated() const {}

  virtual TargetSurvey survey() const { return {}; }
  /// The failure that the input gives in fresh processes.
  virtual std::optional<Find> reproduce(ByteView input) const = 0;
  /// Nothing if the reproducer no longer fails. `before_report` is called ahead of the last run.
  virtual std::optional<Find> minimize(const std::string& reproducer, bool isolated,
                                       const std::function<void()>& before_report) const = 0;

  /// What this much checking shows, if it met no failure.
  virtual Result conclude(const Tally& tally) const = 0;

 private:
  Facts facts_;
};

using FuzzTargets = std::vector<std::unique_ptr<FuzzTarget>>;

/// A bound that a spec states may be part of its claim, as with a tree that never splits.
enum class Widen : std::uint8_t { defaults, stated_too };

/// Raises an exhaustive spec's bounds, within which `check` has already tried everything.
Spec widened(Spec spec, Widen which);

/// Starts from the scripts of those `seeds` that have the spec's type of subject.
std::unique_ptr<FuzzTarget> make_spec_target(Spec spec, std::span<const Reproducer> seeds);
std::unique_ptr<FuzzTarget> make_spec_target(Spec spec, std::span<const Reproducer> seeds,
                                             FailurePolicy policy);

enum class FuzzedReader : std::uint8_t { spec, reproducer };

/// Any bytes must be read, or refused with an InputError. `seeds` are the contents of files.
std::unique_ptr<FuzzTarget> make_reader_target(FuzzedReader reader,
                                               const std::vector<std::string>& seeds);

}  // namespace cutpoint::campaign
