#include "cutpoint/storage/device.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <csignal>
#include <limits>

#include "cutpoint/storage/effects.hpp"

namespace cutpoint {

Device::Device(const Geometry& geometry)
    : geometry_(geometry),
      memory_(geometry.size),
      fuel_(std::numeric_limits<std::int64_t>::max()) {}

void Device::read(std::uint64_t offset, std::span<std::uint8_t> out) {
  burn(1);
  check_range("read", offset, out.size());
  if (hook_ != nullptr) {
    hook_->on_read(offset, out.size());
  }
  note_read(DeviceRead::Kind::bytes, kRawSegment, offset, out.size());
  memory_.load(kRawSegment, offset, out);
  if (geometry_.type == StorageType::flash) {
    for (std::uint8_t& byte : out) {
      byte = static_cast<std::uint8_t>(~byte);
    }
  }
}

void Device::write(std::uint64_t offset, ByteView data) {
  const bool external = geometry_.type == StorageType::external;
  write_in_atoms(offset, data, external ? geometry_.record_size : geometry_.size);
}

void Device::write_record(std::uint64_t offset, ByteView data) {
  write_in_atoms(offset, data, geometry_.size);
}

void Device::sync() {
  if (recording_) {
    issue({.kind = EventKind::sync});
  } else {
    burn(kWriteCost);
  }
}

void Device::fault(DeviceFault::Kind kind, const std::string& message) {
  if (!fault_) {
    fault_.emplace(kind, message);
  }
  throw DeviceFault(kind, message);
}

void Device::fail(CallError error, std::uint64_t written) {
  failing_.one_failed = true;
  switch (error) {
    case CallError::enospc:
      throw DiskFull("no space left on the device");
    case CallError::short_write:
      throw IoError(fmt::format("only {} bytes were written", written), written);
    case CallError::eio:
      break;
  }
  throw IoError("input/output error");
}

void Device::write_word_in_full(std::uint64_t offset, Word value) {
  write(offset, bytes_of(value));
}

void Device::check_word_read(std::uint64_t offset, std::size_t count) {
  burn(0);
  check_range("read", offset, count * kWordSize);
  if (offset % kWordSize != 0 || geometry_.type == StorageType::flash) {
    fault(DeviceFault::Kind::wild_access,
          fmt::format("word read at {}: words must be aligned, and flash has none", offset));
  }
  if (hook_ != nullptr) {
    hook_->on_read(offset, count * kWordSize);
  }
  note_read(DeviceRead::Kind::bytes, kRawSegment, offset, count * kWordSize);
}

void Device::check_range(const char* action, std::uint64_t offset, std::uint64_t size) {
  if (offset > geometry_.size || size > geometry_.size - offset) {
    fault(DeviceFault::Kind::wild_access,
          fmt::format("{} of {} bytes at {}, outside a device of {} bytes", action, size, offset,
                      geometry_.size));
  }
}

void Device::require(StorageType type, const char* view) {
  if (geometry_.type != type) {
    fault(DeviceFault::Kind::wild_access, fmt::format("the subject needs {} storage", view));
  }
}

void Device::burn(std::int64_t fuel) {
  fuel_ -= fuel;
  if (fuel_ < 0) {
    fault(DeviceFault::Kind::endless_loop, "no end to its device accesses: past the access limit");
  }
}

void Device::write_in_atoms(std::uint64_t offset, ByteView data, std::uint64_t atom) {
  burn(1);
  check_range("write", offset, data.size());
  if (geometry_.type == StorageType::flash) {
    fault(DeviceFault::Kind::wild_access, "flash is written through Flash::program");
  }
  if (geometry_.type == StorageType::main) {
    atom = kWordSize;
  }
  if (hook_ != nullptr && !hook_->before_write(offset, data)) {
    return;
  }
  for (std::uint64_t done = 0; done < data.size();) {
    const std::uint64_t size = std::min(data.size() - done, atom - (offset + done) % atom);
    issue({.offset = offset + done, .size = size}, data.subspan(done, size));
    done += size;
  }
  if (hook_ != nullptr) {
    hook_->after_write(offset, data);
  }
}

void Device::issue(const Event& event, ByteView data) {
  burn(kWriteCost + static_cast<std::int64_t>(event.size / kWriteCost));
  if (recording_) {
    trace_.append(event, data);
    if (given_stack_) {
      trace_.set_last_stack(given_stack_);
    } else if (capture_stack_ != nullptr) {
      trace_.set_last_stack(std::make_shared<const CallStack>(capture_stack_()));
    }
  }
  take_effect(memory_, geometry_, event, data);
  if (recording_ && trace_.size() == trap_at_) {
    std::raise(SIGTRAP);  // the cut: the subject's write is a few frames up
  }
}

}  // namespace cutpoint
