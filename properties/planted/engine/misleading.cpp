// Subjects whose failures are easy to give the wrong name.

#include <algorithm>
#include <set>

#include "cutpoint/cutpoint.hpp"

namespace cutpoint::planted {
namespace {

/// A log of changes to a set of keys. An entry counts once both of its words are there, in either
/// order. Recovery leaves half an entry in place, for half of the next one to complete.
class HalfEntries {
 public:
  using Model = KeySetModel;
  struct Options {
    bool clears;
  };

  static Options configure(Settings& settings) {
    return {settings.flag("clears", false, "recovery clears half an entry, as it should")};
  }

  HalfEntries(Device& device, const Options& options) : device_(&device), options_(options) {}

  void format() {}

  void recover() {
    if (options_.clears) {
      put(end(), 0, 0);
    }
  }

  bool apply(const Model::Op& op) {
    const Model::State keys = contents();
    const bool present = std::binary_search(keys.begin(), keys.end(), op.key);
    if (op.kind == (present ? Model::Kind::erase : Model::Kind::insert)) {
      put(end(), op.key + 1, 1);
    }
    return op.kind == Model::Kind::insert ? !present : present;
  }

  Model::State contents() const {
    std::set<Key> keys;
    for (std::uint64_t at = 0, last = end(); at < last; at += kEntry) {
      if (const Key key = device_->read_word(at) - 1; keys.erase(key) == 0) {
        keys.insert(key);
      }
    }
    return {keys.begin(), keys.end()};
  }

 private:
  static constexpr std::uint64_t kEntry = 2 * kWordSize;

  std::uint64_t end() const {
    std::uint64_t at = 0;
    while (device_->read_word(at) != 0 && device_->read_word(at + kWordSize) != 0) {
      at += kEntry;
    }
    return at;
  }

  void put(std::uint64_t at, Word key, Word mark) {
    device_->write_word(at, key);
    device_->write_word(at + kWordSize, mark);
    device_->sync();
  }

  Device* device_;
  Options options_;
};

/// Like a C library that reads past the end of its chip, and then waits for that read to succeed.
class IgnoresStatus {
 public:
  using Model = LogModel;

  static Traits traits() { return {.storage = {.type = StorageType::flash}}; }

  explicit IgnoresStatus(Flash flash) : flash_(flash) {}

  void format() {}
  void recover() {}
  static Model::State contents() { return {}; }

  void apply(const Model::Op& /*op*/) {
    Word word = 0;
    const volatile int status =
        Flash::status_of([&] { flash_.read(flash_.block_count(), 0, &word, sizeof word); });
    while (status != 0) {
    }
  }

 private:
  Flash flash_;
};

CUTPOINT_SUBJECT("half-entries", HalfEntries);
CUTPOINT_SUBJECT("ignores-status", IgnoresStatus);

}  // namespace
}  // namespace cutpoint::planted
