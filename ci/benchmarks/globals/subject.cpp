// A small flash log with a buffer. It is built once with all of its state in the subject, and again
// with that state in globals.

#include <array>

#include "cutpoint/cutpoint.hpp"

namespace cutpoint::bench {
namespace {

constexpr std::uint32_t kBlockSize = 4096;

struct LogMemory {
  std::uint32_t end = 0;
  std::array<std::uint8_t, BUFFER_SIZE> buffer;
};

/// A record is its size, its bytes, and then a zero that is programmed once those are durable.
class BufferedLog {
 public:
  using Model = LogModel;

  struct Options {
    bool global_state;
  };
  static Options configure(Settings& settings) { return {settings.flag("global_state", false)}; }
  static Traits traits(const Options& options) {
    return {.storage = {.type = StorageType::flash, .size = kBlockSize, .block_size = kBlockSize},
            .global_state = options.global_state};
  }

  BufferedLog(Flash flash, const Options& /*options*/) : flash_(flash) {}

  void format() { recover(); }
  void recover() { contents(); }

  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::append) {
      const auto size = static_cast<std::uint8_t>(op.record.size());
      program(&size, 1);
      program(op.record.data(), size);
      program("", 1);
    }
  }

  Model::State contents() {
    Model::State records;
    std::uint8_t* const buffer = memory_.buffer.data();
    for (memory_.end = 0;; memory_.end += buffer[0] + 2U) {
      flash_.read(0, memory_.end, buffer, 1);
      if (buffer[0] == Flash::kErased) {
        return records;
      }
      flash_.read(0, memory_.end + 1, buffer + 1, buffer[0] + 1U);
      if (buffer[buffer[0] + 1] == 0) {
        records.emplace_back(buffer + 1, buffer + 1 + buffer[0]);
      }
    }
  }

 private:
  void program(const void* data, std::uint32_t size) {
    flash_.program(0, memory_.end, data, size);
    flash_.sync();
    memory_.end += size;
  }

  Flash flash_;
#ifdef IN_GLOBALS
  static inline LogMemory memory_;
#else
  LogMemory memory_;
#endif
};

CUTPOINT_SUBJECT("log", BufferedLog);

}  // namespace
}  // namespace cutpoint::bench
