// Subjects that misbehave towards the harness itself. Each is a small set of keys, kept as the bits
// of a word that is written twice.

#include <unistd.h>

#include <cassert>
#include <chrono>
#include <csignal>
#include <cstdio>

#include "cutpoint/api/models/key_set.hpp"
#include "cutpoint/api/subject.hpp"

namespace cutpoint::planted {
namespace {

/// Correct: the first word is the truth, and recovery brings the second into line with it.
class Bits {
 public:
  using Model = KeySetModel;

  explicit Bits(Device& device) : device_(&device) {}

  void format() { store(0); }
  void recover() { store(bits()); }
  Model::State contents() const { return keys_in(bits()); }

  bool apply(const Model::Op& op) {
    const Word bit = Word{1} << (op.key % 32);
    const bool present = (bits() & bit) != 0;
    if (op.kind == Model::Kind::insert && !present) {
      store(bits() | bit);
    } else if (op.kind == Model::Kind::erase && present) {
      store(bits() & ~bit);
    }
    return op.kind == Model::Kind::insert ? !present : present;
  }

 protected:
  static constexpr std::uint64_t kCopy = kWordSize;
  static constexpr std::uint64_t kSpare = 2 * kWordSize;

  static Model::State keys_in(Word bits) {
    Model::State keys;
    for (Key key = 0; key < 32; ++key) {
      if ((bits >> key & 1U) != 0) {
        keys.push_back(key);
      }
    }
    return keys;
  }

  Device& device() const { return *device_; }
  Word bits() const { return device_->read_word(0); }
  bool was_cut() const { return bits() != device_->read_word(kCopy); }

  void store(Word bits) {
    device_->write_word(0, bits);
    device_->write_word(kCopy, bits);
    device_->sync();
  }

 private:
  Device* device_;
};

/// Ends badly on a deletion from two keys, or when it recovers from a cut with two keys.
class Dying : public Bits {
 public:
  enum class Way : std::uint8_t {
    throws,
    asserts,
    segfaults,
    exits,
    spins,
    sleeps,
    hides_wild_read
  };

  struct Options {
    Way way;
    bool in_recovery;
  };

  static Options configure(Settings& settings) {
    return {settings.choice<Way>("way", {{"throws", Way::throws},
                                         {"asserts", Way::asserts},
                                         {"segfaults", Way::segfaults},
                                         {"exits", Way::exits},
                                         {"spins", Way::spins},
                                         {"sleeps", Way::sleeps},
                                         {"hides-wild-read", Way::hides_wild_read}}),
            settings.flag("in_recovery", false)};
  }

  Dying(Device& device, const Options& options) : Bits(device), options_(options) {}

  bool apply(const Model::Op& op) {
    if (!options_.in_recovery && op.kind == Model::Kind::erase && contents().size() == 2) {
      die();
    }
    return Bits::apply(op);
  }

  void recover() {
    if (options_.in_recovery && was_cut() && contents().size() == 2) {
      die();
    }
    Bits::recover();
  }

 private:
  void die() const {
    std::puts("a subject's output must stay out of the report");
    assert(options_.way != Way::asserts);
    for (volatile bool spins = options_.way == Way::spins; spins;) {
    }
    while (options_.way == Way::sleeps) {
      pause();
    }
    if (options_.way == Way::segfaults) {
      std::raise(SIGSEGV);
    } else if (options_.way == Way::exits) {
      std::exit(0);
    } else if (options_.way == Way::throws) {
      throw std::logic_error("two keys");
    }
    try {
      device().read_word(device().geometry().size);
    } catch (const DeviceFault&) {
      // Swallowing it must not help.
    }
  }

  Options options_;
};

/// Serves its keys from a static, as a C library might, and does not declare it. Without `reloads`
/// its recovery relies on that static, which a real crash would have wiped.
class GlobalCache : public Bits {
 public:
  struct Options {
    bool reloads;
    bool declared;
  };

  static Options configure(Settings& settings) {
    return {settings.flag("reloads", true), settings.flag("declared", false)};
  }
  static Traits traits(const Options& options) { return {.global_state = options.declared}; }

  GlobalCache(Device& device, const Options& options) : Bits(device), options_(options) {
    // Like a library that may be started once in a process.
    assert(!started || !options.reloads);
    started = true;
  }

  void format() {
    mounted = true;
    Bits::format();
  }
  void recover() {
    mounted = mounted || options_.reloads;
    Bits::recover();
  }
  Model::State contents() const { return mounted ? Bits::contents() : Model::State(); }

 private:
  static inline bool started = false;
  static inline bool mounted = false;
  Options options_;
};

/// Its recovery uses a table that only `format` sets up, so it dies in a fresh process alone.
class GlobalTable : public Bits {
 public:
  using Bits::Bits;

  void format() {
    set_up = true;
    Bits::format();
  }
  void recover() {
    assert(set_up);
    Bits::recover();
  }

 private:
  static inline bool set_up = false;
};

class Clocked : public Bits {
 public:
  using Bits::Bits;

  bool apply(const Model::Op& op) {
    if (op.kind == Model::Kind::erase) {
      device().write_word(
          kSpare, static_cast<Word>(std::chrono::steady_clock::now().time_since_epoch().count()));
    }
    return Bits::apply(op);
  }
};

/// Writes its keys when it is destroyed, which a crash gives it no chance to be.
class SavesOnClose : public Bits {
 public:
  using Bits::Bits;
  ~SavesOnClose() { store(held_); }

  void recover() { held_ = bits(); }
  Model::State contents() const { return keys_in(held_); }

  bool apply(const Model::Op& op) {
    const Word old = bits();
    store(held_);
    const bool reply = Bits::apply(op);
    held_ = bits();
    store(old);
    return reply;
  }

 private:
  Word held_ = 0;
};

/// Takes no update once it has recovered from a cut.
class Bricked : public Bits {
 public:
  using Bits::Bits;

  void recover() { bricked_ = was_cut(); }

  bool apply(const Model::Op& op) {
    if (bricked_) {
      throw Refused("read-only");
    }
    return Bits::apply(op);
  }

 private:
  bool bricked_ = false;
};

/// Its detector passes only what this very object wrote, so it "detects" all damage.
class CriesWolf : public Bits {
 public:
  using Bits::Bits;

  void format() {
    formatted_ = true;
    Bits::format();
  }
  Finding check() const { return formatted_ ? Finding() : "wolf"; }
  static std::vector<DamageSite> damage_sites() { return {{0, {0, 1}}}; }

 private:
  bool formatted_ = false;
};

CUTPOINT_SUBJECT("bits", Bits);
CUTPOINT_SUBJECT("dying", Dying);
CUTPOINT_SUBJECT("global-cache", GlobalCache);
CUTPOINT_SUBJECT("global-table", GlobalTable);
CUTPOINT_SUBJECT("clocked", Clocked);
CUTPOINT_SUBJECT("saves-on-close", SavesOnClose);
CUTPOINT_SUBJECT("bricked", Bricked);
CUTPOINT_SUBJECT("cries-wolf", CriesWolf);

}  // namespace
}  // namespace cutpoint::planted
