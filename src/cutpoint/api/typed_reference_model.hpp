#pragma once

#include <span>
#include <type_traits>

#include "cutpoint/api/subject_factory.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint::detail {

/// An ReferenceModel for any model class. cutpoint/api/subject.hpp says what a model provides.
template <class Model>
class TypedReferenceModel final : public ReferenceModel {
 public:
  using Op = typename Model::Op;
  using State = typename Model::State;
  using Reply = decltype(std::declval<const Model&>().apply(std::declval<State&>(),
                                                            std::declval<const Op&>()));
  using Table = std::vector<Operation<Op>>;

  static constexpr bool kNarrows = requires(const Model& model, const State& state, const Op& op) {
    model.worth_trying(state, op);
  };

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
  }

  void resume_from(const ReferenceModel& other, std::size_t allowed_index) override {
    resume_at(of(other).states_[allowed_index]);
  }

  void resume_at(const State& state) {
    states_[0] = state;
    count_ = 1;
  }

  void begin(const Call& call) override {
    const Operation<Op>& row = (*table_)[call.type];
    op_.emplace(row.make(call.arguments));
    syncs_ = row.type.syncs;
    State& next = append();
    next = before();
    if constexpr (std::is_void_v<Reply>) {
      model_->apply(next, *op_);
    } else {
      reply_ = model_->apply(next, *op_);
    }
  }

  void acknowledge() override {
    if (durability_ == Durability::on_return || syncs_) {
      std::swap(states_[0], states_[count_ - 1]);
      count_ = 1;
    } else if (!changed_state()) {
      --count_;
    }
  }

  void withdraw() override { --count_; }
  bool changed_state() const override { return !(before() == present()); }

  bool worth_trying(const Call& call) const override {
    if constexpr (kNarrows) {
      return model_->worth_trying(present(), (*table_)[call.type].make(call.arguments));
    } else {
      return true;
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

  // These speak of the operation that has been begun.
  const State& before() const { return states_[count_ - 2]; }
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
  std::optional<Op> op_;
  bool syncs_ = false;
  std::conditional_t<std::is_void_v<Reply>, bool, Reply> reply_{};
};

}  // namespace cutpoint::detail
