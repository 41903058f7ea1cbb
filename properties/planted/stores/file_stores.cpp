// Stores on `disk` storage. Each planted bug derives from its repaired store and changes one step.

#include <algorithm>

#include "cutpoint/cutpoint.hpp"

namespace cutpoint::planted {
namespace {

constexpr Geometry kDisk{.type = StorageType::disk};

/// A size, a checksum, then the bytes. Blank storage is not a frame.
struct FrameHeader {
  Word size;
  Word checksum;
};

Word checksum_of(ByteView body) { return static_cast<Word>(hash_bytes(body)) | 1U; }

void append(Bytes& out, ByteView bytes) { out.insert(out.end(), bytes.begin(), bytes.end()); }

Bytes frame(ByteView body) {
  Bytes out;
  append(out, bytes_of(FrameHeader{static_cast<Word>(body.size()), checksum_of(body)}));
  append(out, body);
  return out;
}

std::optional<Bytes> read_frame(Disk disk, File file, std::uint64_t offset) {
  FrameHeader header{};
  disk.read(file, offset, writable_bytes_of(header));
  if (offset + sizeof header + header.size > disk.size(file)) {
    return std::nullopt;
  }
  Bytes body(header.size);
  disk.read(file, offset + sizeof header, body);
  return header.checksum == checksum_of(body) ? std::optional(body) : std::nullopt;
}

/// Saves the whole map, as one frame, at each change. The stores differ in how.
class SnapshotStore {
 public:
  struct Model : MapModel {
    Model() { sizes = {.max = 700, .tried = {1, 600}}; }
  };

  explicit SnapshotStore(Disk disk) : disk_(disk) {}
  virtual ~SnapshotStore() = default;

  static Traits traits() { return {.storage = kDisk}; }

  void apply(const Model::Op& op) {
    Model::State map = contents();
    if (op.kind == Model::Kind::put) {
      map.insert_or_assign(op.key, op.value);
    } else if (op.kind == Model::Kind::sync || map.erase(op.key) == 0) {
      return;
    }
    Bytes body;
    for (const auto& [key, value] : map) {
      append(body, bytes_of(EntryHeader{key, static_cast<Word>(value.size())}));
      append(body, value);
    }
    save(frame(body));
  }

  Model::State contents() {
    const std::optional<Bytes> body = read_frame(disk_, data(), snapshot_offset());
    if (!body) {
      throw Unrecoverable("the snapshot fails its checksum");
    }
    Model::State map;
    for (auto next = body->begin(); next != body->end();) {
      EntryHeader entry{};
      std::copy_n(next, sizeof entry, writable_bytes_of(entry).begin());
      next += sizeof entry;
      map[entry.key].assign(next, next + entry.size);
      next += entry.size;
    }
    return map;
  }

  void format() {
    disk_.write(disk_.create("data"), 0, frame({}));
    disk_.sync(data());
    disk_.sync_directory();
  }

 protected:
  virtual void save(ByteView snapshot) = 0;
  virtual std::uint64_t snapshot_offset() { return 0; }

  File data() const { return disk_.open("data").value(); }

  Disk disk_;

 private:
  struct EntryHeader {
    Key key;
    Word size;
  };
};

/// Writes to the spare one of two slots, then commits by naming that slot in the first sector.
class CommitRecord : public SnapshotStore {
 public:
  using SnapshotStore::SnapshotStore;

  void format() {
    const File file = disk_.create("data");
    disk_.truncate(file, std::uint64_t{3} * kSlotSize);
    CommitRecord::save(frame({}));
    disk_.sync_directory();
  }
  void recover() {}

 protected:
  virtual void before_commit() { disk_.sync(data()); }

 private:
  static constexpr Word kSlotSize = 1U << 16U;

  void save(ByteView snapshot) override {
    const Word spare = snapshot_offset() == kSlotSize ? 2 * kSlotSize : kSlotSize;
    disk_.write(data(), spare, snapshot);
    before_commit();
    disk_.write(data(), 0, bytes_of(spare));
    disk_.sync(data());
  }

  std::uint64_t snapshot_offset() override {
    Word offset = 0;
    disk_.read(data(), 0, writable_bytes_of(offset));
    return offset;
  }
};

class CommitWithoutSync : public CommitRecord {
  using CommitRecord::CommitRecord;
  void before_commit() override {}
};

/// Writes a new file and renames it over the old one.
class ReplaceByRename : public SnapshotStore {
 public:
  using SnapshotStore::SnapshotStore;
  void recover() {}

 protected:
  virtual void publish(File draft) {
    disk_.sync(draft);
    disk_.rename("draft", "data");
  }

