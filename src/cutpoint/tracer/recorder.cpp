// What is done at the start of a system call.

#include "cutpoint/tracer/recorder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/falloc.h>
#include <sys/mman.h>
#include <sys/uio.h>

#include <cstdio>

#include "cutpoint/base/text.hpp"
#include "cutpoint/storage/directory_io.hpp"

namespace cutpoint::tracer {
namespace {

bool may_change(const SystemCall& call) {
  if (call.action() == Action::open) {
    return changes_names(call) || (call.flags & O_TRUNC) != 0;
  }
  return call.action() > Action::open;
}

bool is_write(Action action) {
  return action == Action::write || action == Action::write_vector || action == Action::copy;
}

/// Whether it is about to do something that a full or broken disk could stop. Calls that fail or do
/// nothing anyway are left out, so that they do not shift the count from one run to the next.
bool can_be_failed(const SystemCall& call) {
  switch (call.action()) {
    case Action::open:
      return !call.file.status || (call.flags & O_TMPFILE) == O_TMPFILE ||
             ((call.flags & O_TRUNC) != 0 && (call.flags & O_EXCL) == 0);
    case Action::make_node:
    case Action::make_directory:
    case Action::symlink:
    case Action::link:
      return call.file.within && !call.file.status;
    case Action::rename:
      return call.source.inode.has_value();
    default:
      return call.file.inode || !call.shape->file.exists();
  }
}

/// The errno with which a call that cannot be modelled fails, as it may on any real system; or 0.
int refusal_of(const SystemCall& call) {
  constexpr std::uint64_t kMovesBytes = FALLOC_FL_COLLAPSE_RANGE | FALLOC_FL_INSERT_RANGE;
  switch (call.action()) {
    case Action::link:
    case Action::rename:
      // The directory is a file system of its own, wherever the scratch folder lies.
      if (call.source.status && !call.file.path.empty() &&
          (call.source.within || call.source.inode) != call.file.within.has_value()) {
        return EXDEV;
      }
      return call.action() == Action::rename && (call.flags & RENAME_WHITEOUT) != 0 ? EINVAL : 0;
    case Action::splice:  // it waits for its pipe, and no other change could be made meanwhile
      return call.file.inode ? EINVAL : 0;
    case Action::allocate:
      return call.file.inode && (call.flags & kMovesBytes) != 0 ? EOPNOTSUPP : 0;
    default:
      return 0;
  }
}

}  // namespace

bool changes_names(const SystemCall& call) {
  if (call.action() == Action::open) {
    return (call.flags & O_CREAT) != 0 || (call.flags & O_TMPFILE) == O_TMPFILE;
  }
  return call.action() > Action::open && call.action() <= Action::remove;
}

Recorder::Recorder(const DirectoryImage& image, const TraceRequest& request, OutputPipes& pipes)
    : request_(&request), pipes_(&pipes), tree_(image, request.folder) {}

Handling Recorder::start(SystemCall& call, bool another_is_watched) {
  find_operands(call);
  guard(call);
  note_reads(call);
  // A pipe or a device may keep a call waiting, and no other change could be made meanwhile.
  const std::optional<FileStat>& status = call.file.status;
  const bool may_block = status && !S_ISREG(status->st_mode) && !S_ISDIR(status->st_mode) &&
                         !S_ISLNK(status->st_mode) &&
                         (call.action() == Action::open || call.file.path.empty());
  const bool matters = request_->records_changes && may_change(call) && !may_block &&
                       (!status || tree_.shares_device_with(*status));
  // The watched call may be making the very file or directory that this one names.
  if (matters && another_is_watched) {
    return Handling::wait;
  }
  if (const int error = refusal_of(call)) {
    call.tracee.skip_call(-error);
    return Handling::let_run;
  }
  return matters ? start_change(call) : Handling::let_run;
}

void Recorder::guard(const SystemCall& call) const {
  if (path_below(request_->avoided_folder, call.file.path) ||
      path_below(request_->avoided_folder, call.source.path)) {
    throw Strayed("it named the directory of another run");
  }
  const bool opens_to_write = call.action() == Action::open && (call.flags & O_ACCMODE) != O_RDONLY;
  if (!may_change(call) && !opens_to_write) {
    return;
  }
  for (const CallOperand* operand : {&call.file, &call.source}) {
    const bool exists_already = call.action() == Action::make_directory && operand->status;
    if (path_below(request_->guarded_folder, operand->path) && !operand->within &&
        !exists_already && !path_below(request_->scratch_folder, operand->path)) {
      throw TraceError(fmt::format(
          "it was about to change {}, in the starting directory. Commands run in a copy of that "
          "directory, so name its files by relative paths",
          printable(operand->path)));
    }
  }
}

Handling Recorder::start_change(SystemCall& call) {
  const Action action = call.action();
  if (action == Action::replace_descriptor) {
    return call.file.inode ? Handling::watch : Handling::let_run;
  }
  if (action == Action::map || action == Action::protect) {
    note_mapping(call);
    return Handling::let_run;
  }
  const bool is_ours = action == Action::sync_mapping
                           ? (call.flags & MS_SYNC) != 0 && !mapped_ranges(call).empty()
                           : call.file.inode || call.file.within || action == Action::sync_all;
  if (!is_ours) {
    // Its path leads nowhere, and must not start to before the call has failed.
    const bool is_dead_end =
        call.shape->file.path != kAbsent && !call.file.status && call.file.path.empty();
    return is_dead_end && has_had_company_ ? Handling::watch : Handling::let_run;
  }
  if (call.file.within && call.file.within->empty() && changes_names(call) &&
      (action == Action::rename || action == Action::remove)) {
    throw TraceError("it was about to remove or replace the directory itself");
  }
  catch_up();
  if (is_write(action)) {
    locate_write(call);
  }
  const std::uint32_t number =
      can_be_failed(call) && action != Action::sync_all ? ++system_calls_ : 0;
  tree_.attribute(unwinder_.capture(call.tracee, call.registers, tree_.recording().stacks), number);
  if (action == Action::sync_all) {
    call.tracee.skip_call(0);  // or it would wait for every disk of the machine
    tree_.add({FileCallKind::sync_all});
    return Handling::let_run;
  }
  for (const FailedSystemCall& failure : request_->failures) {
    if (number != 0 && number == failure.system_call && inject_failure(call, failure)) {
      return Handling::let_run;
    }
  }
  return Handling::watch;
}

void Recorder::locate_write(SystemCall& call) {
  const OpenFileState state = call.tracee.state_of(call.file.descriptor).value_or(OpenFileState());
  auto given = static_cast<std::int64_t>(
      call.shape->offset == kAbsent ? ~std::uint64_t{0} : call.argument(call.shape->offset));
  if (call.action() == Action::copy && given != -1 &&
      (given == 0 ||
       !call.tracee.read(static_cast<std::uint64_t>(given), writable_bytes_of(given)))) {
    given = -1;  // copy_file_range points to its offset, if it has one
  }
  const bool appends = (state.flags & O_APPEND) != 0 || (call.flags & RWF_APPEND) != 0;
  call.moves_position = given == -1 && !appends;
  call.offset = appends && call.file.status ? static_cast<std::uint64_t>(call.file.status->st_size)
                : call.moves_position       ? state.position
                                            : static_cast<std::uint64_t>(given);
  call.is_synchronous = (state.flags & O_DSYNC) != 0 || (call.flags & (RWF_DSYNC | RWF_SYNC)) != 0;
}

/// True if the call is not to run at all.
bool Recorder::inject_failure(SystemCall& call, const FailedSystemCall& failure) {
  std::optional<InodeId> synced;
  if (call.action() == Action::sync_mapping) {
    synced = mapped_ranges(call).at(0).inode;
  } else if (call.action() == Action::sync || call.action() == Action::sync_data) {
    synced = call.file.inode;
  }
  if (synced && tree_.image()[*synced].kind == InodeKind::file) {
    tree_.add_for(*synced, {FileCallKind::failed_sync});
  } else {
    tree_.add({FileCallKind::failed});
  }
  if (failure.error != 0 || failure.bytes_written == 0 || !is_write(call.action())) {
    call.tracee.skip_call(failure.error != 0 ? -failure.error : -ENOSPC);
    return true;
  }
  // The kernel cuts any kind of write short at this limit, and sends no signal for that.
  rlimit limit{};
  if (prlimit(call.tracee.id(), RLIMIT_FSIZE, nullptr, &limit) == 0) {
    call.size_limit = limit;
    limit.rlim_cur = std::min<rlim_t>(limit.rlim_cur, call.offset + failure.bytes_written);
    prlimit(call.tracee.id(), RLIMIT_FSIZE, &limit, nullptr);
  }
  return false;
}

/// Records what the program has done with no call that stops it: stores to mappings, and output.
void Recorder::catch_up() {
  for (const auto& [inode, mapping] : mapped_) {
    if (mapping.is_writable) {
      tree_.attribute(mapping.stack, 0);
      tree_.match_bytes(inode, mapping.file.get());
    }
  }
  if (const std::string text = request_->records_prints ? pipes_->output_from(printed_) : "";
      !text.empty()) {
    printed_ += text.size();
    tree_.attribute(0, 0);
    tree_.add({FileCallKind::print},
              {reinterpret_cast<const std::uint8_t*>(text.data()), text.size()});
  }
}

void Recorder::note_mapping(const SystemCall& call) {
  if (call.action() == Action::protect) {
    if (std::any_of(mapped_.begin(), mapped_.end(),
                    [](const auto& entry) { return !entry.second.is_writable; })) {
      for (const MappedRange& range : mapped_ranges(call)) {
        mapped_[range.inode].is_writable = true;
      }
    }
    return;
  }
  const std::optional<OpenFileState> state = call.file.inode && (call.flags & MAP_SHARED) != 0
                                                 ? call.tracee.state_of(call.file.descriptor)
                                                 : std::nullopt;
  if (call.file.inode && state && (state->flags & O_ACCMODE) == O_RDWR) {
    MappedFile& mapping = mapped_[*call.file.inode];
    if (!mapping.file) {
      mapping.file = reopen(call, *call.file.inode);
      mapping.stack = unwinder_.capture(call.tracee, call.registers, tree_.recording().stacks);
    }
    mapping.is_writable = mapping.is_writable || (call.argument(2) & PROT_WRITE) != 0;
  }
}

/// The parts of our files that the memory of an msync or mprotect maps.
std::vector<Recorder::MappedRange> Recorder::mapped_ranges(const SystemCall& call) const {
  constexpr std::uint64_t kPage = SparseBytes::kPageSize;
  const std::uint64_t first = call.argument(0);
  const std::uint64_t last = first + (call.argument(1) + kPage - 1) / kPage * kPage;
  std::vector<MappedRange> ranges;
  for (const MemoryRegion& region :
       mapped_.empty() ? std::vector<MemoryRegion>() : call.tracee.regions()) {
    const std::uint64_t start = std::max(first, region.start);
    const std::uint64_t end = std::min(last, region.end);
    const std::optional<InodeId> inode = tree_.inode_numbered(region.inode);
    if (start < end && region.shared && inode && mapped_.contains(*inode) &&
        path_below(tree_.folder(), region.path)) {
      ranges.push_back({*inode, region.offset + (start - region.start), end - start});
    }
  }
  return ranges;
}

Recording Recorder::finish() {
  if (request_->records_changes) {
    catch_up();
    tree_.verify();
  }
  if (connected_ && !listened_) {
    tree_.note({ReadKind::everything});
  }
  if (!request_->output_file.empty() && tree_.has_noted({ReadKind::everything})) {
    tree_.note({ReadKind::output});
  }
  for (const std::uint64_t hash : outside_) {
    tree_.recording().outside_hash += hash;
  }
  return std::move(tree_.recording());
}

}  // namespace cutpoint::tracer
