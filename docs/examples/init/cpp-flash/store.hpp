// A sample store, to replace with your own: a key-value log on NOR flash. It knows nothing of
// Cutpoint.
#pragma once

#include <functional>

#include "entries.hpp"

namespace sample {

struct Chip {
  std::uint32_t block_size;
  std::uint32_t blocks;  ///< an even number
  std::function<void(std::uint32_t address, void* buffer, std::size_t size)> read;
  std::function<void(std::uint32_t address, const void* data, std::size_t size)> program;
  std::function<void(std::uint32_t block)> erase;
  std::function<void()> sync;
};

class FlashStore {
 public:
  explicit FlashStore(Chip chip) : chip_(std::move(chip)) {}

  void format() { collect_garbage({}); }
  /// False if the chip has no store on it.
  bool mount();
  /// False if there is no room.
  bool put(std::uint32_t key, const Bytes& value);
  void remove(std::uint32_t key);
  const Entries& entries() const { return entries_; }

 private:
  bool commit(Entries changed, std::uint32_t key);
  bool collect_garbage(const Entries& live);
  std::uint32_t half_size() const { return chip_.blocks / 2 * chip_.block_size; }
  std::uint32_t start_of(std::uint32_t generation) const { return generation % 2 * half_size(); }

  Chip chip_;
  Entries entries_;
  std::uint32_t generation_ = 0;
  std::size_t used_ = 0;  ///< bytes of the half that is in use
};

}  // namespace sample
