// What a system call names, and what it lets the program learn. Too much may be noted, which only
// costs runs of a checker; too little would let one image pass for another.

#include <fcntl.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/tracer/recorder.hpp"

namespace cutpoint::tracer {
namespace {

bool follows_last_link(const SystemCall& call) {
  if (call.action() == Action::open) {
    constexpr std::uint64_t kExclusive = O_CREAT | O_EXCL;
    return (call.flags & O_NOFOLLOW) == 0 && (call.flags & kExclusive) != kExclusive;
  }
  return call.shape->last_link == LastLink::followed && (call.flags & AT_SYMLINK_NOFOLLOW) == 0;
}

bool may_move_a_directory(const SystemCall& call) {
  const auto is_directory = [](const CallOperand& operand) {
    return operand.status && S_ISDIR(operand.status->st_mode);
  };
  return call.action() == Action::escape ||
         ((call.action() == Action::rename || call.action() == Action::remove) &&
          (is_directory(call.file) || is_directory(call.source)));
}

}  // namespace

std::optional<SystemCall> SystemCall::at_start(const Tracee& tracee) {
  const std::optional<Registers> registers = tracee.registers();
  const SystemCallShape* shape = registers ? shape_of(registers->number) : nullptr;
  if (!registers || shape == nullptr) {
    return std::nullopt;
  }
  SystemCall call{tracee, *registers, shape};
  if (has_indirect_flags(*shape)) {
    tracee.read(call.argument(shape->flags), writable_bytes_of(call.flags));
  } else if (shape->flags != kAbsent) {
    call.flags = static_cast<std::uint32_t>(call.argument(shape->flags));
  } else if (shape->action == Action::open) {
    call.flags = O_CREAT | O_WRONLY | O_TRUNC;  // creat
  }
  return call;
}

void Recorder::find_operands(SystemCall& call) {
  if (call.shape->source.exists()) {
    const bool follow = call.action() == Action::link && (call.flags & AT_SYMLINK_FOLLOW) != 0;
    call.source = find_operand(call, call.shape->source, follow);
  }
  if (call.shape->file.exists()) {
    call.file = find_operand(call, call.shape->file, follows_last_link(call));
  }
  if (may_move_a_directory(call)) {
    walker_.stop_remembering();
  }
}

CallOperand Recorder::find_operand(const SystemCall& call, Operand operand, bool follow_last) {
  const int descriptor = operand.descriptor == kAbsent
                             ? AT_FDCWD
                             : static_cast<int>(call.argument(operand.descriptor));
  const bool has_path = operand.path != kAbsent && call.argument(operand.path) != 0;
  const std::optional<std::string> path =
      has_path ? call.tracee.read_path(call.argument(operand.path)) : "";
  CallOperand found;
  if (!path || (path->empty() && call.action() == Action::look_up)) {
    return found;
  }
  if (path_below(request_->avoided_folder, *path)) {
    found.path = *path;  // even if it leads nowhere just now
  } else if (path->empty()) {
    found.descriptor = descriptor;
    found.status = call.tracee.status_of(descriptor);
  } else {
    Resolved place =
        walker_.resolve(call.tracee, descriptor, *path, follow_last,
                        [this](const FileStat& directory, std::string_view name) {
                          if (const std::optional<InodeId> inode = tree_.inode_of(directory)) {
                            tree_.note_lookup(*inode, name);
                          }
                        });
    found.path = std::move(place.path);
    found.status = place.status;
    found.within = path_below(tree_.folder(), found.path);
    if (!found.path.empty() && found.path == request_->output_file) {
      tree_.note({ReadKind::output});
    }
  }
  found.inode = tree_.inode_of(found.status);
  if (found.inode && tree_.image()[*found.inode].links == 0 && !found.within &&
      !path_below(tree_.folder(), link_target(call.tracee.proc_descriptor(descriptor)))) {
    found.inode.reset();  // a file elsewhere has been given the number of a removed one
  }
  return found;
}

void Recorder::note_reads(const SystemCall& call) {
  const Action action = call.action();
  if (action == Action::escape) {
    tree_.note({ReadKind::everything});
  } else if (action == Action::listen) {
    listened_ = true;
  } else if (action == Action::connect) {
    note_connection(call);
  } else if ((action == Action::copy || action == Action::splice) && call.source.inode) {
    tree_.note_bytes(*call.source.inode);
  }
  if (!call.file.inode) {
    if (const std::optional<FileStat>& file = call.file.status;
        file && S_ISREG(file->st_mode) && file->st_blocks > 0 &&
        call.file.path != request_->output_file &&
        (action == Action::execute ||
         (action == Action::open && (call.flags & O_ACCMODE) == O_RDONLY))) {
      outside_.insert(
          hash_bytes(bytes_of(file->st_mtim), static_cast<std::uint64_t>(file->st_size)));
    }
    return;
  }
  const InodeId inode = *call.file.inode;
  if (tree_.image()[inode].kind == InodeKind::directory) {
    // Only an empty directory can be removed or replaced.
    if (action == Action::list || action == Action::remove || action == Action::rename) {
      tree_.note_listing(inode);
    }
  } else if (action == Action::read) {
    note_range(call, inode);
  } else if (action == Action::read_anywhere || action == Action::execute ||
             action == Action::map) {
    tree_.note_bytes(inode);
  }
}

void Recorder::note_range(const SystemCall& call, InodeId inode) {
  const std::uint64_t size = call.argument(2);
  if (call.shape->offset != kAbsent) {
    return tree_.note_bytes(inode, call.argument(call.shape->offset), size);
  }
  // Two threads may share a position, and then neither's is known until it has read.
  const bool alone = readers_.emplace(inode, call.tracee.id()).first->second == call.tracee.id();
  const std::optional<OpenFileState> state =
      alone ? call.tracee.state_of(call.file.descriptor) : std::nullopt;
  if (state) {
    tree_.note_bytes(inode, state->position, size);
  } else {
    tree_.note_bytes(inode);
  }
}

/// A server that the command did not start may read the directory for it.
void Recorder::note_connection(const SystemCall& call) {
  sockaddr_un address{};
  call.tracee.read(call.argument(1), writable_bytes_of(address).first(std::min<std::uint64_t>(
                                         call.argument(2), sizeof address - 1)));
  const bool leads_nowhere = address.sun_family == AF_UNIX && address.sun_path[0] != '\0' &&
                             !walker_
                                  .resolve(call.tracee, AT_FDCWD, address.sun_path, true,
                                           [](const FileStat&, std::string_view) {})
                                  .status;
  connected_ = connected_ || !leads_nowhere;
}

/// The kernel opens a script's interpreter with no call of the program's.
void Recorder::executed(const Tracee& tracee) {
  if (const auto inode = tree_.inode_of(status_at(link_target(tracee.proc("exe"))))) {
    tree_.note_bytes(*inode);
  }
}

}  // namespace cutpoint::tracer
