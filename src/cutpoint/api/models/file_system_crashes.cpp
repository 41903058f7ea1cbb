#include <algorithm>

#include "cutpoint/api/models/file_system.hpp"
#include "cutpoint/process/wire.hpp"

namespace cutpoint {

namespace {

/// Null if it is not there.
const Bytes* file_in(const FileListing& tree, const std::string& path) {
  const auto file = tree.files.find(path);
  return file == tree.files.end() ? nullptr : &file->second;
}

bool starts(ByteView whole, ByteView part) {
  return part.size() <= whole.size() && std::equal(part.begin(), part.end(), whole.begin());
}

/// Whether a file that is open, with `written` in it, may be found so.
bool may_be_open_file(const FileListing::Handle& handle, const Bytes& written, const Bytes* found,
                      CutFile cut_file) {
  if (cut_file == CutFile::anything && (handle.is_new || handle.sizes.size() > 1)) {
    return true;
  }
  if (found == nullptr) {
    return handle.is_new;
  }
  return starts(written, *found) &&
         (cut_file == CutFile::atomic
              ? std::count(handle.sizes.begin(), handle.sizes.end(), found->size()) > 0
              : found->size() >= handle.sizes.front());
}

/// Whether the operation, stopped at some byte, leaves `old` as `found`.
bool is_part_done(const FileSystemModel::Op& op, const Bytes& old, const Bytes& found) {
  using Kind = FileSystemModel::Kind;
  if (op.kind == Kind::write) {
    return starts(op.data, found);
  }
  if (op.kind == Kind::truncate) {
    return starts(old, found) && found.size() >= op.offset;
  }
  const std::size_t offset = op.kind == Kind::append ? old.size() : op.offset;
  if (found.size() < old.size() || !starts(found, ByteView(old).first(offset))) {
    return false;
  }
  const ByteView rest = ByteView(found).subspan(offset);
  const auto done = static_cast<std::size_t>(
      std::mismatch(rest.begin(), rest.end(), op.data.begin(), op.data.end()).first - rest.begin());
  return std::ranges::equal(rest.subspan(done),
                            ByteView(old).subspan(std::min(old.size(), offset + done)));
}

bool changes_bytes_by_path(FileSystemModel::Kind kind) {
  using Kind = FileSystemModel::Kind;
  return kind == Kind::write || kind == Kind::append || kind == Kind::overwrite ||
         kind == Kind::truncate;
}

/// Compares all but the file `passed_over`.
bool shows(const FileListing& tree, const FileListing& contents, CutFile cut_file,
           const std::string* passed_over = nullptr) {
  const auto fits = [&](const auto& file) {
    const std::string& path = file.first;
    if (passed_over != nullptr && path == *passed_over) {
      return true;
    }
    const Bytes* written = file_in(tree, path);
    const Bytes* found = file_in(contents, path);
    for (const auto& entry : tree.open) {
      if (entry.second.path == path) {
        return may_be_open_file(entry.second, *written, found, cut_file);
      }
    }
    return written != nullptr && found != nullptr && *written == *found;
  };
  return tree.directories == contents.directories &&
         std::all_of(tree.files.begin(), tree.files.end(), fits) &&
         std::all_of(contents.files.begin(), contents.files.end(), fits);
}

}  // namespace

bool FileSystemModel::agrees(const State& tree, const State& contents) {
  // A cache may pass on any part of what a handle has been given.
  return shows(tree, contents, CutFile::prefix);
}

std::optional<FileListing> FileSystemModel::after_recovery(std::span<const State> allowed,
                                                           const State& contents,
                                                           const Op* cut) const {
  bool accepted = std::any_of(allowed.begin(), allowed.end(),
                              [&](const State& tree) { return shows(tree, contents, cut_file); });
  if (!accepted && cut != nullptr && cut_file != CutFile::atomic) {
    const State& before = allowed[allowed.size() - 2];
    const Bytes* found = file_in(contents, cut->path);
    accepted = changes_bytes_by_path(cut->kind) && is_possible(before, *cut) &&
               shows(before, contents, cut_file, &cut->path) &&
               (cut_file == CutFile::anything ||
                (found != nullptr && is_part_done(*cut, before.files.at(cut->path), *found)));
  }
  return accepted ? std::optional(State{contents.files, contents.directories}) : std::nullopt;
}

// Only what recovery has accepted is packed, and that has no open handles.
Bytes FileSystemModel::pack_state(const State& tree) {
  return wire::Writer()(tree.files, tree.directories).bytes();
}

FileListing FileSystemModel::unpack_state(ByteView packed) {
  State tree;
  std::vector<std::string> paths;
  wire::Reader in(packed);
  in(tree.files, paths);
  tree.directories.insert(paths.begin(), paths.end());
  return tree;
}

}  // namespace cutpoint
