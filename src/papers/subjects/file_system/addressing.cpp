#include "papers/subjects/file_system/addressing.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/reach.hpp"

namespace cutpoint::file_system {
namespace {

using Blocks = std::vector<Block>;

// Durable before anything points to it: until then it holds its last owner's data.
void fill(Volume& volume, Block block, Word data, Block link = kNullRecord) {
  volume.blocks.write(block, std::array{data, link});
  volume.blocks.sync();
}

/// Each block names the next: in the block itself (linked), or in its map cell (integrated).
class Chained final : public Addressing {
 public:
  explicit Chained(Volume& volume)
      : volume_(volume), in_map_(volume.config.scheme == Scheme::integrated) {}

  Block locate(const CatalogEntry& entry, Word at) override {
    Block block = entry.start;
    for (Word step = 0; step < at; ++step) {
      block = next(block);
    }
    return block;
  }

  void insert(CatalogEntry& entry, Word at, Word data, std::optional<Block> near) override {
    const Block before = at == 0 ? kNullRecord : locate(entry, at - 1);
    const Block after = at == 0 ? entry.start : next(before);
    const Block neighbour = at == 0 ? after : before;
    const Block block = volume_.map.find_free(1, near.value_or(entry.length == 0 ? 0 : neighbour));
    fill(volume_, block, data, in_map_ ? kNullRecord : after);
    volume_.map.set(block, in_map_ ? cell_for(after) : kInUse);
    link(entry, before, block);
    ++entry.length;
  }

  void prune(CatalogEntry& entry, Word at) override {
    const Block before = at == 0 ? kNullRecord : locate(entry, at - 1);
    const Block block = at == 0 ? entry.start : next(before);
    link(entry, before, next(block));
    volume_.release_block(block);
    --entry.length;
  }

  void release(CatalogEntry entry) override {
    while (entry.length > 0) {
      prune(entry, 0);
    }
  }

  std::optional<Blocks> thread(const CatalogEntry& entry) const override {
    Blocks blocks;
    const std::size_t longest = std::min(entry.length, volume_.config.blocks());
    for (Block block = entry.start; block != kNullRecord;) {
      if (!volume_.blocks.has(block) || blocks.size() == longest ||
          (in_map_ && volume_.map.peek(block) < kInUse)) {
        return std::nullopt;
      }
      blocks.push_back(block);
      block = in_map_ ? link_in(volume_.map.peek(block)) : volume_.blocks.get(block, kBlockLink);
    }
    return blocks.size() == entry.length ? std::optional(std::move(blocks)) : std::nullopt;
  }

 private:
  static Word cell_for(Block link) { return link == kNullRecord ? kInUse : kFirstLink + link; }
  static Block link_in(Word cell) { return cell < kFirstLink ? kNullRecord : cell - kFirstLink; }

  Block next(Block block) {
    return in_map_ ? link_in(volume_.map.get(block)) : volume_.blocks.get(block, kBlockLink);
  }

  void link(CatalogEntry& entry, Block from, Block to) {
    if (from == kNullRecord) {
      entry.start = to;
    } else if (in_map_) {
      volume_.map.set(from, cell_for(to));
    } else {
      volume_.blocks.set(from, kBlockLink, to);
    }
  }

  Volume& volume_;
  bool in_map_;
};

/// Direct indexing: the file is one run of blocks, and moves when it cannot grow where it is.
class Contiguous final : public Addressing {
 public:
  explicit Contiguous(Volume& volume) : volume_(volume) {}

  Block locate(const CatalogEntry& entry, Word at) override { return entry.start + at; }

  void insert(CatalogEntry& entry, Word at, Word data, std::optional<Block> near) override {
    const Block end = entry.start + entry.length;
    const bool stays = entry.length > 0 && volume_.blocks.has(end) && volume_.map.get(end) == kFree;
    const Block start =
        stays ? entry.start : volume_.map.find_free(entry.length + 1, near.value_or(0));
    for (Word index = entry.length + 1; index-- > (stays ? at : 0);) {
      fill(volume_, start + index,
           index == at ? data : data_of(entry.start + (index > at ? index - 1 : index)));
    }
    for (Word index = stays ? entry.length : 0; index <= entry.length; ++index) {
      volume_.map.set(start + index, kInUse);
    }
    if (!stays && entry.length > 0) {
      reach("file-moved");
      release(entry);
    }
    entry = {start, entry.length + 1};
  }

