#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <vector>

/// A key-value log on two blocks of NOR flash. It knows nothing of Cutpoint, and it has one bug.
class FlashLog {
 public:
  using Value = std::vector<std::uint8_t>;
  using Entries = std::map<std::uint32_t, Value>;

  /// The driver of the chip, which programs single bytes.
  struct Chip {
    std::uint32_t block_size;
    std::function<void(std::uint32_t block, std::uint32_t offset, void*, std::size_t)> read;
    std::function<void(std::uint32_t block, std::uint32_t offset, const void*, std::size_t)>
        program;
    std::function<void(std::uint32_t block)> erase;
    std::function<void()> sync;
  };

  explicit FlashLog(Chip chip) : chip_(std::move(chip)) {}

  void format();
  /// False if the chip holds no log.
  bool mount();

  /// False if there is no room.
  bool put(std::uint32_t key, const Value& value);
  void remove(std::uint32_t key);
  Entries read_all() const;

 private:
  void append(std::uint32_t key, std::uint32_t size, const Value& value);
  bool fits(const Entries& entries) const;
  bool compact(const Entries& entries);
  std::uint32_t scan(Entries& entries) const;
  std::uint32_t generation_of(std::uint32_t block) const;

  Chip chip_;
  std::uint32_t block_ = 0;  ///< the one in use
  std::uint32_t end_ = 0;    ///< where its next entry goes
};
