#include "cutpoint/storage/file_tree.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/storage/file_table.hpp"

namespace cutpoint {

namespace {

void add_directory(const Memory& memory, SegmentId directory, const std::string& prefix,
                   std::set<SegmentId>& entered, FileTree& tree) {
  for (const file_table::DirectoryEntry& entry : file_table::entries(memory, directory)) {
    const std::uint64_t size = file_table::size(memory, entry.file);
    const ByteView room = memory.view(entry.file);
    tree.push_back({prefix + entry.name, entry.file, file_table::type(memory, entry.file),
                    file_table::mode(memory, entry.file), size,
                    room.first(std::min<std::uint64_t>(size, room.size()))});
    if (tree.back().type == FileType::directory && entered.insert(entry.file).second) {
      add_directory(memory, entry.file, prefix + entry.name + "/", entered, tree);
    }
  }
}

/// The same however many of the trailing zeros are stored.
std::uint64_t hash_contents(ByteView bytes, std::uint64_t hash) {
  constexpr std::size_t kPage = 4096;
  for (std::size_t at = 0; at < bytes.size(); at += kPage) {
    ByteView page = bytes.subspan(at, std::min(kPage, bytes.size() - at));
    if (!is_zero(page)) {
      while (page.back() == 0) {
        page = page.first(page.size() - 1);
      }
      hash = hash_bytes(page, hash_bytes(bytes_of(at), hash));
    }
  }
  return hash;
}

}  // namespace

FileTree read_tree(const Memory& memory) {
  FileTree tree;
  std::set<SegmentId> entered;
  add_directory(memory, kRootDirectory, "", entered, tree);
  return tree;
}

std::uint64_t hash_tree(const FileTree& tree) {
  std::uint64_t hash = 0;
  std::map<SegmentId, std::uint64_t> numbers;  // by first name, since segments differ between runs
  for (const TreeEntry& entry : tree) {
    const std::array<std::uint64_t, 4> facts{
        numbers.emplace(entry.file, numbers.size()).first->second,
        static_cast<std::uint64_t>(entry.type), entry.mode, entry.size};
    hash = hash_contents(entry.bytes, hash_bytes(bytes_of(facts), hash_text(entry.path, hash)));
  }
  return hash;
}

}  // namespace cutpoint
