#pragma once

#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/subject_factory.hpp"
#include "cutpoint/storage/simulator.hpp"

namespace cutpoint::experiment {

/// How one call of a subject ended.
struct Attempt {
  enum class End : std::uint8_t {
    done,
    refused,      ///< as when the file is full
    damage,       ///< it found damage, or was stopped by it
    wrong_reply,  ///< not the model's
    failed,       ///< it left its file, looped, or threw something else
  };

  End end = End::done;
  std::string message{};

  bool done() const { return end == End::done; }
  /// An operation that returned, rightly or not, counts in the model.
  bool returned() const { return end == End::done || end == End::wrong_reply; }
};

/// A subject beside its model, on a device that may be damaged at any time. Unlike the engine it
/// goes on after a failure: nothing that the subject throws gets past it.
class Specimen {
 public:
  /// Both must outlive it.
  Specimen(const SubjectFactory& target, Simulator& simulator);
  Specimen(const Specimen&) = delete;
  Specimen& operator=(const Specimen&) = delete;
  ~Specimen() { stop(); }

  ReferenceModel& model() { return *model_; }
  const ReferenceModel& model() const { return *model_; }

  /// Drops the subject's volatile state, as a crash does. The next call constructs it anew.
  void stop();

  Attempt format();
  /// The state before the operation stays allowed until `settle`.
  Attempt begin(const Call& call);
  void settle(const Attempt& attempt);
  Attempt apply(const Call& call);

  Attempt detect();
  Attempt recover();
  /// Its message is the contents, if it is done.
  Attempt show_contents();
  /// Whether the contents can be read, and the model allows them.
  bool agrees();
  /// After `agrees` has said yes: the model goes on from those contents.
  void adopt_contents();
  /// None, if damage keeps the subject from listing them.
  std::vector<DamageSite> damage_sites();

  /// Runs any code that uses the device under the same guards.
  template <class Work>
  Attempt guard(Work work) {
    Attempt attempt;
    simulator_->allow_accesses(access_limit_);
    try {
      work();
    } catch (...) {
      attempt = explain_exception();
    }
    simulator_->allow_accesses(Simulator::kNoLimit);
    if (simulator_->has_fault()) {
      attempt = {Attempt::End::failed, simulator_->take_fault()->what()};
    }
    return attempt;
  }

 private:
  static Attempt explain_exception();
  RunningSubject& running();
  template <class Ask>
  Attempt ask(Attempt::End if_found, Ask question);

  Simulator* simulator_;
  std::int64_t access_limit_;
  std::unique_ptr<RunningSubject> subject_;
  std::unique_ptr<ReferenceModel> model_;
  bool running_ = false;
  std::optional<std::size_t> matched_;
};

}  // namespace cutpoint::experiment