 private:
  void save(ByteView snapshot) override {
    const File draft = disk_.create("draft");
    disk_.write(draft, 0, snapshot);
    publish(draft);
    disk_.sync_directory();
  }
};

class RenameBeforeSync : public ReplaceByRename {
  using ReplaceByRename::ReplaceByRename;
  void publish(File draft) override {
    disk_.rename("draft", "data");
    disk_.sync(draft);
  }
};

/// Writes a journal and then overwrites in place. Recovery replays a journal that is whole.
class RedoJournal : public SnapshotStore {
 public:
  using SnapshotStore::SnapshotStore;

  void recover() {
    if (const std::optional<File> journal = disk_.open("journal")) {
      if (const std::optional<Bytes> body = read_frame(disk_, *journal, 0)) {
        replay(frame(*body));
      }
    }
  }

 protected:
  virtual void replay(ByteView snapshot) {
    overwrite(snapshot);
    retire_journal();
  }

  void overwrite(ByteView snapshot) {
    // In two writes, so that a plain crash can leave it half done.
    const std::size_t half = snapshot.size() / 2;
    disk_.write(data(), 0, snapshot.first(half));
    disk_.write(data(), half, snapshot.subspan(half));
    disk_.sync(data());
  }

  void retire_journal() {
    disk_.remove("journal");
    disk_.sync_directory();
  }

 private:
  void save(ByteView snapshot) override {
    const File journal = disk_.create("journal");
    disk_.write(journal, 0, snapshot);
    disk_.sync(journal);
    disk_.sync_directory();
    RedoJournal::replay(snapshot);
  }
};

/// Sound after one crash: only a cut in this recovery finds the journal gone too soon.
class UnsafeRecovery : public RedoJournal {
  using RedoJournal::RedoJournal;
  void replay(ByteView snapshot) override {
    retire_journal();
    overwrite(snapshot);
  }
};

/// Frames, one after another, in a file that is allocated ahead. It is durable only after `sync`.
class FileLog {
 public:
  struct Model : LogModel {
    Model() { sizes = {.max = 700, .tried = {1, 600}}; }
  };

  explicit FileLog(Disk disk) : disk_(disk) {}
  virtual ~FileLog() = default;

  static Traits traits() { return {.storage = kDisk, .durability = Durability::on_sync}; }

  void format() {
    disk_.create("log");
    clear_tail();
    disk_.sync_directory();
  }

  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::sync) {
      disk_.sync(file());
      return;
    }
    const Bytes record = frame(op.record);
    disk_.write(file(), end_, record);
    end_ += record.size();
  }

  void recover() {
    for (const Bytes& record : contents()) {
      end_ += sizeof(FrameHeader) + record.size();
    }
    std::uint64_t next_header = 0;
    disk_.read(file(), end_, writable_bytes_of(next_header));
    if (next_header != 0) {
      on_bad_record();
    }
    clear_tail();
  }

  Model::State contents() {
    Model::State records;
    std::uint64_t offset = 0;
    while (std::optional<Bytes> record = read_frame(disk_, file(), offset)) {
      offset += sizeof(FrameHeader) + record->size();
      records.push_back(std::move(*record));
    }
    return records;
  }

 protected:
  virtual void on_bad_record() { reach("torn-record-dropped"); }

 private:
  static constexpr std::uint64_t kAllocatedAhead = 1U << 14U;

  File file() const { return disk_.open("log").value(); }

  // Later records may have outlived a lost one, and must not come back behind new ones.
  void clear_tail() {
    disk_.truncate(file(), end_);
    disk_.sync(file());
    disk_.truncate(file(), end_ + kAllocatedAhead);
    disk_.sync(file());
  }

  Disk disk_;
  std::uint64_t end_ = 0;
};

class TornRecordRejected : public FileLog {
  using FileLog::FileLog;
  void on_bad_record() override { throw Unrecoverable("a record fails its checksum"); }
};

CUTPOINT_SUBJECT("commit-record", CommitRecord);
CUTPOINT_SUBJECT("commit-without-sync", CommitWithoutSync);
CUTPOINT_SUBJECT("replace-by-rename", ReplaceByRename);
CUTPOINT_SUBJECT("rename-before-sync", RenameBeforeSync);
CUTPOINT_SUBJECT("redo-journal", RedoJournal);
CUTPOINT_SUBJECT("unsafe-recovery", UnsafeRecovery);
CUTPOINT_SUBJECT("file-log", FileLog);
CUTPOINT_SUBJECT("torn-record-rejected", TornRecordRejected);

}  // namespace
}  // namespace cutpoint::planted
