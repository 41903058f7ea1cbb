// A map on `disk` storage in which any of six bugs can be planted together. No bug changes the
// number or the order of the writes in a call, so a case still means the same when one of them is
// fixed.

#include "bug_set.hpp"

namespace cutpoint::planted {
namespace {

enum class DiskBug : std::uint8_t {
  delete_not_synced,
  draft_not_synced,
  rename_not_synced,
  log_cleared_first,
  torn_record_rejected,
  torn_tail_kept,
};

constexpr std::string_view name_of(DiskBug bug) {
  switch (bug) {
    case DiskBug::delete_not_synced:
      return "delete-not-synced";
    case DiskBug::draft_not_synced:
      return "draft-not-synced";
    case DiskBug::rename_not_synced:
      return "rename-not-synced";
    case DiskBug::log_cleared_first:
      return "log-cleared-first";
    case DiskBug::torn_record_rejected:
      return "torn-record-rejected";
    case DiskBug::torn_tail_kept:
      return "torn-tail-kept";
  }
  return {};
}

/// Changes are appended to a log. Every so often the whole map goes into a new snapshot, and the
/// log is emptied. Both files are lists of the same records. It does not survive a call that fails.
class LogAndSnapshot {
 public:
  struct Model : MapModel {
    Model() { sizes = {.max = 600, .tried = {1, 520}}; }
  };
  struct Options {
    BugSet<DiskBug> bugs;
    std::uint32_t compact_every;
  };

  static Options configure(Settings& settings) {
    return {BugSet<DiskBug>(settings),
            settings.integer("compact_every", 3U, {1, 1000}, "the records that fill the log")};
  }
  static Traits traits() { return {.storage = {.type = StorageType::disk}}; }

  LogAndSnapshot(Disk disk, const Options& options) : disk_(disk), options_(&options) {}

  void format() {
    disk_.sync(disk_.create("log"));
    disk_.sync(disk_.create("snapshot"));
    disk_.sync_directory();
  }

  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::sync) {
      return;
    }
    const bool deletes = op.kind != Model::Kind::put;
    append(record(op.key, deletes ? nullptr : &op.value));
    if (!deletes || !has(DiskBug::delete_not_synced)) {
      disk_.sync(log());
    }
    if (++records_ >= options_->compact_every) {
      compact();
    }
  }

  void recover() {
    if (!disk_.open("log") || !disk_.open("snapshot")) {
      throw Unrecoverable("it is not formatted");
    }
    Model::State unused;
    const Extent whole = scan(log(), unused);
    records_ = whole.records;
    end_ = whole.end;
    if (end_ < disk_.size(log())) {
      if (has(DiskBug::torn_record_rejected)) {
        throw Unrecoverable("the log has a bad record at " + std::to_string(end_));
      }
      end_ = has(DiskBug::torn_tail_kept) ? disk_.size(log()) : end_;
      disk_.truncate(log(), end_);
    }
    // What a kill left in the cache is about to be built on.
    disk_.sync(log());
    disk_.sync_directory();
  }

  Model::State contents() {
    Model::State map;
    const File snapshot = disk_.open("snapshot").value();
    if (const Extent whole = scan(snapshot, map); whole.end < disk_.size(snapshot)) {
      throw Unrecoverable("the snapshot has a bad record at " + std::to_string(whole.end));
    }
    scan(log(), map);
    return map;
  }

 private:
  struct Header {
    Key key;
    Word size;
    Word deleted;
    Word checksum;
  };
  struct Extent {
    std::uint64_t end = 0;
    std::uint32_t records = 0;
  };

  static Word checksum_of(Header header, ByteView value) {
    header.checksum = 0;
    return static_cast<Word>(hash_bytes(value, hash_bytes(bytes_of(header)))) | 1U;
  }

  /// No value means a deletion.
  static Bytes record(Key key, const Bytes* value) {
    Bytes bytes = value != nullptr ? *value : Bytes();
    Header header{key, static_cast<Word>(bytes.size()), value == nullptr, 0};
    header.checksum = checksum_of(header, bytes);
    bytes.insert(bytes.begin(), bytes_of(header).begin(), bytes_of(header).end());
    return bytes;
  }

  Extent scan(File file, Model::State& map) {
    Extent whole;
    const std::uint64_t size = disk_.size(file);
    for (Header header{}; whole.end + sizeof header <= size; ++whole.records) {
      disk_.read(file, whole.end, writable_bytes_of(header));
      if (whole.end + sizeof header + header.size > size) {
        break;
      }
      Bytes value(header.size);
      disk_.read(file, whole.end + sizeof header, value);
      if (header.checksum != checksum_of(header, value)) {
        break;
      }
      map.erase(header.key);
      if (header.deleted == 0) {
        map.emplace(header.key, std::move(value));
      }
      whole.end += sizeof header + header.size;
    }
    return whole;
  }

  void append(ByteView bytes) {
    disk_.write(log(), end_, bytes);
    end_ += bytes.size();
  }

  void compact() {
    disk_.sync(log());
    Bytes bytes;
    for (const auto& entry : contents()) {
      const Bytes one = record(entry.first, &entry.second);
      bytes.insert(bytes.end(), one.begin(), one.end());
    }
    const File draft = disk_.create("draft");
    disk_.write(draft, 0, bytes);
    shorten_log(has(DiskBug::log_cleared_first) ? 0 : end_);
    publish(draft);
    shorten_log(0);
    end_ = records_ = 0;
  }

  void publish(File draft) {
    if (!has(DiskBug::draft_not_synced)) {
      disk_.sync(draft);
    }
    disk_.rename("draft", "snapshot");
    disk_.sync(draft);
    if (!has(DiskBug::rename_not_synced)) {
      disk_.sync_directory();
    }
  }

  void shorten_log(std::uint64_t size) {
    disk_.truncate(log(), size);
    disk_.sync(log());
  }

  bool has(DiskBug bug) const { return options_->bugs.has(bug); }
  File log() const { return disk_.open("log").value(); }

  Disk disk_;
  const Options* options_;
  std::uint64_t end_ = 0;
  std::uint32_t records_ = 0;
};

CUTPOINT_SUBJECT("log-and-snapshot", LogAndSnapshot);

}  // namespace
}  // namespace cutpoint::planted
