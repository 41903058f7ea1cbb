// A map in a log file, and a planted bug in its compaction, which runs once in 120 changes.

#include "entries.hpp"

namespace cutpoint::planted {
namespace {

class CompactingLog {
 public:
  struct Model : MapModel {
    Model() { sizes = {.max = 40, .tried = {1, 20}}; }
  };

  explicit CompactingLog(Disk disk) : disk_(disk) {}
  virtual ~CompactingLog() = default;

  static Traits traits() { return {.storage = {.type = StorageType::disk}}; }

  void format() { recover(); }

  void recover() {
    if (!disk_.open("log")) {
      disk_.create("log");
    }
    disk_.sync_directory();
    Bytes bytes(disk_.size(log()));
    disk_.read(log(), 0, bytes);
    state_ = entries::replay(bytes);
    disk_.truncate(log(), state_.end);
    disk_.sync(log());
  }

  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::sync) {
      return;
    }
    if (state_.count >= state_.map.size() + kDeadEntries) {
      compact();
    }
    append(log(), entries::encode(op));
    disk_.sync(log());
    Model::apply(state_.map, op);
  }

  Model::State contents() const { return state_.map; }

 protected:
  virtual void install() { disk_.rename("compacted", "log"); }

  Disk disk_;

 private:
  static constexpr std::size_t kDeadEntries = 120;
  static constexpr std::size_t kBufferSize = 8;

  File log() const { return disk_.open("log").value(); }

  /// In many small writes, among which the one bad moment is rare.
  void append(File file, ByteView entry) {
    while (!entry.empty()) {
      const ByteView part = entry.first(std::min(entry.size(), kBufferSize));
      disk_.write(file, state_.end, part);
      state_.end += part.size();
      entry = entry.subspan(part.size());
    }
    ++state_.count;
  }

  // It reaches no label, so that a search has only its writes to go by.
  void compact() {
    const File file = disk_.create("compacted");
    state_.count = state_.end = 0;
    for (const auto& [key, value] : state_.map) {
      append(file, entries::encode(key, &value));
    }
    disk_.sync(file);
    install();
    disk_.sync_directory();
  }

  entries::Replayed state_;
};

/// Removes the old log before the new one has its name.
class RareCompaction : public CompactingLog {
  using CompactingLog::CompactingLog;
  void install() override {
    disk_.remove("log");
    CompactingLog::install();
  }
};

CUTPOINT_SUBJECT("compacting-log", CompactingLog);
CUTPOINT_SUBJECT("rare-compaction", RareCompaction);

}  // namespace
}  // namespace cutpoint::planted
