#pragma once

#include <optional>
#include <stdexcept>
#include <string>

#include "cutpoint/storage/failing_calls.hpp"
#include "cutpoint/storage/geometry.hpp"
#include "cutpoint/storage/memory.hpp"
#include "cutpoint/storage/read_log.hpp"
#include "cutpoint/storage/trace.hpp"

namespace cutpoint {

/// Thrown at a subject that misuses the device. The device remembers it, so catching it hides
/// nothing.
class DeviceFault : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t { wild_access, endless_loop, not_erased };

  DeviceFault(Kind kind, const std::string& message) : std::runtime_error(message), kind_(kind) {}
  Kind kind() const { return kind_; }

 private:
  Kind kind_;
};

/// Stands between a subject and the raw bytes, to watch or spoil its accesses.
class AccessHook {
 public:
  virtual ~AccessHook() = default;
  virtual void on_read(std::uint64_t /*offset*/, std::uint64_t /*size*/) {}
  /// False drops the write without telling the subject.
  virtual bool before_write(std::uint64_t /*offset*/, ByteView /*data*/) { return true; }
  virtual void after_write(std::uint64_t /*offset*/, ByteView /*data*/) {}
  /// True makes `RecordFile::mend` and `clear` write without first looking at what is there.
  virtual bool prefers_writes_to_reads() const { return false; }
};

/// All that a subject sees of storage: bytes, zero at first. A crash is made afterwards, from the
/// trace, so a subject meets no injected fault but a call of a `Disk` or a `Flash` that fails.
/// `Disk`, `Flash` and `RecordFile` are views of it, and a `Simulator` makes one.
class Device {
 public:
  Device(const Device&) = delete;
  Device& operator=(const Device&) = delete;

  const Geometry& geometry() const { return geometry_; }

  void read(std::uint64_t offset, std::span<std::uint8_t> out);

  /// One write for each word on main storage, and for each `record_size` on external storage.
  void write(std::uint64_t offset, ByteView data);

  /// As `write`, but external storage takes all of it as one atomic record.
  void write_record(std::uint64_t offset, ByteView data);

  /// Makes every earlier write durable.
  void sync();

  /// Reads without a copy: the span follows later writes. `offset` is a multiple of the word size.
  std::span<const Word> view_words(std::uint64_t offset, std::size_t count) {
    if (--fuel_ < 0 || !is_plain(offset, count * kWordSize)) [[unlikely]] {
      check_word_read(offset, count);
    }
    return {reinterpret_cast<const Word*>(memory_.raw() + offset), count};
  }

  Word read_word(std::uint64_t offset) { return view_words(offset, 1)[0]; }

  void write_word(std::uint64_t offset, Word value) {
    write_word(offset, value, is_plain(offset, kWordSize));
  }

  /// For a subject that knows its own call stacks: that of the events that it issues from now on.
  void attribute_to(std::shared_ptr<const CallStack> stack) { given_stack_ = std::move(stack); }

  /// For a subject that passes a failed call on to a real program, and so must know of it first.
  FailingCalls& failing_calls() { return failing_; }

  /// Reports a misuse that a view has found.
  [[noreturn]] void fault(DeviceFault::Kind kind, const std::string& message);

 private:
  friend class Simulator;
  friend class Disk;
  friend class Flash;
  friend class RecordFile;

  /// A write is kept in the trace and the undo log, so a runaway writer has to be stopped sooner.
  static constexpr std::int64_t kWriteCost = 16;

  explicit Device(const Geometry& geometry);

  bool is_plain(std::uint64_t offset, std::uint64_t size) const {
    return offset % kWordSize == 0 && offset < plain_end_ && size <= plain_end_ - offset;
  }
  void write_word(std::uint64_t offset, Word value, bool plain) {
    if (plain && !recording_ && fuel_ > 0) [[likely]] {
      fuel_ -= kWriteCost;
      memory_.store_raw_word(offset, value);
    } else {
      write_word_in_full(offset, value);
    }
  }
  void note_read(DeviceRead::Kind kind, SegmentId segment, std::uint64_t offset = 0,
                 std::uint64_t size = 0) {
    if (notes_reads_) {
      reads_.push_back({kind, segment, offset, size, trace_.size()});
    }
  }

  /// Throws the error, after `written` bytes of the call have gone through.
  [[noreturn]] void fail(CallError error, std::uint64_t written = 0);

  void write_word_in_full(std::uint64_t offset, Word value);
  void check_word_read(std::uint64_t offset, std::size_t count);
  void check_range(const char* action, std::uint64_t offset, std::uint64_t size);
  void require(StorageType type, const char* view);
  void burn(std::int64_t fuel);
  void write_in_atoms(std::uint64_t offset, ByteView data, std::uint64_t atom);
  void issue(const Event& event, ByteView data = {});

  Geometry geometry_;
  Memory memory_;
  Trace trace_;
  std::uint64_t plain_end_ = 0;  ///< 0 sends every access the slow way, as hooks and flash need
  std::int64_t fuel_;
  bool recording_ = false;
  AccessHook* hook_ = nullptr;
  std::optional<DeviceFault> fault_;
  std::size_t trap_at_ = 0;
  FailingCalls failing_;
  bool notes_reads_ = false;
  ReadLog reads_;
  CallStack (*capture_stack_)() = nullptr;
  std::shared_ptr<const CallStack> given_stack_;
};

}  // namespace cutpoint
