#include "cutpoint/tracer/recording.hpp"

#include <fmt/core.h>

namespace cutpoint::tracer {

std::string describe_ending(const Recording& recording) {
  switch (recording.ending) {
    case Ending::Kind::exited:
      return fmt::format("exited with status {}", recording.code);
    case Ending::Kind::hung:
      return "did not end within the timeout";
    case Ending::Kind::signalled:
      break;
  }
  return describe(Ending{recording.ending, recording.code});
}

void apply_call(const Recording& recording, const FileCall& call, std::vector<InodeId>& inodes,
                DirectoryImage& image) {
  const auto add = [&](Inode inode) { return inodes[call.file] = image.add(std::move(inode)); };
  switch (call.kind) {
    case FileCallKind::create:
      return image.link(add({InodeKind::file, call.mode}), call.path);
    case FileCallKind::create_unnamed:
      add({InodeKind::file, call.mode});
      return;
    case FileCallKind::make_directory:
      return image.link(add({InodeKind::directory, call.mode}), call.path);
    case FileCallKind::symlink:
      return image.link(add({.kind = InodeKind::symlink, .target = call.other}), call.path);
    case FileCallKind::link:
      return image.link(inodes[call.file], call.path);
    case FileCallKind::rename:
      return image.rename(call.path, call.other);
    case FileCallKind::exchange:
      return image.exchange(call.path, call.other);
    case FileCallKind::remove:
      return image.unlink(call.path);
    case FileCallKind::set_mode:
      image[inodes[call.file]].mode = call.mode;
      return;
    case FileCallKind::write:
      return image[inodes[call.file]].bytes.write(call.offset, recording.data_of(call));
    case FileCallKind::resize:
      return image[inodes[call.file]].bytes.resize(call.size);
    case FileCallKind::sync:
    case FileCallKind::sync_data:
    case FileCallKind::sync_range:
    case FileCallKind::sync_all:
    case FileCallKind::print:
    case FileCallKind::failed:
    case FileCallKind::failed_sync:
      break;
  }
}

void apply_recording(const Recording& recording, DirectoryImage& image) {
  std::vector<InodeId> inodes;
  for (const std::optional<std::string>& path : recording.files) {
    inodes.push_back(path ? image.find(*path).value() : DirectoryImage::kRoot);
  }
  for (const FileCall& call : recording.calls) {
    apply_call(recording, call, inodes, image);
  }
}

}  // namespace cutpoint::tracer
