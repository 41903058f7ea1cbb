// A map in a ring of flash blocks, and a planted bug that shows only when it is nearly full.

#include "entries.hpp"

namespace cutpoint::planted {
namespace {

/// A log starts with a stamp, and takes up to 9 of the 16 blocks. Compaction starts the next log
/// where that one must end, and stamps it last. The highest stamp wins.
class FlashRing {
 public:
  using Model = MapModel;

  explicit FlashRing(Flash flash) : flash_(flash) {}
  virtual ~FlashRing() = default;

  static Traits traits() {
    return {.storage = {.type = StorageType::flash,
                        .size = std::uint64_t{kBlocks} * kBlockSize,
                        .block_size = kBlockSize}};
  }

  void format() { start_log({}); }

  void recover() {
    for (std::uint32_t block = 0; block < kBlocks; ++block) {
      RingStamp stamp{};
      flash_.read(block, 0, &stamp, sizeof stamp);
      if (stamp.seal == seal_of(stamp.generation) && stamp.generation > generation_) {
        generation_ = stamp.generation;
        first_block_ = block;
      }
    }
    if (generation_ == 0) {
      throw Unrecoverable("no block has a stamp");
    }
    Bytes log(kLogSize);
    for (std::uint32_t at = 0; at < kLogSize; at += kBlockSize) {
      flash_.read(block_at(at), 0, &log[at], kBlockSize);
    }
    entries::Replayed found = entries::replay(ByteView(log).subspan(kStampSize), generation_);
    map_ = std::move(found.map);
    end_ = kStampSize + static_cast<std::uint32_t>(found.end);
    erased_to_ = (end_ / kBlockSize + 1) * kBlockSize;
    if (std::any_of(log.begin() + end_, log.begin() + erased_to_,
                    [](auto byte) { return byte != Flash::kErased; })) {
      end_ = kLogSize;
    }
  }

  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::sync) {
      return;
    }
    if (may_refuse(map_, op)) {
      reach("full");
      throw Refused("the flash is full");
    }
    Model::apply(map_, op);
    if (const Bytes entry = entries::encode(op, generation_); end_ + entry.size() < kLogSize) {
      append(entry);
    } else {
      first_block_ = block_at(kLogSize);
      start_log(map_);
    }
  }

  bool may_refuse(const Model::State& before, const Model::Op& op) const {
    std::size_t needed = kStampSize + sizeof(entries::EntryHead) + op.value.size();
    for (const auto& [key, value] : before) {
      needed += key == op.key ? 0 : sizeof(entries::EntryHead) + value.size();
    }
    return op.kind == Model::Kind::put && needed >= std::size_t{live_blocks()} * kBlockSize;
  }

  Model::State contents() const { return map_; }

 protected:
  /// What compaction may fill while the old log is still needed.
  virtual std::uint32_t live_blocks() const { return kBlocks - kLogSize / kBlockSize; }

 private:
  struct RingStamp {
    Word generation;
    Word seal;
  };

  static constexpr std::uint32_t kBlocks = 16;
  static constexpr std::uint32_t kBlockSize = 1024;
  static constexpr std::uint32_t kLogSize = 9 * kBlockSize;
  static constexpr std::uint32_t kStampSize = sizeof(RingStamp);

  static Word seal_of(Word generation) {
    return static_cast<Word>(hash_bytes(bytes_of(generation)));
  }

  std::uint32_t block_at(std::uint32_t offset) const {
    return (first_block_ + offset / kBlockSize) % kBlocks;
  }

  void start_log(const Model::State& live) {
    ++generation_;
    end_ = kStampSize;
    erased_to_ = 0;
    append(entries::encode(live, generation_));
    const RingStamp stamp{generation_, seal_of(generation_)};
    flash_.program(first_block_, 0, &stamp, sizeof stamp);
    flash_.sync();
  }

  void append(ByteView bytes) {
    for (; erased_to_ <= end_ + bytes.size(); erased_to_ += kBlockSize) {
      flash_.erase(block_at(erased_to_));
      flash_.sync();
    }
    while (!bytes.empty()) {
      const std::uint32_t size =
          std::min(static_cast<std::uint32_t>(bytes.size()), kBlockSize - end_ % kBlockSize);
      flash_.program(block_at(end_), end_ % kBlockSize, bytes.data(), size);
      end_ += size;
      bytes = bytes.subspan(size);
    }
    flash_.sync();
  }

  Flash flash_;
  Model::State map_;
  Word generation_ = 0;
  std::uint32_t first_block_ = 0;
  std::uint32_t end_ = 0;
  std::uint32_t erased_to_ = 0;
};

/// Takes one block more of live data, so that compaction runs into the start of the old log.
class OverfullRing : public FlashRing {
  using FlashRing::FlashRing;
  std::uint32_t live_blocks() const override { return FlashRing::live_blocks() + 1; }
};

CUTPOINT_SUBJECT("flash-ring", FlashRing);
CUTPOINT_SUBJECT("overfull-ring", OverfullRing);

}  // namespace
}  // namespace cutpoint::planted
