#pragma once

#include <algorithm>
#include <span>
#include <type_traits>

#include "cutpoint/api/named_call.hpp"
#include "cutpoint/api/subject_factory.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint::detail {

// As for a subject, these go by the member's name, so that a wrong signature is a compile error.
template <class Model>
concept HasPreconditions = requires {
  &Model::is_possible;
};
template <class Model>
concept HasStatesOnTheWay = requires {
  &Model::states_on_the_way;
};
template <class Model>
concept HasGenerator = requires {
  &Model::generate_operation;
};
template <class Model>
concept PacksStates = requires {
  &Model::pack_state;
};

/// A ReferenceModel for any model class. cutpoint/api/subject.hpp says what a model provides.
template <class Model>
class TypedReferenceModel final : public ReferenceModel {
 public:
  using Op = typename Model::Op;
  using State = typename Model::State;
  using Reply = decltype(std::declval<const Model&>().apply(std::declval<State&>(),
                                                            std::declval<const Op&>()));
  using Table = std::vector<Operation<Op>>;

  static constexpr bool kHasWorthTrying =
      requires(const Model& model, const State& state, const Op& op) {
    model.worth_trying(state, op);
  };
  static constexpr bool kNarrows = kHasWorthTrying || HasPreconditions<Model>;

  TypedReferenceModel(const Model& model, const Table& table, Durability durability)
      : model_(&model), table_(&table), durability_(durability), states_(1, initial()) {}

  static const TypedReferenceModel& of(const ReferenceModel& reference) {
    return static_cast<const TypedReferenceModel&>(reference);
  }

  void reset() override { resume_at(initial()); }

  void copy_from(const ReferenceModel& other) override {
    count_ = 0;
    for (const State& state : of(other).allowed()) {
      append() = state;
    }
    before_ = of(other).before_;
    in_operation_ = of(other).in_operation_;
    if (in_operation_) {
      op_.emplace((*table_)[of(other).call_.type].make(of(other).call_.arguments));
      call_ = of(other).call_;
    }
  }

  void resume_from(const ReferenceModel& other, std::size_t allowed_index) override {
    resume_at(of(other).states_[allowed_index]);
  }

  void resume_at(const State& state) {
    states_[0] = state;
    count_ = 1;
    in_operation_ = false;
  }

  void resume_at_packed(ByteView packed) override {
    if constexpr (PacksStates<Model>) {
      resume_at(model_->unpack_state(packed));
    }
  }

  void allow_also(const ReferenceModel& other) override {
    const std::size_t own = count_;
    for (const State& state : of(other).allowed()) {
      append() = state;
    }
    const std::span<State> all(states_.data(), count_);
    std::rotate(all.begin(), all.subspan(own).begin(), all.end());
    before_ += count_ - own;
  }

  bool skips_operation() const override { return skipped_; }

  void begin(const Call& call) override {
    const Operation<Op>& row = (*table_)[call.type];
    op_.emplace(row.make(call.arguments));
    call_ = call;
    in_operation_ = true;
    before_ = count_ - 1;
    skipped_ = !is_possible(*op_);
    syncs_ = row.type.syncs && !skipped_;
    if constexpr (HasStatesOnTheWay<Model>) {
      if (!skipped_) {
        for (State& state : model_->states_on_the_way(before(), *op_)) {
          append() = std::move(state);
        }
      }
    }
    State& next = append();
    next = before();
    if (skipped_) {
      return;
    }
    if constexpr (std::is_void_v<Reply>) {
      model_->apply(next, *op_);
    } else {
      reply_ = model_->apply(next, *op_);
    }
  }

  void acknowledge() override {
    in_operation_ = false;
    if (durability_ == Durability::on_return || syncs_) {
      std::swap(states_[0], states_[count_ - 1]);
      count_ = 1;
    } else if (count_ == before_ + 2 && !changed_state()) {
      --count_;
    }
  }

  void withdraw() override {
    in_operation_ = false;
    count_ = before_ + 1;
  }
  bool changed_state() const override { return !(before() == present()); }

  bool worth_trying(const Call& call) const override {
    if constexpr (kNarrows) {
      const Op op = (*table_)[call.type].make(call.arguments);
      if constexpr (kHasWorthTrying) {
        return is_possible(op) && model_->worth_trying(present(), op);
      } else {
        return is_possible(op);
      }
    } else {
      return true;
    }
  }

  std::optional<Call> generate([[maybe_unused]] std::uint64_t seed) const override {
    if constexpr (HasGenerator<Model>) {
      // Found through its argument, in cutpoint/rapidcheck.hpp, which is slow to compile.
      const NamedCall named = draw_named_call(model_->generate_operation(present()), seed);
      for (std::uint32_t type = 0; type < table_->size(); ++type) {
        if ((*table_)[type].type.name == named.name) {
          return Call{type, checked_arguments(named, (*table_)[type].type)};
        }
      }
      reject_generated(named, "the model has no such operation");
    } else {
      return std::nullopt;
    }
  }

  std::size_t allowed_count() const override { return count_; }
  std::string describe_allowed(std::size_t index) const override { return show(states_[index]); }

  std::string describe_reply() const override {
    if constexpr (std::is_void_v<Reply>) {
      return "";
    } else {
      return show(reply_);
    }
  }

  std::span<const State> allowed() const { return {states_.data(), count_}; }
  const State& present() const { return states_[count_ - 1]; }
  /// The operation that has been begun and has not returned, or null.
  const Op* unfinished() const { return in_operation_ ? &*op_ : nullptr; }

  // These speak of the operation that has been begun.
  const State& before() const { return states_[before_]; }
  bool is_skipped() const { return skipped_; }
  const Op& op() const { return *op_; }
  const auto& reply() const { return reply_; }

 private:
  State initial() const {
    if constexpr ((requires { &Model::initial; }) || (requires { model_->initial(); })) {
      return model_->initial();
    } else {
      return State{};
    }
  }

  bool is_possible([[maybe_unused]] const Op& op) const {
    if constexpr (HasPreconditions<Model>) {
      return model_->is_possible(present(), op);
    } else {
      return true;
    }
  }

  // Spent states are kept and assigned over, so that their storage is used again.
  State& append() {
    if (count_ == states_.size()) {
      states_.emplace_back();
    }
    return states_[count_++];
  }

  const Model* model_;
  const Table* table_;
  Durability durability_;
  std::vector<State> states_;
  std::size_t count_ = 1;
  std::size_t before_ = 0;
  Call call_{};
  std::optional<Op> op_;
  bool in_operation_ = false;
  bool skipped_ = false;
  bool syncs_ = false;
  std::conditional_t<std::is_void_v<Reply>, bool, Reply> reply_{};
};

}  // namespace cutpoint::detail
