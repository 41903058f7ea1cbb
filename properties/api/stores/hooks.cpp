// Subjects in C++ for a model's optional members, the clock, and globals that own heap memory.

#include <vector>

#include "cutpoint/rapidcheck.hpp"

namespace cutpoint::stores {
namespace {

/// A number that goes up by one or two.
struct CounterModel {
  struct Op {
    Word step;
  };
  using State = Word;

  static std::vector<Operation<Op>> operations() {
    return {{{"add", {Parameter::number("step", 1, 1'000'000, {1, 2})}},
             [](const Arguments& given) { return Op{static_cast<Word>(given[0])}; }}};
  }
  static void apply(State& count, const Op& op) { count += op.step; }
};

/// Keeps the number in one word, and so is correct.
template <class ItsModel>
class Counter {
 public:
  using Model = ItsModel;

  explicit Counter(Device& device) : device_(&device) {}

  void format() {}
  void recover() {}
  void apply(const CounterModel::Op& op) { set(contents() + op.step); }
  Word contents() const { return device_->read_word(0); }

 protected:
  void set(Word count) { device_->write_word(0, count); }

 private:
  Device* device_;
};

/// Adds 1 first, or with `kFirst` 3 goes too far, and then writes the sum.
template <class Model, Word kFirst>
struct Stepper : Counter<Model> {
  using Counter<Model>::Counter;

  void apply(const CounterModel::Op& op) {
    const Word before = this->contents();
    this->set(before + kFirst);
    this->set(before + op.step);
  }
};

struct AllowsOneOnTheWay : CounterModel {
  static std::vector<State> states_on_the_way(const State& before, const Op& /*op*/) {
    return {before + 1};
  }
};

/// The same promise, made by judging with the operation that was cut.
struct JudgesByTheCut : CounterModel {
  static std::optional<State> after_recovery(std::span<const State> allowed, const State& contents,
                                             const Op* cut) {
    const Word least = allowed.back() - (cut != nullptr ? cut->step : 0);
    return contents >= least && contents <= allowed.back() ? std::optional(contents) : std::nullopt;
  }
};

struct StopsAtThree : CounterModel {
  static bool is_possible(const State& count, const Op& op) { return count + op.step <= 3; }
};

template <class Model>
struct BreaksPastThree : Counter<Model> {
  using Counter<Model>::Counter;

  void apply(const CounterModel::Op& op) { this->set((this->contents() + op.step) % 4); }
};

/// Each unit takes a quarter of the device.
struct TakesRoom : CounterModel {
  static Occupancy occupancy(const State& count) { return {.entries = count}; }
};

template <bool kNeverFill>
struct BreaksWhenFull : BreaksPastThree<TakesRoom> {
  using BreaksPastThree::BreaksPastThree;

  static constexpr Fullness may_refuse_above{
      .share = 0.75, .entry_overhead = 1U << 18U, .never_fill = kNeverFill};
};

constexpr Word kRareStep = 777'777;

struct GeneratesTheRareStep : CounterModel {
  static rc::Gen<NamedCall> generate_operation(const State& count) {
    return call_with("add", rc::gen::element<Word>(1, count == 2 ? kRareStep : 2));
  }
};

template <class Model>
struct BreaksAtTheRareStep : Counter<Model> {
  using Counter<Model>::Counter;

  void apply(const CounterModel::Op& op) {
    Counter<Model>::apply({op.step == kRareStep ? 0 : op.step});
  }
};

/// Forgets its count when the clock reaches `kMinutes`.
template <int kMinutes>
struct Expires : Counter<CounterModel> {
  using Counter::Counter;

  void apply(const Model::Op& op) {
    if (now() >= std::chrono::minutes(kMinutes)) {
      set(0);
    }
    Counter::apply(op);
  }
};

Word plain_cache = 0;
thread_local Word thread_cache = 0;
std::vector<Word> growing_cache;
std::vector<Word> cache_made_before_main(1);

Word& in_a_global() { return plain_cache; }
Word& in_a_thread_local() { return thread_cache; }
Word& in_a_block_made_before_main() { return cache_made_before_main[0]; }
Word& in_a_new_block() {
  growing_cache.resize(1);
  return growing_cache[0];
}

/// Its bug shows only in an operation after a crash, and only for a count that trial cases miss.
template <Word& (*kCache)(), bool kReloads>
struct Cached : Counter<CounterModel> {
  using Counter::Counter;

  void format() { kCache() = 0; }
  void recover() {
    if (kReloads || contents() != 3) {
      kCache() = contents();
    }
  }
  void apply(const Model::Op& op) { set(kCache() += op.step); }
};

CUTPOINT_SUBJECT("stepper", Stepper<CounterModel, 1>);
CUTPOINT_SUBJECT("stepper-on-the-way", Stepper<AllowsOneOnTheWay, 1>);
CUTPOINT_SUBJECT("stepper-off-the-way", Stepper<AllowsOneOnTheWay, 3>);
CUTPOINT_SUBJECT("stepper-within-the-cut", Stepper<JudgesByTheCut, 1>);
CUTPOINT_SUBJECT("stepper-past-the-cut", Stepper<JudgesByTheCut, 3>);
CUTPOINT_SUBJECT("breaks-past-three", BreaksPastThree<CounterModel>);
CUTPOINT_SUBJECT("kept-to-three", BreaksPastThree<StopsAtThree>);
CUTPOINT_SUBJECT("breaks-when-full", BreaksWhenFull<false>);
CUTPOINT_SUBJECT("never-filled", BreaksWhenFull<true>);
CUTPOINT_SUBJECT("rare-step", BreaksAtTheRareStep<CounterModel>);
CUTPOINT_SUBJECT("rare-step-generated", BreaksAtTheRareStep<GeneratesTheRareStep>);
CUTPOINT_SUBJECT("generated", Counter<GeneratesTheRareStep>);
CUTPOINT_SUBJECT("expires-at-minute-3", Expires<3>);
CUTPOINT_SUBJECT("expires-at-minute-4", Expires<4>);
CUTPOINT_SUBJECT("global", Cached<in_a_global, true>);
CUTPOINT_SUBJECT("thread-local", Cached<in_a_thread_local, true>);
CUTPOINT_SUBJECT("new-block", Cached<in_a_new_block, true>);
CUTPOINT_SUBJECT("old-block", Cached<in_a_block_made_before_main, true>);
CUTPOINT_SUBJECT("stale-global", Cached<in_a_global, false>);
CUTPOINT_SUBJECT("stale-thread-local", Cached<in_a_thread_local, false>);
CUTPOINT_SUBJECT("stale-new-block", Cached<in_a_new_block, false>);
CUTPOINT_SUBJECT("stale-old-block", Cached<in_a_block_made_before_main, false>);

}  // namespace
}  // namespace cutpoint::stores
