#pragma once

/// Turns a plain class into a subject: `CUTPOINT_SUBJECT("name", Class);`.
///
/// A subject has
///     using Model = ...;
///     Class(Device&);                 or (Disk), or (Flash); then `const Options&` if it has them
///     void format();                  starts empty, on a blank device
///     Reply apply(const Model::Op&);  returns what the model's `apply` does, which may be void
///     void recover();                 throws Unrecoverable if it cannot
///     Model::State contents();        or `void contents(State& out)`, which can reuse storage
/// and may have
///     struct Options;  static Options configure(Settings&);
///     static Traits traits();         or (const Options&)
///     static Model model();           or (const Options&)
///     Finding check();                its detector; works without `recover`, and writes nothing
///     std::vector<DamageSite> damage_sites();
///     bool may_refuse(const State& before, const Op&);   without it, Refused is a failure
///     static constexpr Fullness may_refuse_above{...};   in its place, by the model's occupancy
///
/// A model has
///     struct Op;  using State = ...;  State is copyable, and has ==
///     std::vector<Operation<Op>> operations() const;
///     Reply apply(State&, const Op&) const;              for any operation in any state
/// and may have
///     State initial() const;
///     bool worth_trying(const State&, const Op&) const;  narrows the generated scripts
///     bool agrees(const State& model, const State& contents) const;   in place of ==
///     bool is_possible(const State&, const Op&) const;   if not, neither is given the operation
///     std::vector<State> states_on_the_way(const State& before, const Op&) const;
///     Occupancy occupancy(const State&) const;
///     static constexpr Durability required_durability;   in place of the subject's
///     rc::Gen<NamedCall> generate_operation(const State&) const;      see cutpoint/rapidcheck.hpp
///     std::optional<State> after_recovery(std::span<const State> allowed, const State& contents,
///                                         const Op* cut) const;
///     Bytes pack_state(const State&) const;  State unpack_state(ByteView) const;
/// `after_recovery` is for a recovery that promises less than one of the allowed states. `cut` is
/// the operation that had not returned, or null, and may be left out. It returns the state to go on
/// from; or nothing, or throws BrokenPromise. Packing lets that state cross between processes. Any
/// of a model's functions may be static.

#include "cutpoint/api/clock.hpp"
#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/escapable.hpp"
#include "cutpoint/api/fullness.hpp"
#include "cutpoint/api/reach.hpp"
#include "cutpoint/api/typed_reference_model.hpp"

namespace cutpoint::detail {

struct NoOptions {};

template <class S>
auto read_options(Settings& settings) {
  if constexpr (requires { typename S::Options; }) {
    return S::configure(settings);
  } else {
    static_assert(
        !requires { &S::configure; }, "`configure` needs a type named Options");
    return NoOptions{};
  }
}

template <class S>
using OptionsOf = decltype(read_options<S>(std::declval<Settings&>()));

// These go by the member's name, so that a wrong signature is a compile error and not a check that
// is silently left out. An overloaded name has no address, so the call is tried too.
template <class S>
concept HasDetector = (requires { &S::check; }) || (requires(S & subject) { subject.check(); });
template <class S>
concept HasDamageSites = requires {
  &S::damage_sites;
};
template <class S>
concept HasRefusals = requires {
  &S::may_refuse;
};
template <class S>
concept HasFullness = requires {
  &S::may_refuse_above;
};
template <class S>
concept HasTraits = requires {
  &S::traits;
};
template <class Model>
concept JudgesRecovery = requires {
  &Model::after_recovery;
};

/// Whether the device is past `limit` before the operation, or would be after it.
template <class Model>
bool is_past(const Fullness& limit, const Geometry& device, const Model& model,
             typename Model::State state, const typename Model::Op& op) {
  const Occupancy before = model.occupancy(state);
  model.apply(state, op);
  return limit.is_exceeded(before, device) || limit.is_exceeded(model.occupancy(state), device);
}

template <class S>
class TypedRunningSubject final : public RunningSubject {
  using Model = typename S::Model;
  using State = typename Model::State;
  using TypedModel = TypedReferenceModel<Model>;

