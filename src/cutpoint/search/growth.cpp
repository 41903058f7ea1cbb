#include "cutpoint/search/growth.hpp"

#include <bit>

namespace cutpoint {
namespace {

constexpr std::size_t kFirstLength = 40;
constexpr int kMostDoublings = 7;
/// A script stops growing once a run of it has done this much work for each call that it may have.
constexpr std::uint64_t kWorkPerAllowedCall = 1024;
constexpr std::size_t kCallsPerFaultDraw = 8;
/// The calls that follow most first crashes. With all of them, the cost would be quadratic.
constexpr std::size_t kShortTail = 24;
constexpr std::size_t kDrawsWithWholeTail = 2;
constexpr std::size_t kTrialCalls = 8;

bool states(const Spec& spec, std::string_view search_key) {
  const Value* search = spec.source.find("search");
  return search != nullptr && search->find(search_key) != nullptr;
}

/// One script, as it grows.
class GrowingScript {
 public:
  GrowingScript(const Spec& spec, std::uint64_t seed, std::size_t most_calls, Explorer& explorer)
      : spec_(&spec), drawn_(spec), random_(seed), most_calls_(most_calls), explorer_(&explorer) {}

  /// Overwrites the spec's keys until the store has reclaimed room: on flash, until it has erased
  /// as much as the device holds.
  void churn() {
    const std::uint32_t mix = random_.chance(0.5) ? 0 : any_draw();
    const double largest = random_.chance(0.5) ? 0.9 : 0;
    const Geometry& storage = spec_->rig.storage;
    const std::uint64_t enough =
        storage.type == StorageType::flash ? storage.size / storage.block_size : 2;
    ScriptEffects effects;
    do {
      CaseDraw more = draw_case(std::max(length(), kFirstLength), 0, random_);
      more.mix = mix;
      for (CallDraw& call : more.calls) {
        if (random_.chance(largest)) {
          make_largest(drawn_, mix, call);
        }
      }
      effects = extend(more);
    } while (effects.reclaims < enough && may_double(effects));
  }

  /// Adds new keys until the store refuses, and then goes on as long again with the store full.
  void fill() {
    const std::uint32_t type = filling_type();
    const double largest = random_.chance(0.75) ? 0.9 : 0;
    ScriptEffects effects;
    do {
      const std::size_t first = length();
      const std::size_t count = std::max(first, kFirstLength);
      allow_keys(first + count);
      CaseDraw more;
      while (more.calls.size() < count) {
        more.calls.push_back(filling_call(type, first + more.calls.size(), largest));
      }
      effects = extend(more);
    } while (!effects.first_refusal && may_double(effects));
    if (!effects.first_refusal || effects.fails) {
      return;
    }
    drawn_.setup.resize(std::max<std::size_t>(*effects.first_refusal, spec_->setup.size()));
    allow_keys(length() + length() / 8 + 1);
    CaseDraw more;
    while (more.calls.size() < std::max(length(), kFirstLength)) {
      more.calls.push_back(filling_call(type, any_draw(), largest));
    }
    drawn_.setup = script_of(drawn_, more);
  }

  std::optional<Failure> try_faults() {
    const std::size_t count = std::max(kFaultDraws, length() / kCallsPerFaultDraw);
    return explorer_->sample(drawn_.setup, static_cast<std::uint32_t>(spec_->setup.size()),
                             draw_case(0, count, random_).faults,
                             {.first_draw = kDrawsWithWholeTail, .calls = kShortTail});
  }

 private:
  std::size_t length() const { return drawn_.setup.size() - spec_->setup.size(); }
  std::uint32_t any_draw() { return static_cast<std::uint32_t>(random_.next()); }

  void allow_keys(std::size_t keys) {
    if (!states(*spec_, "keys")) {
      drawn_.search.keys = std::max(spec_->search.keys, static_cast<std::uint32_t>(keys));
    }
  }

  ScriptEffects extend(const CaseDraw& more) {
    const std::size_t before = length();
    drawn_.setup = script_of(drawn_, more);
    stalled_ = length() == before;
    return explorer_->effects_of(drawn_.setup, static_cast<std::uint32_t>(spec_->setup.size()));
  }

  bool may_double(const ScriptEffects& effects) const {
    // Contents are compared along the way, at a cost that device accesses need not show.
    const std::uint64_t work = effects.work + length() * drawn_.search.keys / 2;
    return !effects.fails && !stalled_ && 2 * length() <= most_calls_ &&
           work < kWorkPerAllowedCall * most_calls_;
  }

  /// One call in eight is any call, so that there are syncs and deletions too.
  CallDraw filling_call(std::uint32_t type, std::size_t key, double largest) {
    CallDraw call = draw_call(random_);
    if (random_.below(8) == 0) {
      return call;
    }
    call.type = draw_of_type(drawn_, type);
    if (random_.chance(largest)) {
      make_largest(drawn_, 0, call);
    }
    const std::vector<Parameter>& parameters = spec_->rig.target->vocabulary()[type].parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i) {
      call.arguments[i] =
          parameters[i].is_key ? static_cast<std::uint32_t>(key) : call.arguments[i];
    }
    return call;
  }

  /// The operation that writes most when it is repeated on new keys; of equals, the most frequent.
  std::uint32_t filling_type() {
    const Vocabulary& vocabulary = spec_->rig.target->vocabulary();
    std::pair<std::uint64_t, unsigned> best{};
    std::uint32_t best_type = 0;
    for (std::uint32_t type = 0; type < vocabulary.size(); ++type) {
      if (!spec_->search.generates(type) || vocabulary[type].weight == 0) {
        continue;
      }
      CaseDraw trial;
      while (trial.calls.size() < kTrialCalls) {
        trial.calls.push_back(filling_call(type, trial.calls.size(), 1));
      }
      const ScriptEffects effects = explorer_->effects_of(
          script_of(*spec_, trial), static_cast<std::uint32_t>(spec_->setup.size()));
      if (effects.fails) {
        extend(trial);  // it becomes the start of the script, so that its failure is reported
        return type;
      }
      if (const std::pair score{effects.bytes_written, vocabulary[type].weight}; score > best) {
        best = score;
        best_type = type;
      }
    }
    return best_type;
  }

  const Spec* spec_;
  Spec drawn_;  ///< its setup is the script so far, which later calls are drawn to follow
  Random random_;
  std::size_t most_calls_;
  Explorer* explorer_;
  bool stalled_ = false;
};

}  // namespace

bool grows_scripts(const Spec& spec) {
  const StorageType storage = spec.rig.storage.type;
  // A program may have made the spec itself, or set its bounds after reading it.
  const bool as_read = spec.source.type() == Value::Type::object &&
                       spec.search.max_ops == kRandomOps &&
                       (states(spec, "keys") || spec.search.keys == kRandomKeys);
  return (storage == StorageType::disk || storage == StorageType::flash) && as_read &&
         !spec.script && !states(spec, "max_ops");
}

std::optional<Failure> explore_grown(const Spec& spec, std::uint64_t seed, std::uint64_t number,
                                     Explorer& explorer) {
  const bool fills = number % 2 == 1;
  const int doublings = std::min(std::countr_one(number / 2), kMostDoublings);
  GrowingScript script(spec, Random(seed).next() ^ Random(~number).next(),
                       (fills ? 2 : 4) * kFirstLength << doublings, explorer);
  if (fills) {
    script.fill();
  } else {
    script.churn();
  }
  return script.try_faults();
}

}  // namespace cutpoint
