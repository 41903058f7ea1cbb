#pragma once

#include "cutpoint/judge/spec.hpp"
#include "papers/experiment/specimen.hpp"
#include "papers/experiment/survey.hpp"
#include "papers/recovery/recoverable_copy.hpp"

namespace cutpoint::shell {

using experiment::Attempt;

/// One subject on one device, and the history of what was done to it. Every write is in the
/// device's trace, so going back to a point or into the middle of an update is landing part of it
/// again. A call that throws InputError has changed nothing.
class Session final : private AccessHook {
 public:
  explicit Session(TestConfig config);

  const TestConfig& config() const { return config_; }
  const Layout& layout() const { return config_.target->traits().layout; }
  Simulator& simulator() { return simulator_; }
  experiment::Specimen& specimen() { return specimen_; }

  Attempt apply(const Call& call);
  Attempt recover();
  /// After a recovery that returned: operations may go on, from the contents if they are allowed.
  void resume(bool contents_agree);
  /// Runs code that is not the subject's own entry points. If it does not end well, what it wrote
  /// is undone. Returns whether it wrote anything.
  std::pair<Attempt, bool> run_aside(const std::function<void()>& work);

  void change_word(std::uint64_t offset, Word value);
  /// Changes up to `count` more words of the instance, and returns them.
  std::vector<Mangle> mangle(std::uint32_t count, MangleKind kind, Word range);
  const MangleTable& mangles() const { return state_.mangles; }

  /// Cuts the last operation or recovery after `cut` writes, or kAfterReturn. Returns how many it
  /// had.
  std::uint32_t crash(std::uint32_t cut, std::vector<Loss> losses);

  PointId establish();
  void restore(PointId point, AfterRestore after);
  RecoveryPoints& points() { return points_; }

  /// From here on the model says nothing of the contents.
  void abandon_model() { state_.modelled = false; }
  bool is_modelled() const { return state_.modelled; }
  void forbid_saving(std::string reason);
  /// What has been done, as the engine would do it.
  Case as_case() const;

  /// How far `step` has come. It is here so that a point restores it.
  std::size_t& steps_taken() { return state_.steps_taken; }

  /// The reads and writes of the last operation, recovery or other work, a line each.
  std::vector<std::string> describe_io();
  void keep_reads(bool keep) { keeps_reads_ = keep; }

 private:
  using Model = std::shared_ptr<const ReferenceModel>;

  /// The last call, while a crash can still cut it.
  struct LastCall {
    std::size_t first_event = 0;
    bool is_recovery = false;
    Model allowed;
    MangleTable mangles;
  };

  struct State {
    // The device is what it was at `execution_mark`, and the events from `execution_start` to
    // `events`.
    Memory::Mark execution_mark = 0;
    std::size_t execution_start = 0;
    std::size_t events = 0;
    Model model;

    std::optional<LastCall> last_call;
    Scenario scenario;
    MangleTable mangles;
    std::shared_ptr<const experiment::Survey> survey;  ///< from before the damage
    bool down = false;                                 ///< it has crashed and not recovered
    bool corrected = false;                            ///< after damage
    bool modelled = true;
    std::string why_not_saved;
    std::size_t steps_taken = 0;
  };

  struct Read {
    std::size_t events_before;
    std::uint64_t offset;
    std::uint64_t size;
  };

  void on_read(std::uint64_t offset, std::uint64_t size) override;

  template <class Work>
  Attempt watch(Work work);
  Model copy_model() const;
  void begin_execution();
  void note_present();
  void go_back();
  void note_more_history();
  void forget_overwritten_mangles();
  const experiment::Survey* survey();
  void build_crash_image(std::uint32_t cut, std::span<const Loss> losses);

  TestConfig config_;
  Simulator simulator_;
  experiment::Specimen specimen_;
  State state_;
  RecoveryPoints points_;
  RecoverableCopy<State> saved_states_{points_, state_};
  Random random_{0};

  Memory::Mark io_mark_ = 0;
  std::size_t io_start_ = 0;
  bool keeps_reads_ = false;
  std::vector<Read> reads_;
};

}  // namespace cutpoint::shell