 public:
  TypedRunningSubject(const OptionsOf<S>& options, const Model& model)
      : options_(&options), model_(&model) {}

  void start(Device& device) override {
    geometry_ = &device.geometry();
    on_flash_ = geometry_->type == StorageType::flash;
    enter([&] {
      if constexpr (std::is_same_v<OptionsOf<S>, NoOptions>) {
        subject_.emplace(device);
      } else {
        subject_.emplace(device, *options_);
      }
    });
  }

  void stop() override { subject_.reset(); }
  void format() override {
    enter([&] { subject_->format(); });
  }
  void recover() override {
    enter([&] { subject_->recover(); });
  }

  Finding apply(const ReferenceModel& reference) override {
    const TypedModel& typed = TypedModel::of(reference);
    Finding finding;
    if (HasPreconditions<Model> && typed.is_skipped()) {
      return finding;
    }
    if (is_never_filled() && may_refuse(reference)) {
      throw Refused("`never_fill` keeps the store below its share of the device");
    }
    enter([&] {
      if constexpr (std::is_void_v<typename TypedModel::Reply>) {
        subject_->apply(typed.op());
      } else {
        const typename TypedModel::Reply reply = subject_->apply(typed.op());
        if (!(reply == typed.reply())) {
          finding = "replied " + show(reply) + " where the model replied " + show(typed.reply());
        }
      }
    });
    return finding;
  }

  bool may_refuse(const ReferenceModel& reference) override {
    static_assert(!HasRefusals<S> || !HasFullness<S>, "give `may_refuse` or `may_refuse_above`");
    [[maybe_unused]] const TypedModel& typed = TypedModel::of(reference);
    if constexpr (HasRefusals<S>) {
      return subject_->may_refuse(typed.before(), typed.op());
    } else if constexpr (HasFullness<S>) {
      return is_past(S::may_refuse_above, *geometry_, *model_, typed.before(), typed.op());
    } else {
      return false;
    }
  }

  Finding check() override {
    Finding finding;
    if constexpr (HasDetector<S>) {
      enter([&] { finding = subject_->check(); });
    }
    return finding;
  }

  std::vector<DamageSite> damage_sites() override {
    if constexpr (HasDamageSites<S>) {
      return subject_->damage_sites();
    } else {
      return {};
    }
  }

  void observe() override {
    if constexpr (requires { subject_->contents(observed_); }) {
      // Emptied first: what the last state left here must not pass for this one's contents.
      observed_ = blank_;
      enter([&] { subject_->contents(observed_); });
    } else {
      enter([&] { observed_ = subject_->contents(); });
    }
  }

  std::string describe_observed() const override { return show(observed_); }

  bool agrees_with_present(const ReferenceModel& reference) const override {
    return agrees(TypedModel::of(reference).present());
  }

  std::optional<std::size_t> match(const ReferenceModel& reference) override {
    const std::span<const State> allowed = TypedModel::of(reference).allowed();
    if constexpr (requires { model_->after_recovery(allowed, observed_, nullptr); }) {
      std::optional<State> accepted =
          model_->after_recovery(allowed, observed_, TypedModel::of(reference).unfinished());
      if (!accepted) {
        return std::nullopt;
      }
      for (std::size_t index = allowed.size(); index-- > 0;) {
        if (allowed[index] == *accepted) {
          return index;
        }
      }
      accepted_ = std::move(*accepted);
      return kAccepted;
    } else if constexpr (JudgesRecovery<Model>) {
      accepted_ = model_->after_recovery(allowed, observed_);
      return kAccepted;
    } else {
      for (std::size_t index = allowed.size(); index-- > 0;) {
        if (agrees(allowed[index])) {
          return index;
        }
      }
      return std::nullopt;
    }
  }

  void hand_over_accepted(ReferenceModel& next) const override {
    static_cast<TypedModel&>(next).resume_at(accepted_);
  }

  Bytes pack_accepted() const override {
    if constexpr (PacksStates<Model>) {
      return model_->pack_state(accepted_);
    } else {
      return {};
    }
  }

 private:
  /// On flash, `Flash::status_of` may leave the call without unwinding it.
  template <class Call>
  void enter(const Call& call) const {
    if (!on_flash_) {
      call();
    } else if (!runs_to_its_end(call)) {
      throw_after_escape();
    }
  }

