// Subjects that a working campaign must catch, each in another way. ci/test-fuzz runs them.

#include <sys/prctl.h>
#include <unistd.h>

#include <cstdlib>

#include "cutpoint/cutpoint.hpp"

namespace cutpoint::canary {
namespace {

using Kind = KeySetModel::Kind;

/// A correct set of the keys below kKeys: one word for each, so that every update is atomic.
class Flags {
 public:
  using Model = KeySetModel;
  static constexpr Key kKeys = 16;

  explicit Flags(Device& device) : device_(&device) {}

  void format() {}
  void recover() {}

  bool apply(const Model::Op& op) {
    const bool present = has(op.key);
    if (op.kind != Kind::search) {
      device_->write_word(op.key * kWordSize, op.kind == Kind::insert ? 1 : 0);
    }
    return op.kind == Kind::insert ? !present : present;
  }

  Model::State contents() const {
    Model::State keys;
    for (Key key = 0; key < kKeys; ++key) {
      if (has(key)) {
        keys.push_back(key);
      }
    }
    return keys;
  }

 protected:
  bool has(Key key) const { return device_->read_word(key * kWordSize) != 0; }

 private:
  Device* device_;
};

/// Calls `kBug` when a key is deleted from a set of three or more.
template <void (*kBug)(const std::vector<Key>&)>
class BadDelete : public Flags {
 public:
  using Flags::Flags;

  bool apply(const Model::Op& op) {
    if (const Model::State keys = contents();
        op.kind == Kind::erase && has(op.key) && keys.size() >= 3) {
      kBug(keys);
    }
    return Flags::apply(op);
  }
};

volatile int sink = 0;

void read_past_the_end(const std::vector<Key>& keys) {
  const std::vector<Key> copy(keys.begin(), keys.end());
  sink = static_cast<int>(copy[copy.size()]);
}

void overflow(const std::vector<Key>& keys) {
  sink = INT32_MAX - 2 + static_cast<int>(keys.size());
}

void give_up(const std::vector<Key>& /*keys*/) { std::abort(); }

void spin(const std::vector<Key>& /*keys*/) {
  while (sink == 0) {
  }
}

void fear_a_file(const std::vector<Key>& /*keys*/) {
  if (access("ghost", F_OK) == 0) {
    throw Unrecoverable("there is a ghost");
  }
}

/// Has a shallow bug that must not hide a deeper one.
class TwoBugs : public BadDelete<give_up> {
 public:
  using BadDelete::BadDelete;

  bool apply(const Model::Op& op) { return BadDelete::apply(op) && op.kind != Kind::search; }
};

/// Its recovery needs a state of the process, which restoring static data does not wipe.
class Forgetful : public Flags {
 public:
  using Flags::Flags;

  void format() { prctl(PR_SET_TIMERSLACK, kFormatted); }
  void recover() {
    if (prctl(PR_GET_TIMERSLACK) != kFormatted) {
      throw Unrecoverable("it has forgotten that it was formatted");
    }
  }

 private:
  static constexpr long kFormatted = 54'321;
};

/// Keeps its progress through a sequence of keys in a global. A branch for each step leads
/// libFuzzer to the end, which one blind script in billions reaches.
class CombinationLock : public Flags {
 public:
  using Flags::Flags;

  bool apply(const Model::Op& op) {
    turn<0, 3, 1, 4, 15, 9, 2, 6, 5, 13>(op.key);
    return Flags::apply(op) != (turns == 9);
  }

 private:
  template <int kTurn, Key kKey, Key... kLater>
  static void turn(Key key) {
    if (turns != kTurn) {
      if constexpr (sizeof...(kLater) > 0) {
        turn<kTurn + 1, kLater...>(key);
      }
    } else if (key == kKey) {
      turns = kTurn + 1;
      sink = kTurn;
    } else {
      turns = 0;
    }
  }

  static inline int turns = 0;
};

/// Has undeclared global state, and a model whose accepted state cannot cross between processes.
class Unmovable : public Forgetful {
 public:
  struct Model : KeySetModel {
    static State after_recovery(std::span<const State> /*allowed*/, const State& contents) {
      return contents;
    }
  };

  using Forgetful::Forgetful;
};

/// Fails on one script alone, which fuzzing cannot find without a seed.
class Needle : public Flags {
 public:
  using Flags::Flags;

  bool apply(const Model::Op& op) {
    constexpr std::uint64_t kKeysInOrder = 0x3141'5926'5358;
    last_keys_ = last_keys_ << 4U | op.key;
    return Flags::apply(op) != (last_keys_ == kKeysInOrder);
  }

 private:
  std::uint64_t last_keys_ = 0;
};

/// Trusts a setting that it should check, for the readers' targets to find.
class Trusting : public Flags {
 public:
  struct Options {};

  static Options configure(Settings& settings) {
    const auto copies = settings.integer<std::size_t>("copies", 1, {0, 100});
    sink = std::vector<int>(copies).at(0);
    return {};
  }

  Trusting(Device& device, const Options& /*options*/) : Flags(device) {}
};

CUTPOINT_SUBJECT("flags", Flags);
CUTPOINT_SUBJECT("reads-past-the-end", BadDelete<read_past_the_end>);
CUTPOINT_SUBJECT("overflows", BadDelete<overflow>);
CUTPOINT_SUBJECT("spins", BadDelete<spin>);
CUTPOINT_SUBJECT("haunted", BadDelete<fear_a_file>);
CUTPOINT_SUBJECT("two-bugs", TwoBugs);
CUTPOINT_SUBJECT("forgetful", Forgetful);
CUTPOINT_SUBJECT("unmovable", Unmovable);
CUTPOINT_SUBJECT("combination-lock", CombinationLock);
CUTPOINT_SUBJECT("needle", Needle);
CUTPOINT_SUBJECT("trusting", Trusting);

}  // namespace
}  // namespace cutpoint::canary
