// Real programs as a subject. A step is traced in a scratch directory, and its calls are then made
// on the simulated disk, where the engine cuts them as it does any subject's.

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/api/reach.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/subjects/program/boundary_model.hpp"
#include "cutpoint/subjects/program/playback.hpp"

namespace cutpoint::program {
namespace {

constexpr std::uint64_t kProgramDiskSize = std::uint64_t{1} << 40U;

class RunningProgram final : public RunningSubject {
 public:
  explicit RunningProgram(ProgramSession& session)
      : session_(&session), options_(&session.options()) {}

  void start(Device& device) override {
    device_ = &device;
    boundary_.reset();
    observe();
  }
  void stop() override {}

  void format() override {
    boundary_ = session_->start();
    fill_disk(session_->image_at(*boundary_), *device_);
  }

  void recover() override {
    if (!options_->recover.empty()) {
      const SharedRecording recording = session_->recover(*device_);
      require_success("the recovery", *recording);
      play_back(recording, *device_);
    }
  }

  Finding apply(const ReferenceModel& reference) override {
    if (!boundary_) {
      reject_test("a crash ends the script of a program, so no step can follow it");
    }
    const Call& call = BoundaryModel::of(reference).present().call;
    SharedBoundary next = session_->after(boundary_, call);
    const FailingCalls& failing = device_->failing_calls();
    for (const FailedCall& failure : failing.planned) {
      if (failing.counting && failure.step == failing.step) {
        std::vector<tracer::FailedSystemCall> failures = next->failures;
        failures.push_back(as_system_call(failure, *session_->recording_of(*next)));
        next = session_->after(boundary_, call, std::move(failures));
      }
    }
    const SharedRecording recording = session_->recording_of(*next);
    boundary_ = next;
    play_back(recording, *device_);
    if (std::ranges::any_of(recording->calls, [](const tracer::FileCall& made) {
          return made.kind == tracer::FileCallKind::write && made.system_call == 0;
        })) {
      reach("a step stored through a mapping, so the order of its stores is not known");
    }
    if (recording->left_writers) {
      reach("a step left a writer running, which was killed");
    }
    if (recording->ending == Ending::Kind::hung) {
      throw BrokenPromise("hang", "after a failed call, the step " + describe_failure(*recording));
    }
    if (!recording->succeeded()) {
      throw IoError("the step " + describe_failure(*recording));
    }
    return std::nullopt;
  }

  bool may_refuse(const ReferenceModel& /*reference*/) override { return false; }
  Finding check() override { return std::nullopt; }
  std::vector<DamageSite> damage_sites() override { return {}; }

  /// The commands that judge need the model, and so run when it is given.
  void observe() override {
    is_checked_ = false;
    shown_.reset();
    observed_.clear();
  }
  std::string describe_observed() const override { return observed_; }

  bool agrees_with_present(const ReferenceModel& reference) const override {
    const BoundaryModel& model = BoundaryModel::of(reference);
    if (boundary_ && boundary_->is_fault_free && boundary_->key == model.present().key) {
      session_->vet(*boundary_);
      return true;
    }
    run_check(model);
    if (is_at(model.present())) {
      return true;
    }
    if (boundary_ && options_->show.empty()) {
      session_->require_repeatable(model.present());
    }
    return false;
  }

  std::optional<std::size_t> match(const ReferenceModel& reference) override {
    const BoundaryModel& model = BoundaryModel::of(reference);
    run_check(model);
    for (std::size_t index = model.allowed().size(); index-- > 0;) {
      if (is_at(*model.allowed()[index])) {
        return index;
      }
    }
    if (shown_) {
      require_success("`show`", *shown_);
    }
    return std::nullopt;
  }

  void hand_over_accepted(ReferenceModel& /*next*/) const override {}

 private:
  static void require_success(std::string_view who, const tracer::Recording& recording) {
    if (recording.succeeded()) {
      return;
    }
    const std::string message = fmt::format("{} {}", who, describe_failure(recording));
    if (recording.ending == Ending::Kind::exited) {
      throw Unrecoverable(message);
    }
    throw BrokenPromise(recording.ending == Ending::Kind::hung ? "hang" : "signal", message);
  }

  void run_check(const BoundaryModel& model) const {
    if (!options_->check.empty() && !std::exchange(is_checked_, true)) {
      require_success("the check", *session_->check(*device_, model.done(), model.present()));
    }
  }

