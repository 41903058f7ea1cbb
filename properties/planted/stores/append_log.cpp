// A log on `disk` that survives every fault. Each value of its setting `flaw` changes one step.

#include "cutpoint/cutpoint.hpp"

namespace cutpoint::planted {
namespace {

enum class LogFlaw : std::uint8_t {
  none,
  recovery_trusts_the_name,
  repairs_in_place_when_read,
  keeps_torn_tail,
  format_skips_directory,
  format_needs_blank_disk,
  no_checksum,
  rejects_short_tail,
  expects_zeros,
  ignores_eio,
  ignores_enospc,
  ignores_short_write,
  retries_failed_sync,
  trusts_one_sync,
  removes_log_on_error,
};

/// What follows the rename of a compaction.
enum class AfterRename : std::uint8_t { sync_directory, sync_top_directory, fsync, fdatasync };

/// Records, each with its size and a checksum, in the file db/log. It answers from memory, and its
/// `sync` operation compacts: it writes the log anew and renames it into place.
class AppendLog {
 public:
  using Model = LogModel;

  struct Options {
    LogFlaw flaw;
    AfterRename after_rename;
    bool lazy;
    ValueSizes sizes;
  };

  static Options configure(Settings& settings) {
    return {settings.choice<LogFlaw>(
                "flaw", {{"none", LogFlaw::none},
                         {"recovery-trusts-the-name", LogFlaw::recovery_trusts_the_name},
                         {"repairs-in-place-when-read", LogFlaw::repairs_in_place_when_read},
                         {"keeps-torn-tail", LogFlaw::keeps_torn_tail},
                         {"format-skips-directory", LogFlaw::format_skips_directory},
                         {"format-needs-blank-disk", LogFlaw::format_needs_blank_disk},
                         {"no-checksum", LogFlaw::no_checksum},
                         {"rejects-short-tail", LogFlaw::rejects_short_tail},
                         {"expects-zeros", LogFlaw::expects_zeros},
                         {"ignores-eio", LogFlaw::ignores_eio},
                         {"ignores-enospc", LogFlaw::ignores_enospc},
                         {"ignores-short-write", LogFlaw::ignores_short_write},
                         {"retries-failed-sync", LogFlaw::retries_failed_sync},
                         {"trusts-one-sync", LogFlaw::trusts_one_sync},
                         {"removes-log-on-error", LogFlaw::removes_log_on_error}}),
            settings.choice<AfterRename>("after_rename",
                                         {{"sync-directory", AfterRename::sync_directory},
                                          {"sync-top-directory", AfterRename::sync_top_directory},
                                          {"fsync", AfterRename::fsync},
                                          {"fdatasync", AfterRename::fdatasync}}),
            settings.flag("lazy", false, "it recovers when it is first read"),
            {.max = settings.integer<std::int64_t>("largest", 20, {0, 4000}),
             .tried = settings.integers("sizes", {20}, {0, 4000})}};
  }

  static Traits traits() { return {.storage = {.type = StorageType::disk}}; }
  static Model model(const Options& options) { return {options.sizes}; }

  AppendLog(Disk disk, Options options) : disk_(disk), options_(std::move(options)) {}

  void format() {
    if (has(LogFlaw::format_needs_blank_disk) || !disk_.open("db")) {
      disk_.make_directory("db");
    }
    disk_.sync(Disk::root());
    disk_.create(kLog);
    if (!has(LogFlaw::format_skips_directory)) {
      sync_directory();
    }
  }

  void recover() {
    must_load_ = true;
    if (!options_.lazy) {
      load();
    }
  }

  void apply(const Model::Op& op) {
    if (std::ssize(op.record) > options_.sizes.max) {
      throw std::logic_error("the record is larger than the model allows");
    }
    load();
    try {
      if (op.kind == Model::Kind::append) {
        append(op.record);
      } else {
        compact();
      }
    } catch (const DiskError&) {
      if (has(LogFlaw::removes_log_on_error) && op.kind == Model::Kind::sync) {
        disk_.remove(disk_.open(kDraft) ? kDraft : kLog);  // it means the draft, by either name
        throw;
      }
      must_load_ = true;
      load();
      throw;
    }
  }

  Model::State contents() {
    load();
    return records_;
  }

 private:
  struct Header {
    Word size_plus_one;
    Word checksum;
  };

  static constexpr std::string_view kLog = "db/log";
  static constexpr std::string_view kDraft = "db/draft";

  bool has(LogFlaw flaw) const { return options_.flaw == flaw; }
  File log() const { return disk_.open(kLog).value(); }
  void sync_directory() const { disk_.sync(disk_.open("db").value()); }

