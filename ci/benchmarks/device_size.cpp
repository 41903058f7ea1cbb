// The cost of a crash state on a 1 GiB device against a 1 MiB one, for the same writes. Whole
// searches are timed, so making the device and starting the workers count too. Each runs for about
// a second: every unit of a search maps its device anew, and a much shorter one measures that.

#include <limits>

#include "cutpoint/cutpoint.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/search/check.hpp"
#include "measure.hpp"

namespace cutpoint::bench {
namespace {

/// One record to a block, committed by its size in the first byte. It does next to nothing, so that
/// the device's own cost is what shows.
class BlockLog {
 public:
  struct Model : LogModel {
    Model() { sizes = {.max = 10, .tried = {4, 10}}; }
  };

  explicit BlockLog(Flash flash) : flash_(flash) {}
  static Traits traits() { return {.storage = {.type = StorageType::flash, .block_size = 64}}; }

  void format() {}
  void recover() {}

  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::append) {
      const auto block = static_cast<std::uint32_t>(contents().size());
      const auto size = static_cast<std::uint8_t>(op.record.size());
      flash_.erase(block);
      flash_.sync();
      flash_.program(block, 1, op.record.data(), size);
      flash_.sync();
      flash_.program(block, 0, &size, 1);
      flash_.sync();
    }
  }

  Model::State contents() const {
    Model::State records;
    for (std::uint32_t block = 0;; ++block) {
      std::uint8_t size = 0;
      flash_.read(block, 0, &size, 1);
      if (size == Flash::kErased) {
        return records;
      }
      flash_.read(block, 1, records.emplace_back(size).data(), size);
    }
  }

 private:
  Flash flash_;
};

CUTPOINT_SUBJECT("block-log", BlockLog);

Spec spec_on(const char* json, const char* storage, std::uint64_t size) {
  Value device = Value::object().set("type", storage);
  if (std::string_view(storage) == "flash") {
    device.set("blocks", size / BlockLog::traits().storage.block_size);
  } else {
    device.set("size", size);
  }
  const Value file = parse_json(json).set("property", "crash-recovery").set("storage", device);
  return read_specs(file, storage).at(0);
}

double seconds_for_a_state(const Spec& spec) {
  Result result;
  const double seconds = best_seconds(1, [&] { result = check(spec); });
  if (result.verdict != Verdict::holds) {
    throw std::runtime_error(fmt::format("the search on {} storage did not hold", spec.name));
  }
  return seconds / static_cast<double>(result.tally.states);
}

void compare(const char* storage, const char* json) {
  const Spec mebibyte = spec_on(json, storage, 1U << 20U);
  const Spec gibibyte = spec_on(json, storage, 1U << 30U);
  double small = std::numeric_limits<double>::infinity();
  double large = small;
  // In turns, so that a spell of other load falls on both.
  for (int turn = 0; turn < 7; ++turn) {
    small = std::min(small, seconds_for_a_state(mebibyte));
    large = std::min(large, seconds_for_a_state(gibibyte));
  }
  print_at_most(fmt::format("{}: {:.2f} us against {:.2f} us", storage, large * 1e6, small * 1e6),
                large / small, 1.5);
}

}  // namespace
}  // namespace cutpoint::bench

int main() {
  using cutpoint::bench::compare;
  fmt::print("A crash state on a 1 GiB device, against a 1 MiB one\n");
  const char* list =
      R"({"subject": {"type": "list", "capacity": 100}, "search": {"max_ops": 5, "keys": 3}})";
  compare("main", list);
  compare("external", list);
  compare("disk", R"({"subject": {"type": "sqlite"}, "search": {"max_ops": 3, "keys": 3}})");
  compare(
      "flash",
      R"({"subject": {"type": "block-log"}, "faults": {"tear": true}, "search": {"max_ops": 4}})");
}