  bool is_at(Boundary& boundary) const {
    if (!options_->show.empty()) {
      if (!shown_) {
        shown_ = session_->show(*device_, boundary);
        observed_ = describe_shown(*shown_);
      }
      const tracer::Recording& usual = session_->shown_at(boundary);
      const bool is_same = shows_the_same(*shown_, usual);
      if (is_same && usual.errors.empty() && !shown_->errors.empty()) {
        reach("`show` complained after a crash and still passed; add 2>&1 to make that fail");
      }
      return is_same;
    }
    if (!options_->check.empty()) {
      return true;
    }
    const Finding missing = DiskView(*device_).first_missing(session_->image_at(boundary));
    if (missing && observed_.find(*missing) == std::string::npos) {
      observed_ += (observed_.empty() ? "" : "; ") + *missing;
    }
    return !missing;
  }

  ProgramSession* session_;
  const ProgramOptions* options_;
  Device* device_ = nullptr;
  SharedBoundary boundary_;  ///< null after a restart
  mutable bool is_checked_ = false;
  mutable SharedRecording shown_;
  mutable std::string observed_;
};

class ProgramFactory final : public SubjectFactory {
 public:
  static std::unique_ptr<SubjectFactory> make(Settings& settings) {
    return std::make_unique<ProgramFactory>(read_program_options(settings));
  }

  explicit ProgramFactory(ProgramOptions options)
      : session_(std::make_unique<ProgramSession>(std::move(options))) {
    traits_.summary = "real commands, traced in a scratch directory; see `cutpoint run`";
    traits_.storage = {
        .type = StorageType::disk, .size = kProgramDiskSize, .profile = Profile::ext4};
    const bool durable = std::all_of(vocabulary().begin(), vocabulary().end(),
                                     [](const OperationType& type) { return type.syncs; });
    traits_.durability = durable ? Durability::on_return : Durability::on_sync;
    traits_.access_limit = std::int64_t{1} << 40U;  // the tracer has limits of its own
    traits_.runs_programs = true;
    const ProgramOptions& given = session_->options();
    if (given.show.empty()) {
      traits_.hides_contents = "it needs `show`, a command that prints them";
    }
    if (durable && !given.check.empty() && given.show.empty()) {
      traits_.notes.emplace_back(
          "`durable` does nothing with a check alone: the check must look at $CUTPOINT_DONE");
    }
    if (!durable && given.check.empty() && given.show.empty() && given.setup.empty() &&
        session_->starts_empty()) {
      traits_.notes.emplace_back(
          "the directory starts empty, so no crash can lose a file that existed then: ask for more "
          "with `durable`, `show` or `check`");
    }
  }

  const Traits& traits() const override { return traits_; }
  const Vocabulary& vocabulary() const override { return session_->options().vocabulary; }
  bool has_detector() const override { return false; }
  bool has_damage_sites() const override { return false; }
  bool narrows_scripts() const override { return false; }
  bool judges_recovery() const override { return false; }

  /// Where the scripts are generated, one call of each operation stands for them.
  std::uint64_t fingerprint(std::span<const Call> fixed_calls) const override {
    std::uint64_t hash = session_->fingerprint(fixed_calls);
    for (std::uint32_t type = 0; type < vocabulary().size(); ++type) {
      if (std::none_of(fixed_calls.begin(), fixed_calls.end(),
                       [&](const Call& call) { return call.type == type; })) {
        std::vector<Call> calls(fixed_calls.begin(), fixed_calls.end());
        Call& last = calls.emplace_back(Call{type});
        std::ranges::transform(vocabulary()[type].parameters, last.arguments.begin(),
                               &Parameter::default_value);
        hash = hash * 31 + session_->fingerprint(calls);
      }
    }
    return hash;
  }

  std::unique_ptr<ReferenceModel> make_oracle() const override {
    return std::make_unique<BoundaryModel>(*session_);
  }
  std::unique_ptr<RunningSubject> make_instance() const override {
    return std::make_unique<RunningProgram>(*session_);
  }

 private:
  std::unique_ptr<ProgramSession> session_;
  Traits traits_;
};

[[maybe_unused]] const bool kProgramRegistered = register_subject("program", &ProgramFactory::make);

}  // namespace
}  // namespace cutpoint::program
