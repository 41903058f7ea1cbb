#include "cutpoint/subjects/program/playback.hpp"

#include <fmt/core.h>

#include <cerrno>

#include "cutpoint/storage/disk_image.hpp"
#include "cutpoint/subjects/program/session.hpp"

namespace cutpoint::program {
namespace {

using tracer::FileCall;
using tracer::FileCallKind;

[[noreturn]] void reject_size(const DiskFull& error) {
  reject_test(
      fmt::format("the files, with their holes, are too large to simulate: {}", error.what()));
}

class Playback {
 public:
  Playback(const SharedRecording& recording, Device& device)
      : recording_(recording),
        device_(&device),
        disk_(device),
        failing_(&device.failing_calls()),
        counts_(std::exchange(failing_->counting, false)),
        // The real directory keeps the data, and the program has been told at once.
        sync_effect_(std::exchange(failing_->sync_effect, FailedSyncEffect::cache_keeps_data)) {}
  ~Playback() {
    failing_->counting = counts_;
    failing_->sync_effect = sync_effect_;
    device_->attribute_to(nullptr);
  }
  Playback(const Playback&) = delete;
  Playback& operator=(const Playback&) = delete;

  void run() {
    for (const std::optional<std::string>& path : recording_->files) {
      files_.push_back(path && !path->empty() ? disk_.open(*path).value() : Disk::root());
    }
    std::uint32_t counted_call = 0;
    for (const FileCall& call : recording_->calls) {
      heartbeat().beat();
      device_->attribute_to({recording_, &recording_->stacks.at(call.stack)});
      if (counts_ && call.system_call > counted_call) {
        counted_call = call.system_call;
        failing_->counting = true;
        failing_->calls = call.system_call - 1;
        count(call);
        failing_->counting = false;
      }
      make(call);
    }
  }

 private:
  void count(const FileCall& call) {
    switch (call.kind) {
      case FileCallKind::failed_sync:
        try {
          disk_.sync(files_[call.file]);
        } catch (const IoError&) {
          // The program has met this already.
        }
        return;
      case FileCallKind::failed:
        failing_->count(failing_->next().value_or(CallError::eio));
        failing_->one_failed = true;
        return;
      case FileCallKind::write:
        failing_->count(CallError::eio, call.offset + call.size > disk_.size(files_[call.file]),
                        call.size > 1);
        return;
      case FileCallKind::resize:
        failing_->count(CallError::eio, call.size > disk_.size(files_[call.file]));
        return;
      default:
        failing_->count(call.kind <= FileCallKind::link ? CallError::enospc : CallError::eio);
    }
  }

  void make(const FileCall& call) {
    switch (call.kind) {
      case FileCallKind::create:
        files_[call.file] = disk_.create(call.path, call.mode);
        return;
      case FileCallKind::create_unnamed:
        files_[call.file] = disk_.create_unnamed(call.mode);
        return;
      case FileCallKind::make_directory:
        files_[call.file] = disk_.make_directory(call.path, call.mode);
        return;
      case FileCallKind::symlink:
        files_[call.file] = disk_.symlink(call.other, call.path);
        return;
      case FileCallKind::link:
        return disk_.link(files_[call.file], call.path);
      case FileCallKind::rename:
        return disk_.rename(call.path, call.other);
      case FileCallKind::exchange:
        return disk_.exchange(call.path, call.other);
      case FileCallKind::remove:
        return disk_.remove(call.path);
      case FileCallKind::set_mode:
        return disk_.set_mode(files_[call.file], call.mode);
      case FileCallKind::write:
        return disk_.write(files_[call.file], call.offset, recording_->data_of(call));
      case FileCallKind::resize:
        return disk_.truncate(files_[call.file], call.size);
      case FileCallKind::sync:
        return disk_.sync(files_[call.file]);
      case FileCallKind::sync_data:
        return disk_.sync_data(files_[call.file]);
      case FileCallKind::sync_range:
        return disk_.sync_data(files_[call.file], call.offset, call.size);
      case FileCallKind::sync_all:
        return disk_.sync_all();
      case FileCallKind::print:
        return disk_.print(recording_->data_of(call));
      case FileCallKind::failed:
      case FileCallKind::failed_sync:
        break;
    }
  }

  SharedRecording recording_;
  Device* device_;
  Disk disk_;
  FailingCalls* failing_;
  bool counts_;
  FailedSyncEffect sync_effect_;
  std::vector<File> files_;
};

}  // namespace

void fill_disk(const DirectoryImage& image, Disk disk) {
  try {
    copy_to_disk(image, disk);
  } catch (const DiskFull& error) {
    reject_size(error);
  }
  disk.sync_all();
}

void play_back(const SharedRecording& recording, Device& device) {
  try {
    Playback(recording, device).run();
  } catch (const DiskFull& error) {
    reject_size(error);
  }
}

tracer::FailedSystemCall as_system_call(const FailedCall& failure,
                                        const tracer::Recording& recording) {
  if (failure.error != CallError::short_write) {
    return {failure.call, failure.error == CallError::enospc ? ENOSPC : EIO};
  }
  for (const FileCall& call : recording.calls) {
    if (call.system_call == failure.call && call.kind == FileCallKind::write) {
      return {failure.call, 0, call.size / 2};
    }
  }
  return {failure.call, EIO};
}

}  // namespace cutpoint::program
