// A map on `flash` storage, and planted bugs that each change one step of it.

#include <algorithm>

#include "bug_set.hpp"

namespace cutpoint::planted {
namespace {

/// Changes are appended to one of two blocks. When that is full, garbage collection moves the live
/// entries to the other. A block counts once it has its stamp, and the higher stamp wins.
class FlashMap {
 public:
  struct Model : MapModel {
    Model() { sizes = {.max = 40, .tried = {1, 20}}; }
  };

  explicit FlashMap(Flash flash) : flash_(flash) {}
  virtual ~FlashMap() = default;

  static Traits traits() {
    return {.storage = {.type = StorageType::flash, .size = 256, .block_size = 128}};
  }

  void format() { stamp(0); }

  void recover() {
    const Word stamps[] = {stamp_of(0), stamp_of(1)};
    block_ = stamps[1] > stamps[0] ? 1 : 0;
    generation_ = stamps[block_];
    if (generation_ == 0) {
      throw Unrecoverable("neither block has a stamp");
    }
    Model::State unused;
    end_ = scan(unused);
    if (!can_append_at(end_)) {
      end_ = flash_.block_size();
    }
  }

  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::sync) {
      return;
    }
    if (end_ + sizeof(Header) + op.value.size() <= flash_.block_size()) {
      append(block_, op.key, op.kind == Model::Kind::put ? &op.value : nullptr);
      commit(op);
      return;
    }
    Model::State live = contents();
    live.erase(op.key);
    if (op.kind == Model::Kind::put) {
      live.emplace(op.key, op.value);
    }
    std::size_t end = sizeof(Stamp);
    for (const auto& entry : live) {
      end += sizeof(Header) + entry.second.size();
    }
    if (end > flash_.block_size()) {
      reach("full");
      throw Refused("the flash is full");
    }
    reach("garbage-collection");
    flash_.erase(1 - block_);
    flash_.sync();
    move_to(1 - block_, live);
  }

  bool may_refuse(const Model::State& before, const Model::Op& op) const {
    std::size_t needed = sizeof(Stamp) + sizeof(Header) + op.value.size();
    for (const auto& [key, value] : before) {
      needed += key == op.key ? 0 : sizeof(Header) + value.size();
    }
    return op.kind == Model::Kind::put && needed > flash_.block_size();
  }

  Model::State contents() const {
    Model::State map;
    scan(map);
    return map;
  }

 protected:
  virtual void commit(const Model::Op& /*op*/) { flash_.sync(); }
  virtual void commit_copy() { flash_.sync(); }

  virtual bool can_append_at(std::uint32_t offset) const {
    return is_erased(offset, flash_.block_size() - offset);
  }

  virtual void move_to(std::uint32_t block, const Model::State& live) {
    copy(block, live);
    stamp(block);
  }

  bool is_erased(std::uint32_t offset, std::uint32_t size) const {
    const Bytes bytes = read(offset, std::min(size, flash_.block_size() - offset));
    return std::all_of(bytes.begin(), bytes.end(),
                       [](auto byte) { return byte == Flash::kErased; });
  }

  void copy(std::uint32_t block, const Model::State& live) {
    end_ = sizeof(Stamp);
    for (const auto& [key, value] : live) {
      append(block, key, &value);
    }
    commit_copy();
  }

  void stamp(std::uint32_t block) {
    ++generation_;
    const Stamp stamp{generation_, ~generation_};
    flash_.program(block, 0, &stamp, sizeof stamp);
    flash_.sync();
    block_ = block;
  }

 private:
  struct Stamp {
    Word generation;
    Word complement;
  };
  struct Header {
    std::uint16_t size;
    std::uint16_t deleted;
    Key key;
    Word checksum;
  };

  static Word checksum_of(Header header, ByteView value) {
    header.checksum = 0;
    return static_cast<Word>(hash_bytes(value, hash_bytes(bytes_of(header))));
  }

  /// 0 for none.
  Word stamp_of(std::uint32_t block) const {
    Stamp stamp{};
    flash_.read(block, 0, &stamp, sizeof stamp);
    return stamp.complement == ~stamp.generation && stamp.complement != 0 ? stamp.generation : 0;
  }

  Bytes read(std::uint32_t offset, std::uint32_t size) const {
    Bytes bytes(size);
    flash_.read(block_, offset, bytes.data(), size);
    return bytes;
  }

