// Two maps that save a snapshot in one of several slots of a file, each with a planted bug that no
// single crash shows.

#include "entries.hpp"

namespace cutpoint::planted {
namespace {

/// Each slot is two sectors, with a sequence number at either end. Of the slots whose two numbers
/// agree, the highest is live.
class SlotFile {
 public:
  struct Model : MapModel {
    Model() { sizes = {.max = 40, .tried = {1, 20}}; }
  };

  SlotFile(Disk disk, std::size_t slots) : disk_(disk), slots_(slots) {}
  virtual ~SlotFile() = default;

  static Traits traits() {
    return {.storage = {.type = StorageType::disk, .sector_size = kSector}};
  }

  void format() {
    disk_.truncate(disk_.create("slots"), slots_ * sizeof(Slot));
    write(0, pack());
    disk_.sync_directory();
  }

  void recover() {
    sequence_ = 0;
    for (std::size_t index = 0; index < slots_; ++index) {
      if (const Slot slot = read(index); !slot.is_unfinished() && slot.head > sequence_) {
        sequence_ = slot.head;
        live_ = index;
      }
    }
    const Slot slot = read(live_);
    entries::Replayed found = entries::replay(ByteView(slot.body).first(slot.size), sequence_);
    if (sequence_ == 0 || found.end != slot.size || slot.size != slot.size_again) {
      throw Unrecoverable(sequence_ == 0 ? "no slot is whole" : "the live slot is corrupt");
    }
    map_ = std::move(found.map);
    for (std::size_t index = 0; index < slots_; ++index) {
      if (read(index).is_unfinished()) {
        on_unfinished(index);
      }
    }
  }

  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::sync) {
      return;
    }
    if (may_refuse(map_, op)) {
      throw Refused("a slot is full");
    }
    Model::apply(map_, op);
    ++sequence_;
    live_ = save(pack());
  }

  bool may_refuse(Model::State map, const Model::Op& op) const {
    Model::apply(map, op);
    return entries::encode(map).size() > kBodySize;
  }

  Model::State contents() const { return map_; }

 protected:
  static constexpr std::uint32_t kSector = 512;
  static constexpr std::size_t kBodySize = std::size_t{2} * kSector - 4 * sizeof(Word);

  struct Slot {
    Word head;
    Word size;
    std::array<std::uint8_t, kBodySize> body;
    Word size_again;
    Word tail;

    bool is_unfinished() const { return head != tail; }
  };

  /// Returns the slot that it used.
  virtual std::size_t save(const Slot& slot) = 0;
  virtual void on_unfinished(std::size_t index) { write(index, {}); }

  std::size_t after_live(std::size_t steps) const { return (live_ + steps) % slots_; }

  Slot read(std::size_t index) const {
    Slot slot{};
    disk_.read(file(), index * sizeof slot, writable_bytes_of(slot));
    return slot;
  }

  void write(std::size_t index, const Slot& slot, std::size_t begin = 0,
             std::size_t end = sizeof(Slot)) {
    disk_.write(file(), index * sizeof slot + begin, bytes_of(slot).subspan(begin, end - begin));
    disk_.sync(file());
  }

 private:
  File file() const { return disk_.open("slots").value(); }

  Slot pack() const {
    const Bytes body = entries::encode(map_, sequence_);
    const auto size = static_cast<Word>(body.size());
    Slot slot{sequence_, size, {}, size, sequence_};
    std::ranges::copy(body, slot.body.begin());
    return slot;
  }

  Disk disk_;
  std::size_t slots_;
  Model::State map_;
  Word sequence_ = 1;
  std::size_t live_ = 0;
};

/// Saves to the spare one of two slots, in one write.
class TwoSlots : public SlotFile {
 public:
  explicit TwoSlots(Disk disk) : SlotFile(disk, 2) {}

 private:
  std::size_t save(const Slot& slot) override {
    write(after_live(1), slot);
    return after_live(1);
  }
};

/// Leaves a torn slot as it is. The next save has the same number, and if it tears the other way,
/// the two halves pass for a whole.
class TwoTears : public TwoSlots {
  using TwoSlots::TwoSlots;
  void on_unfinished(std::size_t /*index*/) override {}
};

/// Saves to the next of eight slots that is not unfinished, a quarter at a time.
class EightSlots : public SlotFile {
 public:
  explicit EightSlots(Disk disk) : SlotFile(disk, kSlots) {}

 protected:
  static constexpr std::size_t kSlots = 8;

  std::size_t save(const Slot& slot) override {
    std::size_t steps = 1;
    while (steps < kSlots && read(after_live(steps)).is_unfinished()) {
      ++steps;
    }
    constexpr std::size_t kQuarter = sizeof slot / 4;
    for (std::size_t begin = 0; begin < sizeof slot; begin += kQuarter) {
      write(after_live(steps), slot, begin, begin + kQuarter);
    }
    return after_live(steps);
  }
};

/// Clears unfinished slots only once a save has finished. After seven cut saves in a row, the
/// eighth has none left but the live one.
class EightCrashes : public EightSlots {
  using EightSlots::EightSlots;
  void on_unfinished(std::size_t /*index*/) override {}

  std::size_t save(const Slot& slot) override {
    const std::size_t used = EightSlots::save(slot);
    for (std::size_t index = 0; index < kSlots; ++index) {
      if (read(index).is_unfinished()) {
        write(index, {});
      }
    }
    return used;
  }
};

CUTPOINT_SUBJECT("two-slots", TwoSlots);
CUTPOINT_SUBJECT("two-tears", TwoTears);
CUTPOINT_SUBJECT("eight-slots", EightSlots);
CUTPOINT_SUBJECT("eight-crashes", EightCrashes);

}  // namespace
}  // namespace cutpoint::planted
