// Two maps that guard their records with checksums, and the bugs that let damage past them.

#include "../stores/bug_set.hpp"

namespace cutpoint::planted {
namespace {

enum class ChecksumBug : std::uint8_t {
  key_outside,
  flag_outside,
  last_byte_outside,
  length_outside,
  bad_record_ends_log,
  bad_record_ends_log_after_crash,
};

constexpr std::string_view name_of(ChecksumBug bug) {
  switch (bug) {
    case ChecksumBug::key_outside:
      return "key-outside";
    case ChecksumBug::flag_outside:
      return "flag-outside";
    case ChecksumBug::last_byte_outside:
      return "last-byte-outside";
    case ChecksumBug::length_outside:
      return "length-outside";
    case ChecksumBug::bad_record_ends_log:
      return "bad-record-ends-log";
    case ChecksumBug::bad_record_ends_log_after_crash:
      return "bad-record-ends-log-after-crash";
  }
  return {};
}

struct SmallMap : MapModel {
  SmallMap() { sizes = {.max = 8, .tried = {2}}; }
};

/// A head that gives the length of the records, and then those.
class LogCodec {
 public:
  struct Head {
    Word length = 0;
    Word updating = 0;
    Word checksum = 0;
  };

  explicit LogCodec(Settings& settings) : bugs_(settings) {}

  Head head(std::size_t length, bool updating) const {
    const std::array<Word, 2> guarded{
        bugs_.has(ChecksumBug::length_outside) ? 0 : static_cast<Word>(length), updating};
    return {static_cast<Word>(length), updating,
            static_cast<Word>(hash_bytes(bytes_of(guarded))) | 1U};
  }

  bool is_sound(const Head& found, std::uint64_t room) const {
    return found.updating <= 1 && found.length <= room &&
           found.checksum == head(found.length, found.updating != 0).checksum;
  }

  Bytes record(const MapModel::Op& op) const {
    Bytes bytes = op.value;
    Header header{op.key, static_cast<Word>(bytes.size()), op.kind != MapModel::Kind::put, 0};
    header.checksum = checksum_of(header, bytes);
    bytes.insert(bytes.begin(), bytes_of(header).begin(), bytes_of(header).end());
    return bytes;
  }

  /// Nothing if the log is damaged.
  std::optional<MapModel::State> replay(const Head& head, ByteView log) const {
    MapModel::State map;
    for (Header header{}; log.size() >= sizeof header;) {
      std::memcpy(&header, log.data(), sizeof header);
      const ByteView rest = log.subspan(sizeof header);
      if (header.size > rest.size() ||
          header.checksum != checksum_of(header, rest.first(header.size))) {
        break;
      }
      map.erase(header.key);
      if (header.deleted == 0) {
        map.emplace(header.key, Bytes(rest.begin(), rest.begin() + header.size));
      }
      log = rest.subspan(header.size);
    }
    const bool looks_torn =
        bugs_.has(ChecksumBug::bad_record_ends_log) ||
        (bugs_.has(ChecksumBug::bad_record_ends_log_after_crash) && head.updating != 0);
    return log.empty() || looks_torn ? std::optional(map) : std::nullopt;
  }

 private:
  struct Header {
    Key key;
    Word size;
    Word deleted;
    Word checksum;
  };

  Word checksum_of(Header header, ByteView value) const {
    header.checksum = 0;
    header.key = bugs_.has(ChecksumBug::key_outside) ? 0 : header.key;
    header.deleted = bugs_.has(ChecksumBug::flag_outside) ? 0 : header.deleted;
    if (bugs_.has(ChecksumBug::last_byte_outside) && !value.empty()) {
      value = value.first(value.size() - 1);
    }
    return static_cast<Word>(hash_bytes(value, hash_bytes(bytes_of(header)))) | 1U;
  }

  BugSet<ChecksumBug> bugs_;
};

/// It also leaves a file that it never reads.
class ChecksummedFile {
 public:
  using Model = SmallMap;
  using Options = LogCodec;

  static Options configure(Settings& settings) { return LogCodec(settings); }
  static Traits traits() { return {.storage = {.type = StorageType::disk}}; }

  ChecksummedFile(Disk disk, const Options& codec) : disk_(disk), codec_(&codec) {}

  void format() {
    disk_.write(disk_.create("notes"), 0, Bytes(4, 'n'));
    disk_.create("log");
    write_head(0, false);
    disk_.sync_all();
  }

  void apply(const Model::Op& op) {
    if (op.kind != Model::Kind::sync) {
      const Word length = read_head().length;
      const Bytes record = codec_->record(op);
      write_head(length, true);
      disk_.write(log(), sizeof(LogCodec::Head) + length, record);
      disk_.sync(log());
      write_head(length + record.size(), false);
    }
  }

  void recover() {}

  Model::State contents() {
    const LogCodec::Head head = read_head();
    Bytes records(head.length);
    disk_.read(log(), sizeof head, records);
    if (auto map = codec_->replay(head, records)) {
      return *map;
    }
    throw Unrecoverable("a record is damaged");
  }

 private:
  LogCodec::Head read_head() {
    LogCodec::Head head;
    disk_.read(log(), 0, writable_bytes_of(head));
    if (!codec_->is_sound(head, disk_.size(log()) - sizeof head)) {
      throw Unrecoverable("the head is damaged");
    }
    return head;
  }

  void write_head(std::size_t length, bool updating) {
    disk_.write(log(), 0, bytes_of(codec_->head(length, updating)));
    disk_.sync(log());
  }

  File log() const { return disk_.open("log").value(); }

  Disk disk_;
  const LogCodec* codec_;
};

/// The whole log is in each of two blocks, and the second is read only if the first is damaged.
class MirroredFlash {
 public:
  using Model = SmallMap;
  using Options = LogCodec;

  static Options configure(Settings& settings) { return LogCodec(settings); }
  static Traits traits() {
    return {.storage = {.type = StorageType::flash, .size = 512, .block_size = 256}};
  }

  MirroredFlash(Flash flash, const Options& codec) : flash_(flash), codec_(&codec) {}

  void format() { save(); }

  void apply(const Model::Op& op) {
    if (op.kind != Model::Kind::sync) {
      const Bytes record = codec_->record(op);
      log_.insert(log_.end(), record.begin(), record.end());
      save();
    }
  }

  void recover() { contents(); }

  Model::State contents() {
    for (const std::uint32_t block : {0U, 1U}) {
      LogCodec::Head head;
      flash_.read(block, 0, &head, sizeof head);
      if (codec_->is_sound(head, flash_.block_size() - sizeof head)) {
        log_.resize(head.length);
        flash_.read(block, sizeof head, log_.data(), log_.size());
        if (auto map = codec_->replay(head, log_)) {
          return *map;
        }
      }
    }
    throw Unrecoverable("both copies are damaged");
  }

 private:
  void save() {
    const LogCodec::Head head = codec_->head(log_.size(), false);
    for (const std::uint32_t block : {0U, 1U}) {
      flash_.erase(block);
      flash_.program(block, sizeof head, log_.data(), log_.size());
      flash_.program(block, 0, &head, sizeof head);
      flash_.sync();
    }
  }

  Flash flash_;
  const LogCodec* codec_;
  Bytes log_;
};

CUTPOINT_SUBJECT("checksummed-file", ChecksummedFile);
CUTPOINT_SUBJECT("mirrored-flash", MirroredFlash);

}  // namespace
}  // namespace cutpoint::planted
