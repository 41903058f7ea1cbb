#include "cutpoint/judge/corruption.hpp"

#include <algorithm>
#include <set>

#include "cutpoint/base/random.hpp"
#include "cutpoint/storage/file_tree.hpp"

namespace cutpoint {
namespace {

void corrupt_one(Simulator& simulator, const StoredFile& file, const Corruption& corruption) {
  const ByteRange range = bytes_struck(simulator.geometry(), file, corruption);
  Bytes bytes(range.end - range.begin);
  simulator.memory().load(file.segment, range.begin, bytes);
  switch (corruption.kind) {
    case CorruptionKind::flip:
      bytes[0] = static_cast<std::uint8_t>(bytes[0] ^ (1U << corruption.bit));
      break;
    case CorruptionKind::zero:
      // Flash is held inverted.
      std::fill(bytes.begin(), bytes.end(),
                simulator.geometry().type == StorageType::flash ? 0xFF : 0);
      break;
    case CorruptionKind::garble:
      for (Random junk(range.begin); std::uint8_t & byte : bytes) {
        byte = static_cast<std::uint8_t>(byte ^ (1 + junk.below(0xFF)));
      }
      break;
  }
  simulator.memory().store(file.segment, range.begin, bytes);
}

}  // namespace

std::vector<StoredFile> list_stored_files(Simulator& simulator) {
  std::vector<StoredFile> files{{"", kRawSegment, simulator.geometry().size}};
  if (simulator.geometry().type == StorageType::disk) {
    std::set<SegmentId> listed;
    for (TreeEntry& entry : read_tree(simulator.memory())) {
      if (entry.type == FileType::regular && listed.insert(entry.file).second) {
        files.push_back({std::move(entry.path), entry.file, entry.size});
      }
    }
  }
  return files;
}

const StoredFile* file_of(std::span<const StoredFile> files, const Corruption& corruption) {
  const auto file = std::find_if(files.begin(), files.end(), [&](const StoredFile& stored) {
    return stored.path == corruption.file && corruption.offset < stored.size;
  });
  return file == files.end() ? nullptr : &*file;
}

std::uint32_t sector_size_of(const Geometry& geometry) {
  return geometry.type == StorageType::flash ? geometry.block_size : geometry.sector_size;
}

ByteRange bytes_struck(const Geometry& geometry, const StoredFile& file,
                       const Corruption& corruption) {
  const std::uint64_t size = corruption.kind == CorruptionKind::flip ? 1 : sector_size_of(geometry);
  const std::uint64_t begin = corruption.offset - corruption.offset % size;
  return {begin, std::min(file.size, begin + size)};
}

bool corrupt(Simulator& simulator, std::span<const StoredFile> files,
             std::span<const Corruption> corruptions) {
  if (std::any_of(corruptions.begin(), corruptions.end(),
                  [&](const Corruption& one) { return file_of(files, one) == nullptr; })) {
    return false;
  }
  for (const bool zeroes : {true, false}) {
    for (const Corruption& corruption : corruptions) {
      const StoredFile* file = file_of(files, corruption);
      if (file != nullptr && (corruption.kind == CorruptionKind::zero) == zeroes) {
        corrupt_one(simulator, *file, corruption);
      }
    }
  }
  return true;
}

}  // namespace cutpoint
