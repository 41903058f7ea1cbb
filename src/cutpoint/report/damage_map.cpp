#include "cutpoint/report/damage_map.hpp"

#include <fmt/core.h>

#include "cutpoint/base/text.hpp"

namespace cutpoint {
namespace {

constexpr std::uint64_t kCellsInRow = 64;
constexpr std::uint64_t kMostRows = 16;
constexpr std::size_t kMostFilesDrawn = 12;
constexpr char kNotStruck = '_';

char symbol_of(DamageOutcome outcome) {
  switch (outcome) {
    case DamageOutcome::harmless:
      return '.';
    case DamageOutcome::corrected:
      return 'c';
    case DamageOutcome::detected:
      return 'd';
    case DamageOutcome::crashed:
      return '!';
    case DamageOutcome::rolled_back:
      return 'R';
    case DamageOutcome::wrong:
      break;
  }
  return 'W';
}

std::string_view label_of_row(CorruptionKind kind) {
  return kind == CorruptionKind::flip   ? "flipped"
         : kind == CorruptionKind::zero ? "zeroed"
                                        : "garbled";
}

std::string describe_bound(const ErrorBound& bound) {
  if (!bound.at_most) {
    return bound.at_least == 0 ? "unknown" : fmt::format("at least {}", bound.at_least);
  }
  return fmt::format("{}{}", bound.at_least == *bound.at_most ? "" : "at most ", *bound.at_most);
}

char draw_cell(const DamageMap& map, CorruptionKind kind, std::uint64_t begin, std::uint64_t end) {
  char cell = kNotStruck;
  for (const DamageLayer& layer : map.layers) {
    cell = layer.kind == kind && layer.bytes.has_any(begin, end) ? symbol_of(layer.outcome) : cell;
  }
  return cell;
}

/// Rows in which nothing was struck are left out, so that a large device stays in scale.
std::vector<std::uint64_t> rows_struck(const DamageMap& map, CorruptionKind kind,
                                       std::uint64_t row_size) {
  RangeSet rows;
  for (const DamageLayer& layer : map.layers) {
    for (const auto& run : layer.bytes.runs) {
      rows.add(run.first / row_size, layer.kind == kind ? (run.second - 1) / row_size + 1 : 0);
    }
  }
  std::vector<std::uint64_t> starts;
  for (const auto& run : rows.runs) {
    for (std::uint64_t row = run.first; row < run.second && starts.size() <= kMostRows; ++row) {
      starts.push_back(row * row_size);
    }
  }
  return starts;
}

void draw_kind(const DamageMap& map, CorruptionKind kind, std::uint64_t cell,
               std::vector<std::string>& lines) {
  while (rows_struck(map, kind, cell * kCellsInRow).size() > kMostRows) {
    cell *= 2;
  }
  const std::vector<std::uint64_t> starts = rows_struck(map, kind, cell * kCellsInRow);
  if (!starts.empty()) {
    lines.push_back(fmt::format("  {}, {} to a cell", label_of_row(kind), counted(cell, "byte")));
  }
  for (const std::uint64_t start : starts) {
    std::string row = fmt::format("{:>10} ", start);
    for (std::uint64_t at = start; at < std::min(map.size, start + cell * kCellsInRow);
         at += cell) {
      row += draw_cell(map, kind, at, at + cell);
    }
    lines.push_back(std::move(row));
  }
}

void add_legend(const DamageTally& tally, std::vector<std::string>& lines) {
  std::string heading = fmt::format("{:<18}", "states");
  for (const CorruptionKind kind : values_of<CorruptionKind>()) {
    heading += fmt::format("{:>10}", label_of_row(kind));
  }
  lines.push_back(std::move(heading));
  for (const DamageOutcome outcome : values_of<DamageOutcome>()) {
    std::string row = fmt::format("  {} {:<14}", symbol_of(outcome), name_of(outcome));
    for (const CorruptionKind kind : values_of<CorruptionKind>()) {
      std::uint64_t count = 0;
      for (const auto& entry : tally.files) {
        for (const DamageLayer& layer : entry.second.layers) {
          count += layer.kind == kind && layer.outcome == outcome ? layer.count : 0;
        }
      }
      row += fmt::format("{:>10}", count);
    }
    lines.push_back(std::move(row));
  }
}

}  // namespace

std::string describe_robustness(const Robustness& robustness) {
  return fmt::format("detectability {}, correctability {}",
                     describe_bound(robustness.detectability),
                     describe_bound(robustness.correctability));
}

std::vector<std::string> draw_damage_map(const Result& result) {
  const DamageTally& tally = result.tally.damage;
  std::vector<std::string> lines;
  std::size_t drawn = 0;
  for (const auto& entry : tally.files) {
    if (++drawn > kMostFilesDrawn) {
      lines.push_back(fmt::format("and {}, which --json has",
                                  counted(tally.files.size() - kMostFilesDrawn, "more file")));
      break;
    }
    lines.push_back(fmt::format(
        "{}, {}{}", entry.first.empty() ? "the device" : printable(entry.first),
        counted(entry.second.size, "byte"), entry.second.layers.empty() ? ": not struck" : ""));
    for (const CorruptionKind kind : values_of<CorruptionKind>()) {
      draw_kind(entry.second, kind,
                kind == CorruptionKind::flip ? 1 : sector_size_of(result.rig.storage), lines);
    }
  }
  if (!lines.empty()) {
    add_legend(tally, lines);
    lines.push_back(fmt::format("  {} {}, as is all that is not drawn", kNotStruck,
                                result.exhaustive && !result.stopped_at_failure
                                    ? "never read"
                                    : "never read or not tried"));
  }
  return lines;
}

std::string describe_corruption(const Geometry& geometry, const Corruption& corruption) {
  const std::uint64_t sector = sector_size_of(geometry);
  const std::uint64_t number = corruption.offset / sector;
  const std::string file = corruption.file.empty() ? "" : printable(corruption.file) + " ";
  const bool flash = geometry.type == StorageType::flash;
  if (corruption.kind != CorruptionKind::flip) {
    return fmt::format("{}{} {}, from byte {}, {}", file, flash ? "block" : "sector", number,
                       number * sector, label_of_row(corruption.kind));
  }
  return fmt::format("{}byte {}, bit {} flipped", flash ? fmt::format("block {} ", number) : file,
                     flash ? corruption.offset % sector : corruption.offset, corruption.bit);
}

}  // namespace cutpoint
