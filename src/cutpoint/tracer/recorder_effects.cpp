// What is recorded at the end of a system call. Where it can, this looks at what the call has left
// in the real directory, and so does not depend on the result, which a killed thread never gives.

#include <fcntl.h>
#include <linux/falloc.h>
#include <sys/uio.h>

#include <cstdio>

#include "cutpoint/storage/directory_io.hpp"
#include "cutpoint/tracer/recorder.hpp"

namespace cutpoint::tracer {
namespace {

bool still_there(const CallOperand& operand) {
  const std::optional<FileStat> now = status_at(operand.path);
  return now && operand.status && now->st_ino == operand.status->st_ino;
}

bool gather(const SystemCall& call, std::span<std::uint8_t> out) {
  for (std::uint64_t index = 0; !out.empty() && index < call.argument(2); ++index) {
    iovec part{};
    if (!call.tracee.read(call.argument(1) + index * sizeof part, writable_bytes_of(part))) {
      return false;
    }
    const std::size_t size = std::min(part.iov_len, out.size());
    if (!call.tracee.read(reinterpret_cast<std::uint64_t>(part.iov_base), out.first(size))) {
      return false;
    }
    out = out.subspan(size);
  }
  return out.empty();
}

}  // namespace

void Recorder::end(const SystemCall& call, std::optional<std::int64_t> result) {
  if (call.size_limit) {
    prlimit(call.tracee.id(), RLIMIT_FSIZE, &*call.size_limit, nullptr);
  }
  if ((result && *result < 0) || call.action() == Action::replace_descriptor) {
    return;
  }
  const Action action = call.action();
  if (action == Action::open) {
    record_open(call, result);
  } else if (action == Action::rename) {
    record_rename(call);
  } else if (action == Action::remove) {
    if (call.file.inode && call.file.within && !still_there(call.file)) {
      tree_.add({.kind = FileCallKind::remove, .path = *call.file.within});
    }
  } else if (changes_names(call)) {
    record_new_name(call);
  } else if (action >= Action::sync) {
    if (result) {
      record_sync(call);
    }
  } else if (call.file.inode) {
    record_file_change(call, *call.file.inode, result);
  }
}

void Recorder::record_new_name(const SystemCall& call) {
  const std::optional<FileStat> made = call.file.status ? std::nullopt : status_at(call.file.path);
  if (!made || !call.file.within) {
    return;
  }
  FileCall effect{.path = *call.file.within};
  if (call.action() == Action::link) {
    if (call.source.inode) {
      effect.kind = FileCallKind::link;
      tree_.add_for(*call.source.inode, effect);
    }
  } else if (S_ISLNK(made->st_mode)) {
    effect.kind = FileCallKind::symlink;
    effect.other = link_target(call.file.path);
    tree_.add_new(*made, effect);
  } else if (S_ISDIR(made->st_mode) || S_ISREG(made->st_mode)) {
    effect.kind = S_ISDIR(made->st_mode) ? FileCallKind::make_directory : FileCallKind::create;
    tree_.add_new(*made, effect);
  }
}

/// An operand with no inode is absent, or is a socket or pipe, which an image does not hold.
void Recorder::record_rename(const SystemCall& call) {
  // Between two names of one file, a rename does nothing.
  if (!call.source.within || !call.file.within || still_there(call.source)) {
    return;
  }
  const std::string& from = *call.source.within;
  const std::string& to = *call.file.within;
  const bool exchanges = (call.flags & RENAME_EXCHANGE) != 0;
  if (call.source.inode) {
    tree_.add({exchanges && call.file.inode ? FileCallKind::exchange : FileCallKind::rename, 0,
               from, to});
  } else if (call.file.inode && call.source.status) {
    tree_.add({exchanges ? FileCallKind::rename : FileCallKind::remove, 0, to, from});
  }
}

void Recorder::record_open(const SystemCall& call, std::optional<std::int64_t> result) {
  if ((call.flags & O_TMPFILE) == O_TMPFILE) {
    if (const auto made =
            result ? call.tracee.status_of(static_cast<int>(*result)) : std::nullopt) {
      tree_.add_new(*made, {FileCallKind::create_unnamed});
    }
  } else if (!call.file.inode) {
    record_new_name(call);
  } else if ((call.flags & O_TRUNC) != 0 && result) {
    FileStat emptied = call.file.status.value_or(FileStat{});
    emptied.st_size = (call.flags & O_PATH) != 0 ? emptied.st_size : 0;
    tree_.match_size(*call.file.inode, emptied);
  } else if (!result) {
    record_file_change(call, *call.file.inode, result);
  }
}

void Recorder::record_file_change(const SystemCall& call, InodeId inode,
                                  std::optional<std::int64_t> result) {
  const Action action = call.action();
  if (result &&
      (action == Action::write || action == Action::write_vector || action == Action::copy)) {
    return record_write(call, inode, static_cast<std::uint64_t>(*result));
  }
  const Descriptor file =
      tree_.image()[inode].kind == InodeKind::symlink ? Descriptor() : reopen(call, inode);
  if (FileStat real{}; file && fstat(file.get(), &real) == 0) {
    constexpr std::uint64_t kZeroes = FALLOC_FL_PUNCH_HOLE | FALLOC_FL_ZERO_RANGE;
    if (!result || (action == Action::allocate && (call.flags & kZeroes) != 0)) {
      tree_.match_bytes(inode, file.get());
    }
    tree_.match_size(inode, real);
    tree_.match_mode(inode, real);
  }
}

void Recorder::record_write(const SystemCall& call, InodeId inode, std::uint64_t size) {
  if (size == 0) {
    return;
  }
  tree_.require_room(size);
  Bytes data(size);
  bool known = call.action() == Action::write ? call.tracee.read(call.argument(1), data)
               : call.action() == Action::write_vector
                   ? gather(call, data)
                   : pread(reopen(call, inode).get(), data.data(), size,
                           static_cast<off_t>(call.offset)) == std::ssize(data);
  if (known && call.moves_position && has_had_company_) {
    // Another thread may have moved a position that they share.
    const std::optional<OpenFileState> state = call.tracee.state_of(call.file.descriptor);
    known = state && state->position == call.offset + size;
  }
  if (!known) {
    return tree_.match_bytes(inode, reopen(call, inode).get());
  }
  tree_.add_for(inode, {.kind = FileCallKind::write, .offset = call.offset}, data);
  if (call.is_synchronous) {
    tree_.add_for(inode, {.kind = FileCallKind::sync_range, .offset = call.offset, .size = size});
  }
}

void Recorder::record_sync(const SystemCall& call) {
  if (call.action() == Action::sync_mapping) {
    for (const MappedRange& range : mapped_ranges(call)) {
      tree_.add_for(range.inode,
                    {.kind = FileCallKind::sync_range, .offset = range.offset, .size = range.size});
    }
  } else if (call.action() == Action::sync_file_system) {
    tree_.add({FileCallKind::sync_all});
  } else if (call.file.inode) {
    tree_.add_for(*call.file.inode,
                  {call.action() == Action::sync ? FileCallKind::sync : FileCallKind::sync_data});
  }
}

/// For our own reading.
Descriptor Recorder::reopen(const SystemCall& call, InodeId inode) const {
  Descriptor file = open_by_force(
      call.file.path.empty() ? call.tracee.proc_descriptor(call.file.descriptor) : call.file.path);
  FileStat status{};
  const bool is_it = file && fstat(file.get(), &status) == 0 && tree_.inode_of(status) == inode;
  return is_it ? std::move(file) : tree_.open_inode(inode);
}

}  // namespace cutpoint::tracer
