#include "cutpoint/storage/flash.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace cutpoint {

Flash::Flash(Device& device) : device_(&device) { device.require(StorageType::flash, "flash"); }

void Flash::read(std::uint32_t block, std::uint32_t offset, void* buffer, std::size_t size) const {
  device_->read(address(block, offset), {static_cast<std::uint8_t*>(buffer), size});
}

void Flash::program(std::uint32_t block, std::uint32_t offset, const void* data,
                    std::size_t size) const {
  const std::uint64_t start = address(block, offset);
  device_->check_range("program", start, size);
  if (start % program_size() != 0 || size % program_size() != 0) {
    device_->fault(DeviceFault::Kind::wild_access,
                   fmt::format("program of {} bytes at block {} offset {}: not whole units of {}",
                               size, block, offset, program_size()));
  }
  const std::uint8_t* cells = device_->memory_.raw() + start;  // inverted: erased is zero
  if (device_->geometry().strict) {
    device_->note_read(DeviceRead::Kind::bytes, kRawSegment, start, size);
  }
  if (device_->geometry().strict &&
      std::any_of(cells, cells + size, [](std::uint8_t cell) { return cell != 0; })) {
    device_->fault(DeviceFault::Kind::not_erased,
                   fmt::format("program of {} bytes at block {} offset {}, which are not erased",
                               size, block, offset));
  }
  if (size == 0) {
    return;
  }
  const std::optional<CallError> error = device_->failing_.count(CallError::eio, false, size > 1);
  if (error != CallError::eio) {
    size = error ? size / 2 : size;
    device_->issue({.kind = EventKind::program, .offset = start, .size = size},
                   {static_cast<const std::uint8_t*>(data), size});
  }
  if (error) {
    device_->fail(*error, size);
  }
}

void Flash::erase(std::uint32_t block) const {
  device_->check_range("erase", address(block, 0), block_size());
  if (const std::optional<CallError> error = device_->failing_.count(CallError::eio)) {
    device_->fail(*error);
  }
  device_->issue({.kind = EventKind::erase, .offset = address(block, 0), .size = block_size()});
}

}  // namespace cutpoint