  void prune(CatalogEntry& entry, Word at) override {
    const Block last = entry.start + entry.length - 1;
    for (Block block = entry.start + at; block < last; ++block) {
      volume_.blocks.set(block, kBlockData, data_of(block + 1));
    }
    volume_.release_block(last);
    entry = entry.length == 1 ? CatalogEntry{} : CatalogEntry{entry.start, entry.length - 1};
  }

  void release(CatalogEntry entry) override {
    for (Word index = 0; index < entry.length; ++index) {
      volume_.release_block(entry.start + index);
    }
  }

  std::optional<Blocks> thread(const CatalogEntry& entry) const override {
    if (entry.length > 0 && std::uint64_t{entry.start} + entry.length > volume_.config.blocks()) {
      return std::nullopt;
    }
    Blocks blocks(entry.length);
    std::iota(blocks.begin(), blocks.end(), entry.start);
    return blocks;
  }

 private:
  Word data_of(Block block) const { return volume_.blocks.get(block, kBlockData); }

  Volume& volume_;
};

/// Indirect indexing. A file takes an index table with its first block, and keeps it to the end.
class Indexed final : public Addressing {
 public:
  explicit Indexed(Volume& volume) : volume_(volume) {}

  Block locate(const CatalogEntry& entry, Word at) override {
    return volume_.tables.read(entry.start)[kTableBlocks + at];
  }

  void insert(CatalogEntry& entry, Word at, Word data, std::optional<Block> near) override {
    if (entry.length == volume_.config.table_entries) {
      throw Refused(fmt::format("the file's index table is full, at {} blocks", entry.length));
    }
    const RecordId table = entry.start == kNullRecord ? find_free_table() : entry.start;
    const Block neighbour = entry.length == 0 ? 0 : locate(entry, at == 0 ? 0 : at - 1);
    const Block block = volume_.map.find_free(1, near.value_or(neighbour));
    fill(volume_, block, data);
    volume_.map.set(block, kInUse);

    entry = {table, entry.length + 1};
    const std::span<Word> words = volume_.tables.alter(table);
    words[kTableState] = kInUse;
    words[kTableLength] = entry.length;
    const std::span<Word> rest = words.subspan(kTableBlocks + at, entry.length - at);
    std::shift_right(rest.begin(), rest.end(), 1);
    rest.front() = block;
  }

  void prune(CatalogEntry& entry, Word at) override {
    const std::span<Word> words = volume_.tables.alter(entry.start);
    const std::span<Word> rest = words.subspan(kTableBlocks + at, entry.length - at);
    volume_.release_block(rest.front());
    std::shift_left(rest.begin(), rest.end(), 1);
    rest.back() = 0;
    words[kTableLength] = --entry.length;
  }

  void release(CatalogEntry entry) override {
    for (Word at = 0; at < entry.length; ++at) {
      volume_.release_block(locate(entry, at));
    }
    if (entry.start != kNullRecord) {
      volume_.release_table(entry.start);
    }
  }

  std::optional<Blocks> thread(const CatalogEntry& entry) const override {
    if (entry == CatalogEntry{}) {
      return Blocks{};
    }
    if (entry.start >= volume_.config.tables || entry.length > volume_.config.table_entries) {
      return std::nullopt;
    }
    const PageView words = volume_.tables.peek(entry.start);
    const PageView blocks = words.subspan(kTableBlocks, entry.length);
    if (words[kTableState] != kInUse || words[kTableLength] != entry.length ||
        !std::all_of(blocks.begin(), blocks.end(),
                     [&](Block block) { return volume_.blocks.has(block); })) {
      return std::nullopt;
    }
    return Blocks(blocks.begin(), blocks.end());
  }

 private:
  RecordId find_free_table() {
    for (RecordId table = 0; table < volume_.config.tables; ++table) {
      if (volume_.tables.read(table)[kTableState] == kFree) {
        return table;
      }
    }
    throw Refused("the disk is full: no index table is free");
  }

  Volume& volume_;
};

}  // namespace

std::unique_ptr<Addressing> make_addressing(Volume& volume) {
  switch (volume.config.scheme) {
    case Scheme::direct:
      return std::make_unique<Contiguous>(volume);
    case Scheme::indexed:
      return std::make_unique<Indexed>(volume);
    default:
      return std::make_unique<Chained>(volume);
  }
}

}  // namespace cutpoint::file_system