  /// No value means a deletion.
  void append(std::uint32_t block, Key key, const Bytes* value) {
    const ByteView bytes = value != nullptr ? ByteView(*value) : ByteView();
    Header header{static_cast<std::uint16_t>(bytes.size()), value == nullptr, key, 0};
    header.checksum = checksum_of(header, bytes);
    for (const ByteView part : {bytes_of(header), bytes}) {
      flash_.program(block, end_, part.data(), part.size());
      end_ += static_cast<std::uint32_t>(part.size());
    }
  }

  /// Returns where the whole entries end.
  std::uint32_t scan(Model::State& map) const {
    std::uint32_t offset = sizeof(Stamp);
    for (Header header{}; offset + sizeof header <= flash_.block_size();) {
      flash_.read(block_, offset, &header, sizeof header);
      const std::uint32_t start = offset + std::uint32_t{sizeof header};
      if (start + header.size > flash_.block_size()) {
        break;
      }
      Bytes value = read(start, header.size);
      if (header.checksum != checksum_of(header, value)) {
        break;
      }
      map.erase(header.key);
      if (header.deleted == 0) {
        map.emplace(header.key, std::move(value));
      }
      offset = start + header.size;
    }
    return offset;
  }

  Flash flash_;
  std::uint32_t block_ = 0;
  Word generation_ = 0;
  std::uint32_t end_ = sizeof(Stamp);
};

/// Takes an erased first byte for erased space, though a torn program can skip just that one.
class TornProgramLooksErased : public FlashMap {
  using FlashMap::FlashMap;
  bool can_append_at(std::uint32_t offset) const override { return is_erased(offset, 1); }
};

/// Skips an unfinished entry when it reads, and then programs the next one on top of it.
class UnfinishedEntryOverwritten : public FlashMap {
  using FlashMap::FlashMap;
  bool can_append_at(std::uint32_t /*offset*/) const override { return true; }
};

/// Garbage collection stamps the new block before the entries are in it.
class CutInCollection : public FlashMap {
  using FlashMap::FlashMap;
  void move_to(std::uint32_t block, const Model::State& live) override {
    stamp(block);
    copy(block, live);
  }
};

enum class FlashBug : std::uint8_t {
  delete_not_synced,
  copy_not_synced,
  cut_in_collection,
  torn_program_looks_erased,
  full_block_rejected,
};

constexpr std::string_view name_of(FlashBug bug) {
  switch (bug) {
    case FlashBug::delete_not_synced:
      return "delete-not-synced";
    case FlashBug::copy_not_synced:
      return "copy-not-synced";
    case FlashBug::cut_in_collection:
      return "cut-in-collection";
    case FlashBug::torn_program_looks_erased:
      return "torn-program-looks-erased";
    case FlashBug::full_block_rejected:
      return "full-block-rejected";
  }
  return {};
}

/// Any of five bugs, together.
class FlashMapWithBugs : public FlashMap {
 public:
  using Options = BugSet<FlashBug>;
  static Options configure(Settings& settings) { return Options(settings); }

  FlashMapWithBugs(Flash flash, const Options& bugs) : FlashMap(flash), bugs_(&bugs) {}

 private:
  static constexpr std::uint32_t kNearlyFull = 96;

  void commit(const Model::Op& op) override {
    if (op.kind == Model::Kind::put || !bugs_->has(FlashBug::delete_not_synced)) {
      FlashMap::commit(op);
    }
  }

  void commit_copy() override {
    if (!bugs_->has(FlashBug::copy_not_synced)) {
      FlashMap::commit_copy();
    }
  }

  bool can_append_at(std::uint32_t offset) const override {
    const bool erased = FlashMap::can_append_at(offset);
    if (!erased && offset > kNearlyFull && bugs_->has(FlashBug::full_block_rejected)) {
      throw Unrecoverable("no room after the bad entry at " + std::to_string(offset));
    }
    return bugs_->has(FlashBug::torn_program_looks_erased) ? is_erased(offset, 1) : erased;
  }

  void move_to(std::uint32_t block, const Model::State& live) override {
    const bool stamps_first = bugs_->has(FlashBug::cut_in_collection);
    if (stamps_first) {
      stamp(block);
    }
    copy(block, live);
    stamps_first ? FlashMap::commit_copy() : stamp(block);
  }

  const Options* bugs_;
};

CUTPOINT_SUBJECT("flash-map-with-bugs", FlashMapWithBugs);
CUTPOINT_SUBJECT("flash-map", FlashMap);
CUTPOINT_SUBJECT("torn-program-looks-erased", TornProgramLooksErased);
CUTPOINT_SUBJECT("unfinished-entry-overwritten", UnfinishedEntryOverwritten);
CUTPOINT_SUBJECT("cut-in-collection", CutInCollection);

}  // namespace
}  // namespace cutpoint::planted
