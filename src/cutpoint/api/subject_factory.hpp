#pragma once

#include <memory>
#include <optional>

#include "cutpoint/api/layout.hpp"
#include "cutpoint/api/operation.hpp"
#include "cutpoint/api/settings.hpp"
#include "cutpoint/storage/device.hpp"

/// Subjects and models as the engine sees them, with their types erased. `CUTPOINT_SUBJECT`
/// implements all of this from plain classes: see cutpoint/api/subject.hpp.
namespace cutpoint {

enum class Durability : std::uint8_t {
  on_return,  ///< A crash leaves the state before or after the operation that it cuts.
  on_sync,    ///< A crash may leave any state since the last operation that syncs.
};

/// What a subject says about itself.
struct Traits {
  std::string summary{};               ///< one line for `cutpoint list`
  Geometry storage{};                  ///< its default device
  std::vector<StorageType> also_on{};  ///< other storage types that it can use
  Durability durability = Durability::on_return;
  /// It keeps state that restoring its static data does not undo, so each start needs a fresh
  /// process.
  bool global_state = false;
  Layout layout{};
  /// Device accesses in one call after which it is taken to be in an endless loop.
  std::int64_t access_limit = 20'000'000;
  /// It runs real programs. Its `format` is never cut, a crash ends the script, and each start is
  /// slow.
  bool runs_programs = false;
  std::vector<std::string> notes{};  ///< what each of its results should say
  /// If it is judged without a look at its contents: what the user must add for one.
  std::string hides_contents{};
};

/// What is wrong, in a few words, or nothing.
using Finding = std::optional<std::string>;

/// The reference model, and the states that a crash may leave: oldest first, the present one last.
class ReferenceModel {
 public:
  virtual ~ReferenceModel() = default;

  virtual void reset() = 0;
  virtual void copy_from(const ReferenceModel& other) = 0;
  /// Goes on from one of the states that `other` allows.
  virtual void resume_from(const ReferenceModel& other, std::size_t allowed_index) = 0;

  /// Applies the operation. The state before it stays allowed until `acknowledge`.
  virtual void begin(const Call& call) = 0;
  virtual void acknowledge() = 0;
  /// Takes back the operation that was begun.
  virtual void withdraw() = 0;

  virtual bool changed_state() const = 0;
  virtual bool worth_trying(const Call& call) const = 0;
  virtual std::size_t allowed_count() const = 0;
  virtual std::string describe_allowed(std::size_t index) const = 0;
  /// To the last operation that was begun; empty if the model gives none.
  virtual std::string describe_reply() const = 0;

  /// Goes on from a state that `RunningSubject::pack_accepted` gave.
  virtual void resume_at_packed(ByteView /*packed*/) {}
  /// The next operation from the model's own generator, if it has one.
  virtual std::optional<Call> generate(std::uint64_t /*seed*/) const { return std::nullopt; }

  /// Allows the states that `other` allows too, as older than its own.
  virtual void allow_also(const ReferenceModel& /*other*/) {}
  /// Whether the operation that was begun cannot be made in that state, and so is left out.
  virtual bool skips_operation() const { return false; }

  std::string describe_present() const { return describe_allowed(allowed_count() - 1); }
};

/// One subject, started and stopped many times. Its calls throw whatever the subject throws.
class RunningSubject {
 public:
  /// From `match`: the model's own `after_recovery` accepted the contents.
  static constexpr std::size_t kAccepted = ~std::size_t{0};

  virtual ~RunningSubject() = default;

  /// Constructs the subject anew.
  virtual void start(Device& device) = 0;
  virtual void stop() = 0;

  virtual void format() = 0;
  virtual void recover() = 0;
  /// Applies the operation that `reference` has begun, and compares the replies.
  virtual Finding apply(const ReferenceModel& reference) = 0;
  virtual bool may_refuse(const ReferenceModel& reference) = 0;

  /// Runs the subject's detector, if it has one.
  virtual Finding check() = 0;
  virtual std::vector<DamageSite> damage_sites() = 0;

  /// Asks the subject for its contents, which the calls below then speak of.
  virtual void observe() = 0;
  virtual std::string describe_observed() const = 0;
  virtual bool agrees_with_present(const ReferenceModel& reference) const = 0;
  /// The newest allowed state that the contents equal. Throws BrokenPromise for a model that
  /// judges.
  virtual std::optional<std::size_t> match(const ReferenceModel& reference) = 0;
  /// Makes `next` go on from the state that `match` gave kAccepted for.
  virtual void hand_over_accepted(ReferenceModel& next) const = 0;
  /// That state for another process, if the factory `packs_states`.
  virtual Bytes pack_accepted() const { return {}; }
};

/// A subject with its settings chosen, and its model. Instances and models must not outlive it.
class SubjectFactory {
 public:
  virtual ~SubjectFactory() = default;

  virtual const Traits& traits() const = 0;
  virtual const Vocabulary& vocabulary() const = 0;
  virtual bool has_detector() const = 0;
  virtual bool has_damage_sites() const = 0;
  /// Whether the model narrows generated scripts with `worth_trying`.
  virtual bool narrows_scripts() const = 0;
  /// Whether the model has an `after_recovery`.
  virtual bool judges_recovery() const = 0;
  virtual bool packs_states() const { return false; }
  virtual bool generates_calls() const { return false; }
  /// For a subject that lies outside this program: a hash of how it behaves on these calls.
  /// Progress that was saved with another is not resumed.
  virtual std::uint64_t fingerprint(std::span<const Call> /*fixed_calls*/) const { return 0; }
  /// Whether a state that the model accepts after a crash cannot cross between processes.
  bool needs_one_process() const { return judges_recovery() && !packs_states(); }

  virtual std::unique_ptr<ReferenceModel> make_oracle() const = 0;
  virtual std::unique_ptr<RunningSubject> make_instance() const = 0;
};

using SubjectLoader = std::unique_ptr<SubjectFactory> (*)(Settings& settings);

/// Returns true, so that it can initialize a static.
bool register_subject(const char* name, SubjectLoader factory);

/// Sorted.
std::vector<std::string_view> subject_names();

/// Makes the target that an object with `type` and settings describes. Throws InputError.
std::shared_ptr<const SubjectFactory> load_subject(const Value& subject,
                                                   std::vector<SettingInfo>* listing = nullptr);

}  // namespace cutpoint
