#pragma once

#include <memory>

#include "cutpoint/base/bytes.hpp"
#include "cutpoint/process/call_stack.hpp"
#include "cutpoint/storage/memory.hpp"

namespace cutpoint {

enum class EventKind : std::uint8_t {
  write,    ///< data at `offset` of `segment`
  program,  ///< flash: clears the bits that are clear in the data
  erase,    ///< flash: `size` bytes at `offset`
  resize,   ///< disk: file `segment` becomes `offset` bytes long
  create,   ///< disk: the name in the data, if any, now means the new file `segment`
  remove,   ///< disk: the name in the data is gone
  rename,   ///< disk: the data is the old name, `offset` bytes long, then the new one
  sync,
  sync_file,
  sync_directory,  ///< of the directory `segment`; of them all if that is kRawSegment
  sync_data,       ///< disk: fdatasync; if `base` is not 0, of the bytes from `offset` up to that
  failed_sync,     ///< disk: the file's unsynced data will never reach the disk
  link,            ///< disk: the name in the data now means the old file `segment`
  exchange,        ///< disk: as `rename`, and the old name now means file `base`
  set_mode,        ///< disk: file `segment` gets the permission bits `offset`
  print,           ///< disk: output, which the world has seen and so no crash takes back
};

enum class FileType : std::uint8_t { regular, directory, symlink };

/// Why a file's size changed.
enum class Growth : std::uint8_t {
  none,         ///< it was asked for
  append,       ///< the next event writes the new bytes
  past_a_hole,  ///< the same, but for a gap after the old end
};

inline constexpr SegmentId kRootDirectory = 1;
inline constexpr SegmentId kPrinted = 3;

enum class EventRole : std::uint8_t { changes_file, changes_directory, syncs };

constexpr EventRole role_of(EventKind kind) {
  switch (kind) {
    case EventKind::write:
    case EventKind::program:
    case EventKind::erase:
    case EventKind::resize:
    case EventKind::set_mode:
    case EventKind::print:
      return EventRole::changes_file;
    case EventKind::create:
    case EventKind::remove:
    case EventKind::rename:
    case EventKind::link:
    case EventKind::exchange:
      return EventRole::changes_directory;
    case EventKind::sync:
    case EventKind::sync_file:
    case EventKind::sync_directory:
    case EventKind::sync_data:
    case EventKind::failed_sync:
      break;
  }
  return EventRole::syncs;
}

/// One thing that a subject asked of the device. Every event but a sync counts as a write.
struct Event {
  EventKind kind = EventKind::write;
  SegmentId segment = kRawSegment;
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  std::size_t data_start = 0;  ///< in the trace's store of bytes
  /// resize: where the new bytes begin. create: the mode plus 1, or 0 for the usual one.
  /// failed_sync: 1 if the file goes back to the bytes in the data.
  std::uint64_t base = 0;
  SegmentId directory = kRootDirectory;     ///< that holds the name, or the old name
  SegmentId to_directory = kRootDirectory;  ///< that holds the new name
  FileType file_type =
      FileType::regular;  ///< a symlink's target is the last `offset` bytes of its create
  Growth growth = Growth::none;
  bool replaces = false;  ///< rename: the new name was in use

  bool is_sync() const { return role_of(kind) == EventRole::syncs; }
  bool changes_directory() const { return role_of(kind) == EventRole::changes_directory; }
  bool has_data() const { return kind != EventKind::erase && size > 0; }
  /// Whether it is the change of size that a write past the end begins with.
  bool begins_append() const { return growth != Growth::none; }
};

/// The events of a run in order, with their data.
class Trace {
 public:
  std::size_t size() const { return events_.size(); }
  const Event& operator[](std::size_t index) const { return events_[index]; }

  ByteView data(const Event& event) const {
    return {bytes_.data() + event.data_start, event.has_data() ? event.size : 0};
  }

  /// How many of the events from `begin` up to `end` are not syncs.
  std::uint32_t count_writes(std::size_t begin, std::size_t end) const {
    std::uint32_t writes = 0;
    for (; begin < end; ++begin) {
      writes += events_[begin].is_sync() ? 0U : 1U;
    }
    return writes;
  }

  void append(Event event, ByteView data) {
    event.data_start = bytes_.size();
    bytes_.insert(bytes_.end(), data.begin(), data.end());
    events_.push_back(event);
  }

  /// Where the subject was when it issued an event; null unless that was noted.
  const CallStack* stack_of(std::size_t index) const {
    return index < stacks_.size() ? stacks_[index].get() : nullptr;
  }
  /// Notes it for the newest event.
  void set_last_stack(std::shared_ptr<const CallStack> stack) {
    stacks_.resize(events_.size());
    stacks_.back() = std::move(stack);
  }

  void truncate(std::size_t size) {
    if (size < events_.size()) {
      bytes_.resize(events_[size].data_start);
      events_.resize(size);
      stacks_.resize(std::min(size, stacks_.size()));
    }
  }

 private:
  std::vector<Event> events_;
  Bytes bytes_;
  std::vector<std::shared_ptr<const CallStack>> stacks_;
};

}  // namespace cutpoint
