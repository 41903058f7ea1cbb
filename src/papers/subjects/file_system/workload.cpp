#include "papers/subjects/file_system/workload.hpp"

#include <algorithm>
#include <cmath>

#include "cutpoint/base/random.hpp"
#include "cutpoint/storage/simulator.hpp"
#include "papers/subjects/file_system/file_system.hpp"

namespace cutpoint::file_system {
namespace {

constexpr Word kAtEnd = ~Word{0};
constexpr Word kData = 1;

std::uint32_t narrow(std::uint64_t count) { return static_cast<std::uint32_t>(count); }

/// A file system with every file open. The equations leave out global updates, so there are none,
/// and released storage is not locked to wait for one.
class Bench {
 public:
  Bench(FileSystemConfig config, std::uint64_t seed)
      : simulator_({.type = StorageType::external, .size = disk_size(config)}),
        system_(simulator_.device(), unlocked(config)),
        random_(seed),
        grown_(config.files) {
    system_.format();
    for (FileId file = 0; file < config.files; ++file) {
      system_.open(file);
    }
  }

  Random& random() { return random_; }

  void append(FileId file, std::uint64_t segment) {
    system_.insert(file, kAtEnd, kData, narrow(segment) * system_.volume().config.segment_blocks);
    simulator_.memory().forget_history();
  }

  /// Reads the last block, or with chance `change` adds a block and the next time prunes one.
  void refer(FileId file, double change, std::optional<std::uint64_t> segment) {
    const Word last = system_.active_files().at(file).entry.length - 1;
    if (!random_.chance(change)) {
      system_.read(file, last);
    } else if (grown_[file].flip(); !grown_[file]) {
      // A scattered file gives up its oldest block, whose segment is no likelier to be resident
      // than any other.
      system_.prune(file, segment ? 0 : last);
    } else if (segment) {
      append(file, *segment);
    } else {
      system_.insert(file, kAtEnd, kData);
    }
    simulator_.memory().forget_history();
  }

  /// Transfers of map segments and of index tables for each call, once the slots have filled.
  template <class Reference>
  std::pair<double, double> measure(std::uint64_t references, Reference reference) {
    const Volume& volume = system_.volume();
    for (std::uint64_t warming = references / 10; warming > 0; --warming) {
      reference();
    }
    const std::uint64_t segments = volume.map.segments().transfers();
    const std::uint64_t tables = volume.tables.transfers();
    for (std::uint64_t done = 0; done < references; ++done) {
      reference();
    }
    const auto each = [&](std::uint64_t total) {
      return static_cast<double>(total) / static_cast<double>(references);
    };
    return {each(volume.map.segments().transfers() - segments),
            each(volume.tables.transfers() - tables)};
  }

 private:
  static FileSystemConfig unlocked(FileSystemConfig config) {
    config.lock_released = false;
    return config;
  }

  Simulator simulator_;
  FileSystem system_;
  Random random_;
  std::vector<bool> grown_;
};

/// From 0, by the chances given.
std::uint32_t draw_index(Random& random, const std::vector<double>& chances) {
  double left = 1;
  std::uint32_t index = 0;
  while (index + 1 < chances.size() && !random.chance(chances[index] / left)) {
    left -= chances[index++];
  }
  return index;
}

// Files of each chain length lie evenly over the segments, with two blocks in their last one.
Comparison count_integrated(costs::Parameters p, std::uint64_t references, std::uint64_t seed) {
  constexpr std::uint32_t kRounds = 8;
  const std::uint32_t lengths = narrow(p.chains.size());
  const std::uint32_t segments = narrow(p.segments);
  const std::uint32_t of_each_length = kRounds * segments;
  Bench bench({.scheme = Scheme::integrated,
               .files = lengths * of_each_length,
               .segments = segments,
               .segment_blocks = kRounds * lengths * (lengths + 5) / 2,
               .resident_segments = narrow(p.segment_slots)},
              seed);
  for (std::uint32_t round = 0; round < lengths * kRounds; ++round) {
    const std::uint32_t chain = round / kRounds + 1;
    std::uint64_t shift = 0;
    for (std::uint32_t block = 0; block <= chain; ++block) {
      shift += block < chain ? 1 + bench.random().below(std::max(segments - 1, 1U)) : 0;
      for (std::uint32_t place = 0; place < segments; ++place) {
        bench.append(round * segments + place, (place + shift) % segments);
      }
    }
  }
  const double counted =
      bench
          .measure(references,
                   [&] {
                     const FileId first = draw_index(bench.random(), p.chains) * of_each_length;
                     bench.refer(first + narrow(bench.random().below(of_each_length)), p.change,
                                 std::nullopt);
                   })
          .first;
  // A change alters the last segment of its chain alone.
  p.segment_change = p.change / p.mean_chain();
  return {counted, costs::model2_segments(p)};
}

// Blocks are scattered at random over the segments, as equation (6) assumes.
std::pair<Comparison, Comparison> count_indexed(costs::Parameters p, std::uint64_t references,
                                                std::uint64_t seed) {
  constexpr std::uint32_t kSegments = 256;
  const std::uint32_t files = narrow(p.active_files);
  const std::uint32_t length = 4 + 8 * kSegments / files;
  const auto resident =
      static_cast<std::uint32_t>(std::max(1L, std::lround(p.resident_map * kSegments)));
  Bench bench({.scheme = Scheme::indexed,
               .files = files,
               .segments = kSegments,
               .segment_blocks = 3 * files * length / kSegments,
               .resident_segments = resident,
               .tables = files,
               .table_entries = length + 1,
               .resident_tables = narrow(p.table_slots)},
              seed);
  for (std::uint32_t block = 0; block < files * length; ++block) {
    bench.append(block % files, bench.random().below(kSegments));
  }
  const auto [segments, tables] = bench.measure(references, [&] {
    const FileId file = narrow(bench.random().below(files));
    bench.refer(file, p.change, bench.random().below(kSegments));
  });
  p.resident_map = static_cast<double>(resident) / kSegments;
  return {{tables, costs::model2_tables(p)}, {segments, costs::bit_map(p)}};
}

}  // namespace

CountedTransfers count_transfers(const costs::Parameters& parameters, std::uint64_t references,
                                 std::uint64_t seed) {
  const auto [tables, bit_map] = count_indexed(parameters, references, seed);
  return {count_integrated(parameters, references, seed), tables, bit_map};
}

}  // namespace cutpoint::file_system
