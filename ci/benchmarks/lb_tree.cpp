// Taylor and Wright's Table II: the time to build a linked B-tree under recovery points.

#include "papers/subjects/b_tree/lb_tree.hpp"

#include <unistd.h>

#include <ctime>
#include <filesystem>
#include <numeric>

#include "cutpoint/base/enum_names.hpp"
#include "cutpoint/base/random.hpp"
#include "cutpoint/storage/simulator.hpp"
#include "measure.hpp"
#include "papers/recovery/recoverable_file.hpp"

namespace cutpoint::bench {
namespace {

constexpr std::uint32_t kKeys = 500;

enum Case : std::uint8_t { kNoCode, kNotInUse, kOneRegion, kRegionEach, kNested };

constexpr std::string_view name_of(Case which) {
  switch (which) {
    case kNoCode:
      return "no recovery code";
    case kNotInUse:
      return "recovery code not in use";
    case kOneRegion:
      return "one region";
    case kRegionEach:
      return "a region for each insertion";
    case kNested:
      return "nested regions";
  }
  return {};
}

using Seconds = std::array<double, count_of<Case>()>;

std::vector<Key> shuffled_keys() {
  std::vector<Key> keys(kKeys);
  std::iota(keys.begin(), keys.end(), 0);
  Random(1985).shuffle(keys);
  return keys;
}

trees::LbTree tree_of_order_2() {
  const Value object = Value::object().set("order", 2);
  Settings settings(object, "subject");
  return trees::LbTree(settings);
}

/// Builds the tree in any store. The list of level headers and the detector need a device, so the
/// records that they use are copied to one.
class Builder {
 public:
  const RecordShape& shape() const { return shape_; }

  void build(RecordStore& store, RecoveryPoints* region_each) {
    tree_.format(place_);
    listed_ = {0, 1};
    copy(listed_, device_, store);
    RecordId next = place_.first_node;
    const trees::TakeNode take = [&] { return next++; };
    trees::LbEditor editor(tree_.node_format(), {&store, 0, place_.first_node, place_.identifier});
    for (const Key key : keys_) {
      const PointId point = region_each != nullptr ? region_each->establish().point : PointId::none;
      editor.insert(key, take);
      if (const auto added = editor.take_changed_level()) {
        listed_.push_back(added->record);
        copy(listed_, store, device_);
        tree_.level_list(place_).link(added->record, added->level);
        copy(listed_, device_, store);
      }
      if (region_each != nullptr) {
        region_each->discard(point);
      }
    }
  }

  /// Throws unless the store holds the whole tree, and then blanks it.
  void verify_and_clear(RecordStore& store) {
    std::vector<RecordId> all(shape_.records);
    std::iota(all.begin(), all.end(), 0);
    copy(all, store, device_);
    std::vector<structure::KeyedNode> entries;
    tree_.list_entries(place_, entries);
    if (const Finding damage = tree_.check(place_); damage || entries.size() != kKeys) {
      throw std::runtime_error("the tree is wrong: " + damage.value_or("keys are missing"));
    }
    simulator_.memory().roll_back(0);
    copy(all, device_, store);
  }

 private:
  void copy(std::span<const RecordId> records, RecordStore& from, RecordStore& to) {
    for (const RecordId record : records) {
      from.read(record, buffer_);
      to.write(record, buffer_);
    }
  }

  trees::LbTree tree_ = tree_of_order_2();
  RecordShape shape_{
      .words = tree_.node_format().words,
      .records = tree_.shape().headers + static_cast<std::uint32_t>(tree_.most_nodes(kKeys, 1))};
  Simulator simulator_{{.type = StorageType::external, .size = shape_.end()}};
  structure::Place place_{.file = {simulator_.device(), shape_},
                          .first_node = tree_.shape().headers};
  DeviceStore device_{place_.file};
  std::vector<Key> keys_ = shuffled_keys();
  std::vector<RecordId> listed_;
  std::vector<Word> buffer_ = std::vector<Word>(shape_.words);
};

/// A build on disk outlasts a time slice, so other load would inflate even its best wall time. It
/// syncs nothing, and so never waits for the disk.
template <class Work>
double cpu_seconds(Work&& work) {
  const std::clock_t start = std::clock();
  work();
  return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// The cases take turns, so that other load on the machine falls on all of them alike.
Seconds measure(Builder& builder, RecoveryMode mode, RecordStore& store, int rounds) {
  RecoveryPoints points(mode);
  RecoverableFile file(points, store);
  Seconds best{};
  for (int round = 0; round < rounds; ++round) {
    for (const Case which : values_of<Case>()) {
      const auto build = [&] {
        const bool enclosed = which == kOneRegion || which == kNested;
        const PointId outer = enclosed ? points.establish().point : PointId::none;
        builder.build(which == kNoCode ? store : file, which >= kRegionEach ? &points : nullptr);
        if (enclosed) {
          points.discard(outer);
        }
      };
      // Inclusive recovery works in other processes too, which only the wall clock sees.
      const double seconds =
          mode == RecoveryMode::disjoint ? cpu_seconds(build) : best_seconds(1, build);
      builder.verify_and_clear(store);
      best[which] = round == 0 ? seconds : std::min(best[which], seconds);
    }
  }
  return best;
}

void run() {
  Builder builder;
  const RecordShape& shape = builder.shape();
  MemoryStore memory(shape.words, shape.records);
  const std::filesystem::path path =
      std::filesystem::temp_directory_path() / fmt::format("cutpoint-lb-tree-{}", getpid());
  DiskStore disk(path, shape.words, shape.records);
  std::filesystem::remove(path);  // It stays open, and is gone however the program ends.

  std::vector<Seconds> columns;
  for (const RecoveryMode mode : {RecoveryMode::disjoint, RecoveryMode::inclusive}) {
    const bool forks = mode == RecoveryMode::inclusive;
    columns.push_back(measure(builder, mode, memory, forks ? 2 : 500));
    columns.push_back(measure(builder, mode, disk, forks ? 2 : 30));
  }

  fmt::print("Building a linked B-tree of order 2 ({} words a node) from {} keys\n", shape.words,
             kKeys);
  fmt::print("  {:<28} {:>21} {:>21}\n  {:<28} {:>10} {:>10} {:>10} {:>10}\n", "", "disjoint",
             "inclusive", "", "memory", "disk", "memory", "disk");
  for (const Case which : values_of<Case>()) {
    fmt::print("  {:<28}", name_of(which));
    for (std::size_t column = 0; column < columns.size(); ++column) {
      // The plain build is the same in both modes, and the disjoint columns time it more often.
      const double plain = std::min(columns[column][kNoCode], columns[column % 2][kNoCode]);
      fmt::print(" {:9.2f}x", columns[column][which] / plain);
    }
    fmt::print("\n");
  }
  fmt::print("  the plain build takes {:.0f} us in memory and {:.0f} us on disk\n",
             columns[0][kNoCode] * 1e6, columns[1][kNoCode] * 1e6);
  print_at_most("a disjoint region for each insertion, in memory",
                columns[0][kRegionEach] / columns[0][kNoCode], 1.4);
  print_at_most("a disjoint region for each insertion, on disk",
                columns[1][kRegionEach] / columns[1][kNoCode], 1.8);
}

}  // namespace
}  // namespace cutpoint::bench

int main() { cutpoint::bench::run(); }
