#pragma once

#include "cutpoint/storage/device.hpp"
#include "cutpoint/storage/escape.hpp"

namespace cutpoint {

/// A `flash` device. It starts erased, with every byte 0xFF, and programming only clears bits.
/// The calls match the read, program, erase and sync callbacks of embedded C libraries. An offset
/// may run on past its block.
class Flash {
 public:
  static constexpr std::uint8_t kErased = 0xFF;

  Flash(Device& device);  // NOLINT(google-explicit-constructor): a subject may ask for a Flash

  std::uint32_t block_size() const { return device_->geometry().block_size; }
  std::uint32_t program_size() const { return device_->geometry().program_size; }
  std::uint32_t block_count() const {
    return static_cast<std::uint32_t>(device_->geometry().size / block_size());
  }

  void read(std::uint32_t block, std::uint32_t offset, void* buffer, std::size_t size) const;
  /// `offset` and `size` are multiples of the program size.
  void program(std::uint32_t block, std::uint32_t offset, const void* data, std::size_t size) const;
  void erase(std::uint32_t block) const;
  void sync() const { device_->sync(); }

  /// For a callback that C code calls: runs `call` and gives 0, or -1 where it failed. A misuse of
  /// the device ends the case at once, since the library might ignore the code.
  template <class Call>
  static int status_of(Call&& call) noexcept {
    try {
      call();
      return 0;
    } catch (const IoError&) {
      return -1;
    } catch (const DeviceFault&) {
      // The device remembers it.
    }
    EscapePoint::leave();
    return -1;
  }

 private:
  std::uint64_t address(std::uint32_t block, std::uint32_t offset) const {
    return std::uint64_t{block} * block_size() + offset;
  }

  Device* device_;
};

}  // namespace cutpoint
