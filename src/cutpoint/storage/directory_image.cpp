#include "cutpoint/storage/directory_image.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "cutpoint/base/input_error.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint {
namespace {

const char* how_inodes_differ(const Inode& left, const Inode& right) {
  if (left.kind != right.kind || left.target != right.target) {
    return "type or target";
  }
  if (left.mode != right.mode) {
    return "permissions";
  }
  if (left.links != right.links) {
    return "number of links";
  }
  return left.bytes == right.bytes ? nullptr : "contents";
}

}  // namespace

void SparseBytes::read(std::uint64_t offset, std::span<std::uint8_t> out) const {
  std::fill(out.begin(), out.end(), 0);
  const std::uint64_t end = offset + out.size();
  for (auto page = pages_.lower_bound(offset - offset % kPageSize);
       page != pages_.end() && page->first < end; ++page) {
    const std::uint64_t from = std::max(offset, page->first);
    const std::uint64_t to = std::min(end, page->first + page->second->size());
    if (from < to) {
      std::copy_n(page->second->data() + (from - page->first), to - from, &out[from - offset]);
    }
  }
}

void SparseBytes::write(std::uint64_t offset, ByteView data) {
  while (!data.empty()) {
    const std::uint64_t within = offset % kPageSize;
    const std::uint64_t count = std::min<std::uint64_t>(data.size(), kPageSize - within);
    if (within == 0 && (count == kPageSize || offset + count >= size_)) {
      set_page(offset, data.first(count));
    } else {
      std::array<std::uint8_t, kPageSize> page;
      read(offset - within, page);
      std::copy_n(data.data(), count, &page[within]);
      set_page(offset - within, page);
    }
    offset += count;
    data = data.subspan(count);
    size_ = std::max(size_, offset);
  }
}

void SparseBytes::resize(std::uint64_t size) {
  pages_.erase(pages_.lower_bound(size), pages_.end());
  if (!pages_.empty()) {
    const auto [start, last] = *pages_.rbegin();
    if (start + last->size() > size) {
      set_page(start, ByteView(*last).first(size - start));
    }
  }
  size_ = size;
}

bool SparseBytes::operator==(const SparseBytes& other) const {
  return size_ == other.size_ &&
         std::equal(pages_.begin(), pages_.end(), other.pages_.begin(), other.pages_.end(),
                    [](const auto& left, const auto& right) {
                      return left.first == right.first &&
                             (left.second == right.second || *left.second == *right.second);
                    });
}

void SparseBytes::set_page(std::uint64_t start, ByteView bytes) {
  const std::uint8_t* first = bytes.data();
  const std::uint8_t* end = first + bytes.size();
  while (end != first && end[-1] == 0) {
    --end;
  }
  if (end == first) {
    pages_.erase(start);
  } else {
    pages_[start] = std::make_shared<const Bytes>(first, end);
  }
}

DirectoryImage::DirectoryImage() : inodes_{{InodeKind::directory, 0755, 1}} {}

std::optional<InodeId> DirectoryImage::find(std::string_view path) const {
  InodeId id = kRoot;
  for (std::size_t start = 0; start < path.size();) {
    const std::size_t end = std::min(path.find('/', start), path.size());
    const auto entry = inodes_[id].entries.find(path.substr(start, end - start));
    if (entry == inodes_[id].entries.end()) {
      return std::nullopt;
    }
    id = entry->second;
    start = end + 1;
  }
  return id;
}

std::vector<std::pair<std::string, InodeId>> DirectoryImage::walk() const {
  std::vector<std::pair<std::string, InodeId>> paths{{"", kRoot}};
  for (std::size_t next = 0; next < paths.size(); ++next) {
    for (const auto& [name, id] : inodes_[paths[next].second].entries) {
      paths.emplace_back(join_path(paths[next].first, name), id);
    }
  }
  paths.erase(paths.begin());
  return paths;
}

InodeId DirectoryImage::add(Inode inode) {
  inodes_.push_back(std::move(inode));
  return static_cast<InodeId>(inodes_.size() - 1);
}

void DirectoryImage::link(InodeId id, std::string_view path) {
  const auto [parent, name] = parent_of(path);
  if (inodes_[id].kind == InodeKind::directory && inodes_[id].links > 0) {
    throw InputError(fmt::format("\"{}\" is a second name for a directory", printable(path)));
  }
  if (const auto [entry, added] = inodes_[parent].entries.emplace(name, id); !added) {
    --inodes_[std::exchange(entry->second, id)].links;
  }
  ++inodes_[id].links;
}

void DirectoryImage::unlink(std::string_view path) {
  --inodes_[existing(path)].links;
  const auto [parent, name] = parent_of(path);
  inodes_[parent].entries.erase(std::string(name));
}

void DirectoryImage::rename(std::string_view from, std::string_view to) {
  const InodeId id = existing(from);
  unlink(from);
  link(id, to);
}

void DirectoryImage::exchange(std::string_view first, std::string_view second) {
  const InodeId other = existing(second);
  rename(first, second);
  link(other, first);
}

InodeId DirectoryImage::existing(std::string_view path) const {
  const std::optional<InodeId> id = find(path);
  if (!id) {
    throw InputError(fmt::format("there is no file \"{}\"", printable(path)));
  }
  return *id;
}

std::pair<InodeId, std::string_view> DirectoryImage::parent_of(std::string_view path) const {
  const std::size_t start = path.rfind('/') + 1;
  const std::string_view name = path.substr(start);
  if (name.empty() || name == "." || name == ".." || path.starts_with('/') ||
      name.find('\0') != std::string_view::npos) {
    throw InputError(fmt::format("\"{}\" is no path within a directory", printable(path)));
  }
  const InodeId parent = existing(path.substr(0, start));
  if (inodes_[parent].kind != InodeKind::directory) {
    throw InputError(fmt::format("\"{}\" is not in a directory", printable(path)));
  }
  return {parent, name};
}

std::string join_path(std::string_view folder, std::string_view name) {
  return std::string(folder).append(folder.empty() ? "" : "/").append(name);
}

std::optional<std::string> first_difference(const DirectoryImage& left,
                                            const DirectoryImage& right) {
  for (const auto& [path, id] : left.walk()) {
    const std::optional<InodeId> other = right.find(path);
    if (const char* how = other ? how_inodes_differ(left[id], right[*other]) : "presence") {
      return fmt::format("the {} of {}", how, printable(path));
    }
  }
  for (const auto& entry : right.walk()) {
    if (!left.find(entry.first)) {
      return "the presence of " + printable(entry.first);
    }
  }
  return std::nullopt;
}

}  // namespace cutpoint
