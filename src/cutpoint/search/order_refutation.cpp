#include "cutpoint/search/order_refutation.hpp"

#include <algorithm>
#include <bitset>

#include "cutpoint/crash/pending_writes.hpp"

namespace cutpoint {
namespace {

constexpr std::size_t kMostWrites = 128;
constexpr std::uint64_t kMostWordsSpanned = 1U << 20U;
constexpr std::size_t kMostDecisions = 1U << 23U;

using WriteSet = std::bitset<kMostWrites>;

/// The images in which, of the writes in `known`, just those in `landed` have landed.
struct ImageFamily {
  WriteSet known;
  WriteSet landed;

  ImageFamily with(std::size_t write, bool lands) const {
    ImageFamily narrower = *this;
    narrower.known[write] = true;
    narrower.landed[write] = lands;
    return narrower;
  }
};

/// Lists the writes whose bytes a recovery reads before it has written over them.
class WriteWatch final : public AccessHook {
 public:
  WriteWatch(std::uint64_t first_word, std::uint64_t end_word)
      : first_word_(first_word), words_(end_word - first_word) {}

  void add(const Event& event, std::uint8_t write) {
    for (WatchedWord& word : touched_by(event.offset, event.size)) {
      word.writes.push_back(write);
    }
  }

  void restart() {
    ++run_;
    read_.clear();
  }
  /// In the order of reading, and perhaps more than once.
  std::span<const std::uint8_t> read() const { return read_; }

  void on_read(std::uint64_t offset, std::uint64_t size) override {
    for (WatchedWord& word : touched_by(offset, size)) {
      if (std::exchange(word.settled_in, run_) != run_) {
        read_.insert(read_.end(), word.writes.begin(), word.writes.end());
      }
    }
  }
  void after_write(std::uint64_t offset, ByteView data) override {
    if (offset % kWordSize == 0) {
      for (WatchedWord& word : touched_by(offset, data.size() - data.size() % kWordSize)) {
        word.settled_in = run_;
      }
    }
  }
  bool prefers_writes_to_reads() const override { return true; }

 private:
  struct WatchedWord {
    std::vector<std::uint8_t> writes;
    std::uint64_t settled_in = 0;  ///< the last run that read it or wrote over it
  };

  std::span<WatchedWord> touched_by(std::uint64_t offset, std::uint64_t size) {
    const auto index_of = [this](std::uint64_t word) {
      return std::clamp(word, first_word_, first_word_ + words_.size()) - first_word_;
    };
    const std::uint64_t begin = index_of(offset / kWordSize);
    const std::uint64_t end = index_of((offset + size + kWordSize - 1) / kWordSize);
    return std::span(words_).subspan(begin, end - begin);
  }

  std::uint64_t first_word_;
  std::vector<WatchedWord> words_;
  std::uint64_t run_ = 0;
  std::vector<std::uint8_t> read_;
};

class Refutation {
 public:
  Refutation(Simulator& simulator, std::span<const std::size_t> writes, WriteWatch& watch,
             const Survives& survives)
      : simulator_(&simulator), writes_(writes), watch_(&watch), survives_(&survives), tree_(1) {}

  bool succeeds() {
    ImageFamily first;
    first.known.set();
    bool go_on = reach(0, {}, first);
    while (go_on && !reached_.empty()) {
      const ImageFamily family = reached_.back();
      reached_.pop_back();
      go_on = family.known != family.landed;  // or the last image is in it
      for (std::size_t write = writes_.size(); go_on && write-- > 0;) {
        if (family.known[write] && !family.landed[write]) {
          go_on = reach(0, {}, family.with(write, true));
        }
      }
    }
    return go_on;
  }

 private:
  /// A node of the tree of all recoveries, which branches on each write as it is first read.
  struct Decision {
    enum class State : std::uint8_t { not_run, branches, survives, spent };

    State state = State::not_run;  ///< `spent`: all below it has failed, or has been reached
    std::uint8_t write = 0;
    std::uint32_t without = 0;  ///< the next node if the write has not landed; the other follows it
  };

  /// Adds to `reached_` each surviving family below `node` that meets `wanted`. False gives up.
  bool reach(std::uint32_t node, const ImageFamily& path, const ImageFamily& wanted) {
    using State = Decision::State;
    if (tree_[node].state == State::not_run && !grow(node, path, wanted)) {
      return false;
    }
    const Decision decision = tree_[node];
    if (decision.state == State::survives) {
      reached_.push_back(path);
      tree_[node].state = State::spent;
    }
    if (decision.state != State::branches) {
      return true;
    }
    for (const bool lands : {false, true}) {
      if ((!wanted.known[decision.write] || wanted.landed[decision.write] == lands) &&
          !reach(decision.without + (lands ? 1 : 0), path.with(decision.write, lands), wanted)) {
        return false;
      }
    }
    if (tree_[decision.without].state == State::spent &&
        tree_[decision.without + 1].state == State::spent) {
      tree_[node].state = State::spent;
    }
    return true;
  }

  /// Runs one image of both families, and hangs from `node` the writes that it read.
  bool grow(std::uint32_t node, const ImageFamily& path, const ImageFamily& wanted) {
    const WriteSet landed = path.landed | wanted.landed;
    const Memory::Mark mark = simulator_->memory().mark();
    for (std::size_t write = 0; write < writes_.size(); ++write) {
      if (landed[write]) {
        land(*simulator_, writes_[write]);
      }
    }
    watch_->restart();
    const std::optional<bool> survived = (*survives_)();
    simulator_->memory().roll_back(mark);
    if (!survived || tree_.size() > kMostDecisions) {
      return false;
    }
    WriteSet known = path.known;
    for (const std::uint8_t write : watch_->read()) {
      if (!known[write]) {
        known[write] = true;
        const auto without = static_cast<std::uint32_t>(tree_.size());
        tree_[node] = {Decision::State::branches, write, without};
        tree_.resize(tree_.size() + 2);
        node = without + (landed[write] ? 1 : 0);
      }
    }
    tree_[node].state = *survived ? Decision::State::survives : Decision::State::spent;
    return true;
  }

  Simulator* simulator_;
  std::span<const std::size_t> writes_;
  WriteWatch* watch_;
  const Survives* survives_;
  std::vector<Decision> tree_;
  std::vector<ImageFamily> reached_;  ///< those whose next writes are still to be tried
};

}  // namespace

bool refute_every_order(Simulator& simulator, std::span<const std::size_t> writes,
                        const Survives& survives) {
  const StorageType storage = simulator.geometry().type;
  if (writes.empty() || writes.size() > kMostWrites ||
      (storage != StorageType::main && storage != StorageType::external)) {
    return false;
  }
  std::uint64_t first_word = ~std::uint64_t{0};
  std::uint64_t end_word = 0;
  for (const std::size_t write : writes) {
    const Event& event = simulator.trace()[write];
    first_word = std::min(first_word, event.offset / kWordSize);
    end_word = std::max(end_word, (event.offset + event.size) / kWordSize + 1);
  }
  if (end_word - first_word > kMostWordsSpanned) {
    return false;
  }
  WriteWatch watch(first_word, end_word);
  for (std::size_t write = 0; write < writes.size(); ++write) {
    watch.add(simulator.trace()[writes[write]], static_cast<std::uint8_t>(write));
  }
  simulator.set_hook(&watch);
  const bool refuted = Refutation(simulator, writes, watch, survives).succeeds();
  simulator.set_hook(nullptr);
  return refuted;
}

}  // namespace cutpoint
