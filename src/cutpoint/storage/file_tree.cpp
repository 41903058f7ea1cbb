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
                    room.first(std::min<std::uint64_t>(size, room.size())),
                    memory.far_chunks(entry.file)});
    if (tree.back().type == FileType::directory && entered.insert(entry.file).second) {
      add_directory(memory, entry.file, prefix + entry.name + "/", entered, tree);
    }
  }
}

}  // namespace

void TreeEntry::for_each_page(
    std::uint64_t begin, std::uint64_t end,
    const std::function<void(std::uint64_t offset, ByteView page)>& visit) const {
  const auto visit_chunk = [&](std::uint64_t start) {
    constexpr std::uint64_t kPage = 4096;
    const std::uint64_t stop = std::min({end, start + Memory::kChunk, bytes.size()});
    for (std::uint64_t at = std::max(begin, start); at < stop; at += kPage - at % kPage) {
      ByteView page = bytes.subspan(at, std::min(kPage - at % kPage, stop - at));
      if (!is_zero(page)) {
        const std::uint8_t* last = &page.back();
        for (; *last == 0; --last) {
        }
        visit(at, {page.data(), last + 1});
      }
    }
  };
  visit_chunk(0);
  std::for_each(far_chunks.begin(), far_chunks.end(), visit_chunk);
}

std::uint64_t TreeEntry::hash_contents(std::uint64_t begin, std::uint64_t end,
                                       std::uint64_t hash) const {
  for_each_page(begin, end, [&](std::uint64_t offset, ByteView page) {
    hash = hash_bytes(page, hash_bytes(bytes_of(offset), hash));
  });
  return hash;
}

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
    hash = entry.hash_contents(0, entry.size,
                               hash_bytes(bytes_of(facts), hash_text(entry.path, hash)));
  }
  return hash;
}

}  // namespace cutpoint