  static Word checksum_of(ByteView record) { return static_cast<Word>(hash_bytes(record)) | 1U; }

  static Bytes framed(std::span<const Bytes> records) {
    Bytes out;
    for (const Bytes& record : records) {
      const Header header{static_cast<Word>(record.size() + 1), checksum_of(record)};
      for (const ByteView part : {bytes_of(header), ByteView(record)}) {
        out.insert(out.end(), part.begin(), part.end());
      }
    }
    return out;
  }

  void append(const Bytes& record) {
    const Bytes bytes = framed({&record, 1});
    try {
      disk_.write(log(), end_, bytes);
    } catch (const DiskFull&) {
      if (!has(LogFlaw::ignores_enospc)) {
        throw;
      }
    } catch (const IoError& error) {
      if (!has(error.written() > 0 ? LogFlaw::ignores_short_write : LogFlaw::ignores_eio)) {
        throw;
      }
    }
    flush(log());
    end_ += bytes.size();
    records_.push_back(record);
  }

  void flush(File file) const {
    try {
      disk_.sync_data(file);
    } catch (const IoError&) {
      if (!has(LogFlaw::retries_failed_sync)) {
        throw;
      }
    }
    // ext4 with data=journal reports a failure one sync late.
    if (!has(LogFlaw::trusts_one_sync)) {
      disk_.sync_data(file);
    }
  }

  void compact() {
    const File draft = disk_.create(kDraft);
    const Bytes bytes = framed(records_);
    disk_.write(draft, 0, bytes);
    flush(draft);
    disk_.rename(kDraft, kLog);
    end_ = bytes.size();
    switch (options_.after_rename) {
      case AfterRename::sync_directory:
        return sync_directory();
      case AfterRename::sync_top_directory:
        return disk_.sync(Disk::root());
      case AfterRename::fsync:
        return disk_.sync(draft);
      case AfterRename::fdatasync:
        return disk_.sync_data(draft);
    }
  }

  std::optional<Bytes> read_record() const {
    Header header{};
    const std::uint64_t left = disk_.size(log()) - end_;
    disk_.read(log(), end_, writable_bytes_of(header));
    if (header.size_plus_one == 0) {
      return std::nullopt;
    }
    const std::uint64_t size = header.size_plus_one - 1;
    const bool is_junk = size > static_cast<std::uint64_t>(options_.sizes.max);
    if (has(LogFlaw::expects_zeros) && is_junk) {
      throw Unrecoverable("a header is neither a record's nor blank");
    }
    if (sizeof header + size > left) {
      if (has(LogFlaw::rejects_short_tail) && !is_junk) {
        throw Unrecoverable("the file ends inside a record");
      }
      return std::nullopt;
    }
    Bytes record(size);
    disk_.read(log(), end_ + sizeof header, record);
    const bool whole = has(LogFlaw::no_checksum) || header.checksum == checksum_of(record);
    return whole ? std::optional(record) : std::nullopt;
  }

  void load() {
    if (!must_load_) {
      return;
    }
    if (!disk_.open(kLog)) {
      throw Unrecoverable("there is no log");
    }
    records_.clear();
    end_ = 0;
    while (std::optional<Bytes> record = read_record()) {
      end_ += sizeof(Header) + record->size();
      records_.push_back(std::move(*record));
    }
    repair();
    must_load_ = false;
  }

  /// What it has read may be only in the cache, after a kill or a failed sync.
  void repair() {
    if (has(LogFlaw::keeps_torn_tail)) {
      end_ = disk_.size(log());
    } else if (has(LogFlaw::repairs_in_place_when_read) && end_ < disk_.size(log())) {
      disk_.truncate(log(), 0);
      disk_.write(log(), 0, framed(records_));
    } else if (end_ < disk_.size(log())) {
      disk_.truncate(log(), end_);
    }
    if (!records_.empty() && !has(LogFlaw::keeps_torn_tail)) {
      // After a failed sync the cache takes the last record for written, so write it again.
      const Bytes last = framed({&records_.back(), 1});
      disk_.write(log(), end_ - last.size(), last);
    }
    flush(log());
    if (!has(LogFlaw::recovery_trusts_the_name)) {
      sync_directory();
    }
  }

  Disk disk_;
  Options options_;
  Model::State records_;
  std::uint64_t end_ = 0;
  bool must_load_ = false;
};

CUTPOINT_SUBJECT("append-log", AppendLog);

}  // namespace
}  // namespace cutpoint::planted
