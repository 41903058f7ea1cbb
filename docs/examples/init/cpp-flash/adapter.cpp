// Connects the store to Cutpoint.

#include <cutpoint/cutpoint.hpp>

#include "store.hpp"

class FlashAdapter {
 public:
  using Model = cutpoint::MapModel;

  // The store uses one half of the chip at a time.
  static constexpr cutpoint::Fullness may_refuse_above{.share = 0.45, .entry_overhead = 12};

  static cutpoint::Traits traits() {
    return {.storage = {.type = cutpoint::StorageType::flash, .size = 2048, .block_size = 256}};
  }

  // An offset may run on past its block, so block 0 gives access by address.
  explicit FlashAdapter(cutpoint::Flash flash)
      : store_({.block_size = flash.block_size(),
                .blocks = flash.block_count(),
                .read = [flash](auto... arguments) { flash.read(0, arguments...); },
                .program = [flash](auto... arguments) { flash.program(0, arguments...); },
                .erase = [flash](std::uint32_t block) { flash.erase(block); },
                .sync = [flash] { flash.sync(); }}) {}

  void format() { store_.format(); }

  void recover() {
    if (!store_.mount()) {
      throw cutpoint::Unrecoverable("there is no store on the chip");
    }
  }

  // A `sync` has nothing to do, since each change is durable at once.
  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::erase) {
      store_.remove(op.key);
    } else if (op.kind == Model::Kind::put && !store_.put(op.key, op.value)) {
      throw cutpoint::Refused("the store is full");
    }
  }

  Model::State contents() const { return store_.entries(); }

 private:
  sample::FlashStore store_;
};

CUTPOINT_SUBJECT("my-store", FlashAdapter);
