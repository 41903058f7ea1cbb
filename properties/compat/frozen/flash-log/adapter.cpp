#include <cutpoint/cutpoint.hpp>
#include <numeric>

#include "flash_log.hpp"

class Adapter {
 public:
  using Model = cutpoint::MapModel;

  static cutpoint::Traits traits() {
    return {.storage = {.type = cutpoint::StorageType::flash, .size = 512, .block_size = 256}};
  }

  explicit Adapter(cutpoint::Flash flash)
      : log_({.block_size = flash.block_size(),
              .read = [flash](auto... arguments) { flash.read(arguments...); },
              .program = [flash](auto... arguments) { flash.program(arguments...); },
              .erase = [flash](std::uint32_t block) { flash.erase(block); },
              .sync = [flash] { flash.sync(); }}) {}

  void format() { log_.format(); }

  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::erase) {
      log_.remove(op.key);
    } else if (op.kind == Model::Kind::put && !log_.put(op.key, op.value)) {
      throw cutpoint::Refused("the log is full");
    }
  }

  // The promised room, worked out apart from the log: a block less 8 bytes, and 12 for each entry.
  bool may_refuse(Model::State map, const Model::Op& op) const {
    Model::apply(map, op);
    const auto add = [](auto sum, const auto& entry) { return sum + 12 + entry.second.size(); };
    return std::accumulate(map.begin(), map.end(), std::size_t{8}, add) > 256;
  }

  void recover() {
    if (!log_.mount()) {
      throw cutpoint::Unrecoverable("no log on the chip");
    }
  }

  Model::State contents() const { return log_.read_all(); }

 private:
  FlashLog log_;
};

CUTPOINT_SUBJECT("flash-log", Adapter);
