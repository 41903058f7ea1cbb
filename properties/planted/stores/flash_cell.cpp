// One value on `flash` that survives every fault. Each value of its setting `flaw` changes one
// step.

#include <algorithm>

#include "cutpoint/cutpoint.hpp"

namespace cutpoint::planted {
namespace {

enum class CellFlaw : std::uint8_t {
  none,
  trusts_a_byte,
  looks_at_the_first_byte,
  never_syncs,
  erases_the_newest,
  ignores_failed_program,
  ignores_failed_erase,
};

struct CellModel {
  struct Op {
    std::uint8_t value;
  };
  using State = int;

  static std::vector<Operation<Op>> operations() {
    return {{{"set", {Parameter::number("value", 1, 254, {0x21, 0x42})}},
             [](const Arguments& given) { return Op{static_cast<std::uint8_t>(given[0])}; }}};
  }
  static void apply(State& value, const Op& op) { value = op.value; }
};

/// Each value goes to the next slot of a ring, with a sequence number, and the highest number wins.
/// A block is erased when the ring comes to it.
class FlashCell {
 public:
  using Model = CellModel;
  using Options = CellFlaw;

  static Options configure(Settings& settings) {
    return settings.choice<CellFlaw>(
        "flaw", {{"none", CellFlaw::none},
                 {"trusts-a-byte", CellFlaw::trusts_a_byte},
                 {"looks-at-the-first-byte", CellFlaw::looks_at_the_first_byte},
                 {"never-syncs", CellFlaw::never_syncs},
                 {"erases-the-newest", CellFlaw::erases_the_newest},
                 {"ignores-failed-program", CellFlaw::ignores_failed_program},
                 {"ignores-failed-erase", CellFlaw::ignores_failed_erase}});
  }

  static Traits traits() {
    return {.storage = {.type = StorageType::flash,
                        .size = kSlots * sizeof(Slot),
                        .block_size = kSlotsInBlock * sizeof(Slot)}};
  }

  FlashCell(Flash flash, CellFlaw flaw) : flash_(flash), flaw_(flaw) {}

  void format() {}

  void recover() {
    sync();  // after a kill, what it reads may not be on the chip yet
    for (std::uint32_t place = 0; place < kSlots; ++place) {
      const Slot slot = read(place);
      if (is_whole(slot) && slot.sequence > newest_.sequence) {
        newest_ = slot;
        next_ = (place + 1) % kSlots;
      }
    }
  }

  void apply(const Model::Op& op) {
    std::uint32_t place = next_;
    while (place % kSlotsInBlock != 0 && !is_erased(read(place))) {
      place = (place + 1) % kSlots;
    }
    if (place % kSlotsInBlock == 0) {
      const std::uint32_t block = place / kSlotsInBlock;
      ignoring(CellFlaw::ignores_failed_erase, [&] { flash_.erase(block); });
      if (flaw_ == CellFlaw::erases_the_newest) {
        flash_.erase(1 - block);
      }
      sync();
    }
    const auto sequence = static_cast<std::uint8_t>(newest_.sequence + 1);
    const Slot slot{sequence, complement(sequence), op.value, complement(op.value)};
    ignoring(CellFlaw::ignores_failed_program,
             [&] { flash_.program(0, offset_of(place), &slot, sizeof slot); });
    sync();
    newest_ = slot;
    next_ = (place + 1) % kSlots;
  }

  Model::State contents() const { return newest_.value; }

 private:
  /// Its scripts are too short for the sequence number to wrap.
  struct Slot {
    std::uint8_t sequence;
    std::uint8_t not_sequence;
    std::uint8_t value;
    std::uint8_t not_value;
  };

  static constexpr std::uint32_t kSlotsInBlock = 2;
  static constexpr std::uint32_t kSlots = 2 * kSlotsInBlock;

  static std::uint8_t complement(std::uint8_t byte) { return static_cast<std::uint8_t>(~byte); }
  static std::uint32_t offset_of(std::uint32_t place) {
    return place * std::uint32_t{sizeof(Slot)};
  }

  Slot read(std::uint32_t place) const {
    Slot slot{};
    flash_.read(0, offset_of(place), &slot, sizeof slot);
    return slot;
  }

  bool is_whole(const Slot& slot) const {
    if (flaw_ == CellFlaw::trusts_a_byte) {
      return std::ranges::count(bytes_of(slot), Flash::kErased) == 0;
    }
    return slot.not_sequence == complement(slot.sequence) &&
           slot.not_value == complement(slot.value);
  }

  bool is_erased(const Slot& slot) const {
    return flaw_ == CellFlaw::looks_at_the_first_byte
               ? slot.sequence == Flash::kErased
               : std::ranges::count(bytes_of(slot), Flash::kErased) == sizeof slot;
  }

  void sync() const {
    if (flaw_ != CellFlaw::never_syncs) {
      flash_.sync();
    }
  }

  template <class Call>
  void ignoring(CellFlaw flaw, Call call) const {
    try {
      call();
    } catch (const IoError&) {
      if (flaw_ != flaw) {
        throw;
      }
    }
  }

  Flash flash_;
  CellFlaw flaw_;
  Slot newest_{};
  std::uint32_t next_ = 0;
};

CUTPOINT_SUBJECT("flash-cell", FlashCell);

}  // namespace
}  // namespace cutpoint::planted
