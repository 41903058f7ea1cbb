#include "cutpoint/api/models/file_system.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "cutpoint/base/text.hpp"

namespace cutpoint {

namespace {

using FileOp = FileSystemModel::Op;
using FileOpKind = FileSystemModel::Kind;

// Saved reproducers name these. The first three are all that a flat file system has.
constexpr std::array kFilePaths{"a",   "b",   "c",   "d/a",   "d/b",  "d/c",
                                "e/a", "e/b", "e/c", "d/e/a", "d/e/b"};
constexpr std::size_t kFlatPaths = 3;
constexpr std::array kDirectoryPaths{"d", "e", "d/e"};
/// Renames of directories could otherwise nest them without end.
constexpr std::ptrdiff_t kMostSlashes = 3;

std::size_t as_size(std::int64_t argument) { return static_cast<std::size_t>(argument); }

Parameter file_parameter(const char* name, bool directories) {
  Parameter file = Parameter::choice(
      name, {kFilePaths.begin(), directories ? kFilePaths.end() : kFilePaths.begin() + kFlatPaths});
  file.tried = directories ? std::vector<std::int64_t>{0, 1, 3, 4} : file.tried;
  return file;
}

Parameter directory_parameter(const char* name) {
  return Parameter::choice(name, {kDirectoryPaths.begin(), kDirectoryPaths.end()});
}

template <FileOpKind kKind>
FileOp on_file(const Arguments& given) {
  FileOp op{kKind, kFilePaths.at(as_size(given[0]))};
  const auto key = static_cast<Key>(given[0]);
  if (kKind == FileOpKind::write || kKind == FileOpKind::append) {
    op.data = make_value(key, given[1], given[2]);
  } else if (kKind == FileOpKind::overwrite) {
    op.offset = as_size(given[1]);
    op.data = make_value(key, given[2], given[3]);
  } else if (kKind == FileOpKind::truncate) {
    op.offset = as_size(given[1]);
  } else if (kKind == FileOpKind::rename) {
    op.to = kFilePaths.at(as_size(given[1]));
  } else if (kKind == FileOpKind::open) {
    op.handle = as_size(given[1]);
  }
  return op;
}

template <FileOpKind kKind>
FileOp on_directory(const Arguments& given) {
  return {kKind, kDirectoryPaths.at(as_size(given[0])),
          kKind == FileOpKind::rename_dir ? kDirectoryPaths.at(as_size(given[1])) : ""};
}

template <FileOpKind kKind>
FileOp on_handle(const Arguments& given) {
  FileOp op{.kind = kKind, .handle = as_size(given[0])};
  if (kKind == FileOpKind::write_handle) {
    op.data = make_value(static_cast<Key>(kFilePaths.size() + op.handle), given[1], given[2]);
  }
  return op;
}

bool is_inside(const std::string& path, const std::string& directory) {
  return path.starts_with(directory + '/');
}

bool has_parent(const FileListing& tree, const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return slash == std::string::npos || tree.directories.contains(path.substr(0, slash));
}

/// Whether the file, or any in the directory, is open.
bool is_in_use(const FileListing& tree, const std::string& path) {
  return std::any_of(tree.open.begin(), tree.open.end(), [&](const auto& entry) {
    return entry.second.path == path || is_inside(entry.second.path, path);
  });
}

std::vector<std::string> paths_inside(const FileListing& tree, const std::string& directory) {
  std::vector<std::string> paths(tree.directories.begin(), tree.directories.end());
  for (const auto& file : tree.files) {
    paths.push_back(file.first);
  }
  std::erase_if(paths, [&](const std::string& path) { return !is_inside(path, directory); });
  return paths;
}

std::string after_move(const std::string& path, const FileOp& op) {
  return op.to + path.substr(op.path.size());
}

bool can_move_directory(const FileListing& tree, const FileOp& op) {
  const std::vector<std::string> inside = paths_inside(tree, op.path);
  return tree.directories.contains(op.path) && op.to != op.path && !is_inside(op.to, op.path) &&
         has_parent(tree, op.to) && paths_inside(tree, op.to).empty() &&
         std::all_of(inside.begin(), inside.end(), [&](const std::string& path) {
           const std::string moved = after_move(path, op);
           return std::count(moved.begin(), moved.end(), '/') <= kMostSlashes;
         });
}

void move_directory(FileListing& tree, const FileOp& op) {
  for (const std::string& path : paths_inside(tree, op.path)) {
    if (auto file = tree.files.extract(path)) {
      tree.files[after_move(path, op)] = std::move(file.mapped());
    } else {
      tree.directories.erase(path);
      tree.directories.insert(after_move(path, op));
    }
  }
  tree.directories.erase(op.path);
  tree.directories.insert(op.to);
}

void write_at(Bytes& file, std::size_t offset, const Bytes& data) {
  file.resize(std::max(file.size(), offset + data.size()));
  std::copy(data.begin(), data.end(), file.begin() + static_cast<std::ptrdiff_t>(offset));
}

/// The model's paths are ASCII, so any other byte is damage, and need not be valid UTF-8.
std::string show_path(const std::string& path) {
  std::string shown;
  for (const char letter : printable(path)) {
    const auto code = static_cast<unsigned char>(letter);
    shown += code < 0x80 ? std::string(1, letter) : fmt::format("\\x{:02x}", code);
  }
  return shown;
}

}  // namespace

std::string to_text(const FileListing& listing) {
  std::map<std::string, std::string> entries;
  for (const std::string& path : listing.directories) {
    entries[path + '/'] = "directory";
  }
  for (const auto& file : listing.files) {
    entries[file.first] = show(file.second) + (is_in_use(listing, file.first) ? " (open)" : "");
  }
  std::string text;
  for (const auto& entry : entries) {
    text += (text.empty() ? "" : ", ") + show_path(entry.first) + ": " + entry.second;
  }
  return "[" + text + "]";
}

std::vector<FileSystemCall> FileSystemModel::Op::calls() const {
  using As = FileSystemCall::Kind;
  const bool own_handle = kind == Kind::open || kind == Kind::write_handle ||
                          kind == Kind::sync_handle || kind == Kind::close;
  const std::size_t used = own_handle ? handle : FileSystemCall::kHandles - 1;
  const auto call = [&](As as) {
    FileSystemCall made{as, used, path, to, offset, as == As::write ? data : Bytes()};
    if (as == As::open) {
      made.create = kind == Kind::create || kind == Kind::open;
      made.truncate = kind == Kind::write;
      made.append = kind == Kind::append || kind == Kind::open;
    }
    return made;
  };
  switch (kind) {
    case Kind::create:
      return {call(As::open), call(As::close)};
    case Kind::write:
    case Kind::append:
      return {call(As::open), call(As::write), call(As::close)};
    case Kind::overwrite:
      return {call(As::open), call(As::seek), call(As::write), call(As::close)};
    case Kind::truncate:
      return {call(As::open), call(As::truncate), call(As::close)};
    case Kind::rename:
    case Kind::rename_dir:
      return {call(As::rename)};
    case Kind::remove:
      return {call(As::remove)};
    case Kind::mkdir:
      return {call(As::mkdir)};
    case Kind::rmdir:
      return {call(As::rmdir)};
    case Kind::open:
      return {call(As::open)};
    case Kind::write_handle:
      return {call(As::write)};
    case Kind::sync_handle:
      return {call(As::sync)};
    case Kind::close:
      break;
  }
  return {call(As::close)};
}

std::vector<Operation<FileOp>> FileSystemModel::operations() const {
  const Parameter path = file_parameter("path", directories);
  const Parameter size = sizes.parameter();
  const Parameter fill = fill_parameter();
  const auto place = [&](const char* name) {
    return Parameter::number(name, 0, std::max<std::int64_t>(sizes.max, 1), {0, 1});
  };
  const Parameter handle = Parameter::number("handle", 0, 1, {0});
  std::vector<Operation<Op>> table{
      {{"create", {path}, 6}, on_file<Kind::create>},
      {{"write", {path, size, fill}, 4}, on_file<Kind::write>},
      {{"append", {path, size, fill}, 3}, on_file<Kind::append>},
      {{"overwrite", {path, place("offset"), size, fill}, 2}, on_file<Kind::overwrite>},
      {{"truncate", {path, place("size")}, 2}, on_file<Kind::truncate>},
      {{"rename", {path, file_parameter("to", directories)}, 8}, on_file<Kind::rename>},
      {{"remove", {path}, 2}, on_file<Kind::remove>},
      {{"open", {path, handle}, 1}, on_file<Kind::open>},
      {{"write_handle", {handle, size, fill}, 2}, on_handle<Kind::write_handle>},
      {{"sync_handle", {handle}, 1}, on_handle<Kind::sync_handle>},
      {{"close", {handle}, 1}, on_handle<Kind::close>}};
  if (directories) {
    const Parameter directory = directory_parameter("path");
    table.push_back({{"mkdir", {directory}, 4}, on_directory<Kind::mkdir>});
    table.push_back({{"rename_dir", {directory, directory_parameter("to")}, 1},
                     on_directory<Kind::rename_dir>});
    table.push_back({{"rmdir", {directory}, 1}, on_directory<Kind::rmdir>});
  }
  return table;
}

bool FileSystemModel::is_possible(const State& tree, const Op& op) const {
  // File systems differ on what happens to an open file that is reached by its name.
  if (is_in_use(tree, op.path) || is_in_use(tree, op.to)) {
    return false;
  }
  const auto handle = tree.open.find(op.handle);
  const bool is_open = handle != tree.open.end();
  const auto file =
      tree.files.find(op.kind == Kind::write_handle && is_open ? handle->second.path : op.path);
  const bool exists = file != tree.files.end();
  const auto fits_at = [&](std::size_t offset) {
    return offset + op.data.size() <= kMostWritesInFile * as_size(sizes.max);
  };
  switch (op.kind) {
    case Kind::create:
      return !exists && has_parent(tree, op.path);
    case Kind::write:
    case Kind::remove:
      return exists;
    case Kind::append:
    case Kind::write_handle:
      return exists && fits_at(file->second.size());
    case Kind::overwrite:
    case Kind::truncate:
      return exists && op.offset <= file->second.size() && fits_at(op.offset);
    case Kind::rename:
      return exists && op.to != op.path && has_parent(tree, op.to) &&
             (rename_replaces || !tree.files.contains(op.to));
    case Kind::mkdir:
      return !tree.directories.contains(op.path) && has_parent(tree, op.path);
    case Kind::rename_dir:
      return can_move_directory(tree, op) && (rename_replaces || !tree.directories.contains(op.to));
    case Kind::rmdir:
      return tree.directories.contains(op.path) && paths_inside(tree, op.path).empty();
    case Kind::open:
      return !is_open && has_parent(tree, op.path);
    case Kind::sync_handle:
    case Kind::close:
      break;
  }
  return is_open;
}

void FileSystemModel::apply(State& tree, const Op& op) {
  switch (op.kind) {
    case Kind::create:
    case Kind::write:
      tree.files[op.path] = op.data;
      break;
    case Kind::append:
      write_at(tree.files[op.path], tree.files[op.path].size(), op.data);
      break;
    case Kind::overwrite:
      write_at(tree.files[op.path], op.offset, op.data);
      break;
    case Kind::truncate:
      tree.files[op.path].resize(op.offset);
      break;
    case Kind::rename:
      tree.files[op.to] = tree.files[op.path];
      [[fallthrough]];
    case Kind::remove:
      tree.files.erase(op.path);
      break;
    case Kind::mkdir:
      tree.directories.insert(op.path);
      break;
    case Kind::rename_dir:
      move_directory(tree, op);
      break;
    case Kind::rmdir:
      tree.directories.erase(op.path);
      break;
    case Kind::open: {
      const bool is_new = !tree.files.contains(op.path);
      tree.open[op.handle] = {op.path, {tree.files[op.path].size()}, is_new};
      break;
    }
    case Kind::write_handle: {
      FileListing::Handle& handle = tree.open.at(op.handle);
      write_at(tree.files[handle.path], handle.sizes.back(), op.data);
      handle.sizes.push_back(tree.files[handle.path].size());
      break;
    }
    case Kind::sync_handle: {
      FileListing::Handle& handle = tree.open.at(op.handle);
      handle = {handle.path, {handle.sizes.back()}};
      break;
    }
    case Kind::close:
      tree.open.erase(op.handle);
  }
}

Occupancy FileSystemModel::occupancy(const State& tree) {
  Occupancy held{tree.files.size() + tree.directories.size()};
  for (const auto& file : tree.files) {
    held.bytes += file.second.size();
  }
  return held;
}

}  // namespace cutpoint
