#include "cutpoint/subjects/program/disk_view.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint::program {
namespace {

using tracer::DirectoryRead;
using tracer::ReadKind;

std::uint64_t end_of(const DirectoryRead& read) {
  return read.offset + std::min(read.size, DirectoryRead::kToTheEnd - read.offset);
}

FileType type_of(InodeKind kind) {
  return kind == InodeKind::file        ? FileType::regular
         : kind == InodeKind::directory ? FileType::directory
                                        : FileType::symlink;
}

/// Of two files of one size.
std::optional<std::uint64_t> first_differing_byte(const TreeEntry& found,
                                                  const SparseBytes& wanted) {
  std::optional<std::uint64_t> first;
  const auto compare = [&](std::uint64_t offset, ByteView left, ByteView right) {
    if (!first && !std::ranges::equal(left, right)) {
      std::size_t at = 0;
      while ((at < left.size() ? left[at] : 0) == (at < right.size() ? right[at] : 0)) {
        ++at;
      }
      first = offset + at;
    }
  };
  auto next = wanted.pages().begin();
  const auto pass_hole = [&](std::uint64_t end) {
    for (; next != wanted.pages().end() && next->first < end; ++next) {
      compare(next->first, {}, *next->second);
    }
  };
  found.for_each_page(0, found.size, [&](std::uint64_t offset, ByteView page) {
    pass_hole(offset);
    const bool both = next != wanted.pages().end() && next->first == offset;
    compare(offset, page, both ? ByteView(*(next++)->second) : ByteView());
  });
  pass_hole(found.size);
  return first;
}

}  // namespace

DiskView::DiskView(Disk disk) : disk_(disk), tree_(disk.tree()) {
  for (const TreeEntry& entry : tree_) {
    by_path_[entry.path] = &entry;
    names_[entry.file].push_back(&entry);
  }
}

const std::string& DiskView::output() const {
  if (!output_) {
    const Bytes printed = disk_.printed();
    output_.emplace(printed.begin(), printed.end());
  }
  return *output_;
}

const TreeEntry* DiskView::find(std::string_view path) const {
  const auto found = by_path_.find(path);
  return found != by_path_.end() ? found->second : nullptr;
}

std::uint64_t DiskView::answer(const DirectoryRead& read) const {
  const TreeEntry* entry = find(read.path);
  std::uint64_t hash = 0;
  switch (read.kind) {
    case ReadKind::status:
      if (entry != nullptr) {
        const std::array<std::uint64_t, 3> facts{static_cast<std::uint64_t>(entry->type),
                                                 entry->mode, entry->size};
        hash = hash_bytes(bytes_of(facts));
        for (const TreeEntry* name : names_.at(entry->file)) {
          hash = hash_text(name->path, hash);
        }
        hash = entry->type == FileType::symlink ? hash_bytes(entry->bytes, hash) : hash;
      }
      return hash;
    case ReadKind::listing: {
      const std::string prefix = join_path(read.path, "");
      for (const TreeEntry* inner = entry != nullptr ? entry + 1 : tree_.data();
           inner != tree_.data() + tree_.size() && inner->path.starts_with(prefix); ++inner) {
        if (inner->path.find('/', prefix.size()) == std::string::npos) {
          hash = hash_text(inner->path, hash_bytes(bytes_of(inner->type), hash));
        }
      }
      return hash;
    }
    case ReadKind::bytes:
      return entry != nullptr ? entry->hash_contents(read.offset, end_of(read), entry->size) : 0;
    case ReadKind::output:
      return hash_text(output());
    case ReadKind::everything:
      break;
  }
  return hash_tree(tree_);
}

void DiskView::note(const DirectoryRead& read) const {
  if (read.kind == ReadKind::everything) {
    disk_.list();
    for (const TreeEntry& entry : tree_) {
      note({ReadKind::status, entry.path});
      note({entry.type == FileType::directory ? ReadKind::listing : ReadKind::bytes, entry.path, 0,
            DirectoryRead::kToTheEnd});
    }
    return;
  }
  if (read.kind == ReadKind::output) {
    disk_.printed();
    return;
  }
  const std::optional<File> file = read.path.empty() ? Disk::root() : disk_.open(read.path);
  if (!file) {
    return;
  }
  if (read.kind == ReadKind::bytes) {
    disk_.note_read(*file, read.offset, read.size);
  } else if (read.kind == ReadKind::listing && disk_.type(*file) == FileType::directory) {
    disk_.list(*file);
  } else if (const TreeEntry* entry = find(read.path)) {
    note_status(*entry);
  }
}

void DiskView::note_status(const TreeEntry& entry) const {
  const File file{entry.file};
  disk_.mode(file);
  disk_.note_read(file, 0, entry.type == FileType::symlink ? entry.size : 0);
  for (const TreeEntry* name : names_.at(entry.file)) {
    if (name != &entry) {
      disk_.open(name->path);
    }
  }
}

std::optional<std::string> DiskView::first_missing(const DirectoryImage& image) const {
  for (const auto& [path, id] : image.walk()) {
    const Inode& wanted = image[id];
    const std::optional<File> file = disk_.open(path);
    const TreeEntry* found = find(path);
    if (!file || found == nullptr) {
      return printable(path) + " is missing";
    }
    if (found->type != type_of(wanted.kind) ||
        (found->type == FileType::symlink &&
         std::string(found->bytes.begin(), found->bytes.end()) != wanted.target)) {
      return printable(path) + " is of another type, or leads elsewhere";
    }
    if (found->type != FileType::regular) {
      continue;
    }
    if (const std::uint64_t size = disk_.size(*file); size != wanted.bytes.size()) {
      return size == 0 ? printable(path) + " is empty"
                       : fmt::format("{} has {}, not {}", printable(path), counted(size, "byte"),
                                     wanted.bytes.size());
    }
    const std::optional<std::uint64_t> byte = first_differing_byte(*found, wanted.bytes);
    disk_.note_read(*file, 0, byte ? *byte + 1 : found->size);
    if (byte) {
      return fmt::format("{} differs from byte {} on", printable(path), *byte);
    }
  }
  return std::nullopt;
}

}  // namespace cutpoint::program
