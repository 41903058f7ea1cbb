// A flash log whose contents are costly: to list them verifies every record's CRC, bit by bit. It
// uses only what release 0.1 has, so that it can be built against that too.

#include "cutpoint/cutpoint.hpp"

namespace cutpoint::bench {
namespace {

constexpr std::uint32_t kBlockSize = 32 << 10;

std::uint32_t crc_of(const Bytes& bytes) {
  std::uint32_t crc = ~0U;
  for (const std::uint8_t byte : bytes) {
    crc ^= byte;
    for (int bit = 0; bit < 8; ++bit) {
      crc = (crc >> 1U) ^ ((crc & 1U) != 0 ? 0xEDB88320U : 0U);
    }
  }
  return crc;
}

/// A record is its size, its bytes and their CRC.
class CheckedLog {
 public:
  using Model = LogModel;

  struct Options {};
  static Options configure(Settings& /*settings*/) { return {}; }
  static Traits traits(const Options& /*options*/) {
    return {.storage = {.type = StorageType::flash, .size = kBlockSize, .block_size = kBlockSize}};
  }

  CheckedLog(Flash flash, const Options& /*options*/) : flash_(flash) {}

  void format() {}
  void recover() {
    while (size_at(end_) != Flash::kErased) {
      end_ += size_at(end_) + kOverhead;
    }
  }

  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::append) {
      reach("append");
      const auto size = static_cast<std::uint8_t>(op.record.size());
      const std::uint32_t crc = crc_of(op.record);
      flash_.program(0, end_, &size, 1);
      flash_.program(0, end_ + 1, op.record.data(), size);
      flash_.program(0, end_ + 1 + size, &crc, sizeof crc);
      flash_.sync();
      end_ += size + kOverhead;
    }
  }

  Model::State contents() {
    Model::State records;
    for (std::uint32_t at = 0; at < end_; at += size_at(at) + kOverhead) {
      const std::uint8_t size = size_at(at);
      Bytes record(size);
      std::uint32_t crc = 0;
      flash_.read(0, at + 1, record.data(), size);
      flash_.read(0, at + 1 + size, &crc, sizeof crc);
      if (crc == crc_of(record)) {
        records.push_back(std::move(record));
      }
    }
    return records;
  }

 private:
  static constexpr std::uint32_t kOverhead = 5;

  std::uint8_t size_at(std::uint32_t offset) {
    std::uint8_t size = 0;
    flash_.read(0, offset, &size, 1);
    return size;
  }

  Flash flash_;
  std::uint32_t end_ = 0;
};

CUTPOINT_SUBJECT("checked-log", CheckedLog);

}  // namespace
}  // namespace cutpoint::bench