  bool is_never_filled() const {
    if constexpr (HasFullness<S>) {
      return S::may_refuse_above.never_fill;
    } else if constexpr (requires { subject_->fullness_from_c(); }) {
      return subject_->fullness_from_c().never_fill;
    } else {
      return false;
    }
  }

  bool agrees(const State& state) const {
    if constexpr ((requires { &Model::agrees; }) || (requires { model_->agrees(state, state); })) {
      return model_->agrees(state, observed_);
    } else {
      return state == observed_;
    }
  }

  const OptionsOf<S>* options_;
  const Model* model_;
  std::optional<S> subject_;
  const Geometry* geometry_ = nullptr;
  bool on_flash_ = false;
  State blank_{};
  State observed_{};
  State accepted_{};
};

template <class S>
class TypedSubjectFactory : public SubjectFactory {
  using Model = typename S::Model;

 public:
  static std::unique_ptr<SubjectFactory> make(Settings& settings) {
    return std::make_unique<TypedSubjectFactory>(settings);
  }

  explicit TypedSubjectFactory(Settings& settings)
      : options_(read_options<S>(settings)),
        traits_(read_traits()),
        model_(read_model()),
        table_(model_.operations()) {
    for (const auto& row : table_) {
      vocabulary_.push_back(row.type);
    }
    if constexpr (requires { Model::required_durability; }) {
      traits_.durability = Model::required_durability;
    }
    if constexpr (HasGenerator<Model>) {
      try_generator();
    }
  }

  const Traits& traits() const override { return traits_; }
  const Vocabulary& vocabulary() const override { return vocabulary_; }
  bool has_detector() const override { return HasDetector<S>; }
  bool has_damage_sites() const override { return HasDamageSites<S>; }
  bool narrows_scripts() const override { return TypedReferenceModel<Model>::kNarrows; }
  bool judges_recovery() const override { return JudgesRecovery<Model>; }
  bool packs_states() const override { return PacksStates<Model>; }
  bool generates_calls() const override { return HasGenerator<Model>; }

  std::unique_ptr<ReferenceModel> make_oracle() const override {
    return std::make_unique<TypedReferenceModel<Model>>(model_, table_, traits_.durability);
  }
  std::unique_ptr<RunningSubject> make_instance() const override {
    return std::make_unique<TypedRunningSubject<S>>(options_, model_);
  }

 protected:
  const OptionsOf<S>& options() const { return options_; }

 private:
  /// So that a generator's mistake is, as a rule, reported before any search.
  void try_generator() const {
    constexpr std::uint64_t kDraws = 64;
    TypedReferenceModel<Model> model(model_, table_, Durability::on_return);
    for (std::uint64_t seed = 0; seed < kDraws; ++seed) {
      model.begin(model.generate(seed).value());
      model.acknowledge();
    }
  }

  Traits read_traits() const {
    if constexpr (requires { S::traits(options_); }) {
      return S::traits(options_);
    } else if constexpr (HasTraits<S>) {
      return S::traits();
    } else {
      return {.also_on = {StorageType::external, StorageType::disk, StorageType::flash}};
    }
  }

  Model read_model() const {
    if constexpr (requires { S::model(options_); }) {
      return S::model(options_);
    } else if constexpr (requires { &S::model; }) {
      return S::model();
    } else {
      return Model{};
    }
  }

  OptionsOf<S> options_;
  Traits traits_;
  Model model_;
  typename TypedReferenceModel<Model>::Table table_;
  Vocabulary vocabulary_;
};

}  // namespace cutpoint::detail

#define CUTPOINT_JOIN_EXPANDED(a, b) a##b
#define CUTPOINT_JOIN(a, b) CUTPOINT_JOIN_EXPANDED(a, b)

#define CUTPOINT_SUBJECT(name, ...)                                            \
  [[maybe_unused]] static const bool CUTPOINT_JOIN(kRegistered, __COUNTER__) = \
      ::cutpoint::register_subject(name,                                       \
                                   &::cutpoint::detail::TypedSubjectFactory<__VA_ARGS__>::make)
