#include "cutpoint/tracer/tracked_tree.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "cutpoint/base/text.hpp"
#include "cutpoint/storage/directory_io.hpp"
#include "cutpoint/tracer/tracer.hpp"

namespace cutpoint::tracer {
namespace {

/// Past this, noting reads one by one would cost more than it could save.
constexpr std::size_t kMostReadsNoted = 50'000;

}  // namespace

TrackedTree::TrackedTree(const DirectoryImage& image, std::string folder)
    : folder_(std::move(folder)), image_(image), first_paths_(image.inode_count()) {
  const std::vector<std::uint64_t> numbers = lay_out(image, folder_);
  device_ = status_at(folder_).value_or(FileStat{}).st_dev;
  auto paths = image.walk();
  paths.emplace_back("", DirectoryImage::kRoot);
  for (auto& [path, inode] : paths) {
    if (by_number_.emplace(numbers[inode], inode).second) {
      first_paths_[inode] = std::move(path);
    }
  }
  recording_.stacks.emplace_back();  // for calls that have none
}

std::optional<InodeId> TrackedTree::inode_numbered(std::uint64_t number) const {
  const auto found = by_number_.find(number);
  return found != by_number_.end() ? std::optional(found->second) : std::nullopt;
}

std::optional<InodeId> TrackedTree::inode_of(const std::optional<FileStat>& status) const {
  const bool holds_data =
      status && (S_ISREG(status->st_mode) || S_ISDIR(status->st_mode) || S_ISLNK(status->st_mode));
  return holds_data && shares_device_with(*status) ? inode_numbered(status->st_ino) : std::nullopt;
}

void TrackedTree::note_lookup(InodeId directory, std::string_view name) {
  if (const std::string* path = first_path(directory)) {
    note({ReadKind::status, join_path(*path, name)});
  }
}

void TrackedTree::note_listing(InodeId directory) {
  if (const std::string* path = first_path(directory)) {
    note({ReadKind::listing, *path});
  }
}

void TrackedTree::note_bytes(InodeId file, std::uint64_t offset, std::uint64_t size) {
  if (const std::string* path = first_path(file);
      path != nullptr && !noted_.contains({ReadKind::bytes, *path, 0, DirectoryRead::kToTheEnd})) {
    note({ReadKind::bytes, *path, offset, size});
  }
}

void TrackedTree::note(DirectoryRead read) {
  if (noted_.size() >= kMostReadsNoted && read.kind != ReadKind::output) {
    read = {ReadKind::everything};
  }
  if (noted_.insert(read).second) {
    recording_.reads.push_back(std::move(read));
  }
}

void TrackedTree::attribute(std::uint32_t stack, std::uint32_t system_call) {
  stack_ = stack;
  system_call_ = system_call;
}

void TrackedTree::add(FileCall call, ByteView data) {
  require_room(data.size());
  call.stack = stack_;
  call.system_call = system_call_;
  call.data_start = recording_.data.size();
  call.size = data.empty() ? call.size : data.size();
  // To double it would copy, and fault in, twice as many pages as the program writes.
  if (const std::size_t size = recording_.data.size() + data.size();
      size > recording_.data.capacity()) {
    recording_.data.reserve(std::min<std::size_t>(size * 8, kMaxWrittenBytes));
  }
  recording_.data.insert(recording_.data.end(), data.begin(), data.end());
  apply_call(recording_, call, inodes_, image_);
  recording_.calls.push_back(std::move(call));
}

void TrackedTree::require_room(std::uint64_t bytes) const {
  if (recording_.calls.size() >= kMaxFileCalls ||
      bytes > kMaxWrittenBytes - recording_.data.size()) {
    throw TraceError(fmt::format("a command may make at most {} and write at most {} MiB",
                                 counted(kMaxFileCalls, "file call"), kMaxWrittenBytes >> 20U));
  }
}

void TrackedTree::add_for(InodeId inode, FileCall call, ByteView data) {
  const auto [entry, is_new] = file_numbers_.emplace(inode, inodes_.size());
  if (const std::string* path = first_path(inode); is_new && path != nullptr) {
    inodes_.push_back(inode);
    recording_.files.emplace_back(*path);
    note({ReadKind::status, *path});  // it may have been reached by another of its names
  }
  call.file = entry->second;
  add(std::move(call), data);
}

void TrackedTree::add_new(const FileStat& status, FileCall call) {
  const auto file = static_cast<std::uint32_t>(inodes_.size());
  call.file = file;
  call.mode = status.st_mode & DirectoryImage::kModeBits;
  inodes_.emplace_back();
  recording_.files.emplace_back();
  add(std::move(call));
  file_numbers_[inodes_[file]] = file;
  by_number_[status.st_ino] = inodes_[file];
}

void TrackedTree::match_mode(InodeId inode, const FileStat& real) {
  const std::uint32_t mode = real.st_mode & DirectoryImage::kModeBits;
  if (inode != DirectoryImage::kRoot && !S_ISLNK(real.st_mode) && mode != image_[inode].mode) {
    add_for(inode, {.kind = FileCallKind::set_mode, .mode = mode});
  }
}

void TrackedTree::match_size(InodeId inode, const FileStat& real) {
  const auto size = static_cast<std::uint64_t>(real.st_size);
  if (S_ISREG(real.st_mode) && size != image_[inode].bytes.size()) {
    add_for(inode, {.kind = FileCallKind::resize, .size = size});
  }
}

void TrackedTree::match_bytes(InodeId inode, int file) {
  constexpr std::uint64_t kPage = SparseBytes::kPageSize;
  FileStat real{};
  if (fstat(file, &real) != 0 || !S_ISREG(real.st_mode)) {
    return;
  }
  note_bytes(inode);
  const auto size = static_cast<std::uint64_t>(real.st_size);
  std::uint64_t done = 0;
  const auto match_hole = [&](std::uint64_t end) {
    const SparseBytes::Pages& pages = image_[inode].bytes.pages();
    for (auto page = pages.lower_bound(done); page != pages.end() && page->first < end;
         page = pages.lower_bound(done)) {
      done = page->first + kPage;
      match_page(inode, page->first, Bytes(std::min(kPage, end - page->first)));
    }
  };
  read_extents(file, size, [&](std::uint64_t offset, ByteView data) {
    match_hole(offset);
    for (std::size_t at = 0; at < data.size(); at += kPage) {
      match_page(inode, offset + at, data.subspan(at, std::min(kPage, data.size() - at)));
    }
    done = offset + data.size();
  });
  match_hole(size);
  match_size(inode, real);
}

void TrackedTree::match_page(InodeId inode, std::uint64_t offset, ByteView real) {
  std::array<std::uint8_t, SparseBytes::kPageSize> known;
  image_[inode].bytes.read(offset, known);
  if (std::memcmp(known.data(), real.data(), real.size()) == 0) {
    return;
  }
  std::size_t first = 0;
  std::size_t end = real.size();
  for (; known[first] == real[first]; ++first) {
  }
  for (; known[end - 1] == real[end - 1]; --end) {
  }
  add_for(inode, {.kind = FileCallKind::write, .offset = offset + first},
          real.subspan(first, end - first));
}

Descriptor TrackedTree::open_inode(InodeId inode) const {
  for (const auto& [path, id] : image_.walk()) {
    if (id == inode && image_[id].kind != InodeKind::symlink) {
      return open_by_force(join_path(folder_, path));
    }
  }
  return {};
}

void TrackedTree::verify() const {
  if (const auto difference =
          first_difference(image_, read_directory(folder_, Unreadable::force))) {
    throw TraceError(fmt::format(
        "{} changed in a way that the tracer cannot model, such as by a process that the command "
        "did not start",
        *difference));
  }
}

const std::string* TrackedTree::first_path(InodeId inode) const {
  return inode < first_paths_.size() ? &first_paths_[inode] : nullptr;
}

}  // namespace cutpoint::tracer
