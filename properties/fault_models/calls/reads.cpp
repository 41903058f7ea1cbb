#include "fault_models/calls/reads.hpp"

#include <fmt/core.h>

#include <array>
#include <sstream>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/storage/disk.hpp"

namespace cutpoint::calls {
namespace {

std::string describe_read(ByteView bytes) {
  return describe_bytes({reinterpret_cast<const char*>(bytes.data()), bytes.size()});
}

std::string ask_for_room(Disk disk, std::uint64_t size) {
  const File spare = disk.open("spare").value();
  try {
    disk.truncate(spare, size);
  } catch (const DiskFull&) {
    return "full";
  }
  disk.truncate(spare, 0);
  return "room";
}

std::string peek(Disk disk, const std::string& path) {
  for (const TreeEntry& entry : disk.tree()) {
    if (entry.path == path) {
      return fmt::format("{} {}", entry.size, entry.hash_contents(0, entry.size, 0));
    }
  }
  return "absent";
}

std::string read_of_file(Disk disk, File file, const std::string& kind, std::istream& words) {
  if (kind == "list") {
    std::string names;
    for (const std::string& name : disk.list(file)) {
      names += name + ",";
    }
    return names;
  }
  if (kind == "size" || kind == "mode") {
    return std::to_string(kind == "size" ? disk.size(file) : disk.mode(file));
  }
  if (kind == "read") {
    std::uint64_t offset = 0;
    std::size_t size = 0;
    words >> offset >> size;
    Bytes bytes(size);
    bytes.resize(disk.read(file, offset, bytes));
    return describe_read(bytes);
  }
  return "present";
}

std::string make_read(Device& device, const std::string& read) {
  std::istringstream words(read);
  std::string kind;
  std::string target;
  words >> kind >> target;
  if (kind == "span") {
    std::size_t size = 0;
    words >> size;
    Bytes bytes(size);
    device.read(std::stoull(target), bytes);
    return describe_read(bytes);
  }
  if (kind == "room") {
    return ask_for_room(device, std::stoull(target));
  }
  if (kind == "peek") {
    return peek(device, target);
  }
  const std::optional<File> file = target == "." ? Disk::root() : Disk(device).open(target);
  return file ? read_of_file(device, *file, kind, words) : "absent";
}

}  // namespace

Image make_reads(Device& device, const std::string& reads) {
  Image answers;
  std::istringstream parts(reads);
  bool skips = false;
  for (std::string read; std::getline(parts >> std::ws, read, ';');) {
    skips = !skips && hash_text(answers[read] = make_read(device, read)) % 2 == 0;
  }
  return answers;
}

std::string generate_read(Random& random, const std::string& kind) {
  const auto pick = [&](const auto& items) { return items.at(random.below(items.size())); };
  if (kind == "span") {
    const std::uint64_t offset = random.below(8);
    return fmt::format("span {} {}", offset, 1 + random.below(std::min(8 - offset, 3UL)));
  }
  if (kind == "room") {
    constexpr int kRoomAtFirst = kRoomyDisk - 2500 - 8192;
    return fmt::format("room {}", kRoomAtFirst - pick(std::array{-1, 0, 100, 2500, 4096}));
  }
  if (kind == "list") {
    return fmt::format("list {}", pick(std::array{".", "d", ".", "d", "e"}));
  }
  const std::string path = pick(std::array{"f", "d/g", "f", "d/g", "g", "d/f", "e/f"});
  if (kind != "read") {
    return kind + " " + path;
  }
  // These begin, end and cross where the writes and the sectors do.
  const int offset = pick(std::array{0, 1250, 2499, 2500, 4095, 4096, 8191, 8192});
  return fmt::format("read {} {} {}", path, offset, pick(std::array{1, 2, 2000, 9000}));
}

}  // namespace cutpoint::calls
