#include "papers/subjects/file_system/restart.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/reach.hpp"

namespace cutpoint::file_system {
namespace {

/// The serial numbers on a copy's pages. A restart point is whole if they are all the same.
struct CopyState {
  std::uint32_t index = 0;
  Word newest = 0;
  bool whole = true;
};

CopyState inspect(const Volume& volume, std::uint32_t index) {
  const AdminCopy copy = volume.copy(index);
  const std::optional<Word> first = copy.front().serial(0);
  CopyState state{index};
  for (const PageFile& file : copy) {
    for (RecordId page = 0; page < file.pages(); ++page) {
      const std::optional<Word> serial = file.serial(page);
      state.whole = state.whole && serial && serial == first;
      state.newest = std::max(state.newest, serial.value_or(0));
    }
  }
  return state;
}

/// The whole ones first, and of those the latest.
std::vector<CopyState> inspect_restart_points(const Volume& volume) {
  std::vector<CopyState> points;
  for (std::uint32_t index = 1; index <= volume.config.restart_points; ++index) {
    points.push_back(inspect(volume, index));
  }
  std::sort(points.begin(), points.end(), [](const CopyState& a, const CopyState& b) {
    return std::tie(a.whole, a.newest, a.index) > std::tie(b.whole, b.newest, b.index);
  });
  return points;
}

void copy_pages(const Volume& volume, std::uint32_t from, std::uint32_t to, Word serial) {
  const AdminCopy source = volume.copy(from);
  const AdminCopy target = volume.copy(to);
  for (std::size_t part = 0; part < source.size(); ++part) {
    for (RecordId page = 0; page < source[part].pages(); ++page) {
      target[part].write(page, source[part].read(page), serial);
    }
  }
  volume.blocks.sync();
}

/// Replaces the working copy with a restart point: 1 is the latest, and the oldest is the limit.
void fall_back(const Volume& volume, std::uint32_t depth) {
  std::vector<CopyState> points = inspect_restart_points(volume);
  std::erase_if(points, [](const CopyState& point) { return !point.whole; });
  if (points.empty()) {
    throw Unrecoverable("every restart point is damaged");
  }
  reach("fell-back");
  copy_pages(volume, points[std::min<std::size_t>(depth, points.size()) - 1].index, 0, 0);
}

void clear_damaged_pages(const PageFile& directory) {
  for (RecordId page = 0; page < directory.pages(); ++page) {
    if (!directory.serial(page)) {
      reach("directory-page-lost");
      directory.write(page, directory.blank());
    }
  }
}

/// The paper's generated maps: which file holds each block and each index table.
struct OwnerMaps {
  using Holders = std::vector<std::optional<FileId>>;

  Holders blocks;
  Holders tables;
  std::map<FileId, const char*> conflicts{};

  void claim(std::optional<FileId>& holder, FileId file) {
    if (holder) {
      conflicts[*holder] = conflicts[file] = "storage-conflict";
    }
    holder = file;
  }
};

OwnerMaps survey_of(const Volume& volume, const Addressing& addressing,
                    const CatalogEntries& files) {
  OwnerMaps survey{OwnerMaps::Holders(volume.config.blocks()),
                   OwnerMaps::Holders(volume.tables.file().pages())};
  for (const auto& [file, entry] : files) {
    const std::optional<std::vector<Block>> blocks = addressing.thread(entry);
    if (!blocks) {
      survey.conflicts[file] = "length-conflict";
      continue;
    }
    for (const Block block : *blocks) {
      survey.claim(survey.blocks[block], file);
    }
    if (volume.config.scheme == Scheme::indexed && entry.start != kNullRecord) {
      survey.claim(survey.tables[entry.start], file);
    }
  }
  return survey;
}

// Updating each file at once is meant to keep this true on the disk at every moment.
void require_recorded(const Volume& volume, const OwnerMaps& survey) {
  for (Block block = 0; block < survey.blocks.size(); ++block) {
    if (const std::optional<FileId> file = survey.blocks[block];
        file && volume.map.peek(block) == kFree) {
      throw Unrecoverable(
          fmt::format("file {} holds block {}, which the map has as free", *file, block));
    }
  }
}

void reclaim(Volume& volume, const OwnerMaps& survey) {
  for (Block block = 0; block < survey.blocks.size(); ++block) {
    const Word cell = volume.map.get(block);
    if (!survey.blocks[block] && cell != kFree) {
      reach("blocks-reclaimed");
      volume.map.set(block, kFree);
    } else if (survey.blocks[block] && cell < kInUse) {
      volume.map.set(block, kInUse);
    }
  }
  for (RecordId table = 0; table < survey.tables.size(); ++table) {
    if (!survey.tables[table] && volume.tables.read(table)[kTableState] != kFree) {
      const std::span<Word> words = volume.tables.alter(table);
      std::fill(words.begin(), words.end(), kFree);
    }
  }
}

/// Returns whether it is locked.
bool verify_state(const char* what, RecordId id, Word state, std::optional<FileId> holder) {
  if (holder && state < kInUse) {
    throw Unrecoverable(fmt::format("file {} holds {} {}, which is not in use", *holder, what, id));
  }
  if (!holder && state >= kInUse) {
    throw Unrecoverable(fmt::format("{} {} is in use, but no file holds it", what, id));
  }
  return state == kLocked;
}

}  // namespace

void create_restart_point(const Volume& volume) {
  const std::vector<CopyState> points = inspect_restart_points(volume);
  Word newest = 0;
  for (const CopyState& point : points) {
    newest = std::max(newest, point.newest);
  }
  copy_pages(volume, 0, points.back().index, newest + 1);
}

void restart(Volume& volume, const Addressing& addressing) {
  clear_damaged_pages(volume.directory.pages());
  const bool trusts_working_copy = volume.config.fall_back == 0 && inspect(volume, 0).whole;
  if (!trusts_working_copy) {
    fall_back(volume, std::max(volume.config.fall_back, 1U));
  }

  CatalogEntries files = volume.directory.entries();
  for (const auto& [file, conflict] : survey_of(volume, addressing, files).conflicts) {
    reach(conflict);
    volume.directory.put(file, std::nullopt);
    files.erase(file);
  }
  const OwnerMaps survey = survey_of(volume, addressing, files);
  if (trusts_working_copy && volume.config.file_update != FileUpdate::deferred) {
    require_recorded(volume, survey);
  }
  reclaim(volume, survey);
  volume.flush();
  create_restart_point(volume);
}

void verify(const Volume& volume, const Addressing& addressing, const CatalogEntries& files) {
  const OwnerMaps survey = survey_of(volume, addressing, files);
  if (!survey.conflicts.empty()) {
    const auto& [file, conflict] = *survey.conflicts.begin();
    throw Unrecoverable(fmt::format("file {} has a {}", file, conflict));
  }
  std::size_t locked = 0;
  for (Block block = 0; block < survey.blocks.size(); ++block) {
    locked += verify_state("block", block, volume.map.peek(block), survey.blocks[block]) ? 1U : 0U;
  }
  for (RecordId table = 0; table < survey.tables.size(); ++table) {
    const Word state = volume.tables.peek(table)[kTableState];
    locked += verify_state("index table", table, state, survey.tables[table]) ? 1U : 0U;
  }
  if (locked != volume.locked) {
    throw Unrecoverable(fmt::format("{} blocks and tables are locked, but {} have been released",
                                    locked, volume.locked));
  }
}

}  // namespace cutpoint::file_system
