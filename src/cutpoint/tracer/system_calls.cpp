#include "cutpoint/tracer/system_calls.hpp"

#include "cutpoint/tracer/tracer.hpp"

#if defined(CUTPOINT_HAS_LIBSECCOMP) && defined(__x86_64__)

#include <fcntl.h>
#include <linux/fiemap.h>
#include <linux/fs.h>
#include <sched.h>
#include <seccomp.h>
#include <sys/mman.h>
#include <sys/syscall.h>

#include <algorithm>
#include <array>
#include <map>

#include "cutpoint/base/descriptor.hpp"

namespace cutpoint::tracer {
namespace {

constexpr long kFchmodat2 = 452;  // newer than Debian 12's headers
constexpr long kSetxattrat = 463;
constexpr long kRemovexattrat = 466;

constexpr Operand by_descriptor(ArgumentIndex index) { return {index, kAbsent}; }
constexpr Operand by_path(ArgumentIndex index) { return {kAbsent, index}; }
constexpr Operand by_path_at(ArgumentIndex index) {
  return {index, static_cast<ArgumentIndex>(index + 1)};
}
constexpr SystemCallShape on_link(long number, Action action, Operand file, Operand source = {},
                                  ArgumentIndex flags = kAbsent) {
  return {number, action, file, source, flags, kAbsent, LastLink::kept};
}

// fstat is absent: whoever has a descriptor has looked up its path, which notes the same facts.
// sync_file_range is absent, since it makes nothing durable.
constexpr auto kShapes = std::to_array<SystemCallShape>({
    {SYS_stat, Action::look_up, by_path(0)},
    {SYS_access, Action::look_up, by_path(0)},
    {SYS_chdir, Action::look_up, by_path(0)},
    {SYS_statfs, Action::look_up, by_path(0)},
    {SYS_getxattr, Action::look_up, by_path(0)},
    {SYS_listxattr, Action::look_up, by_path(0)},
    {SYS_inotify_add_watch, Action::look_up, by_path(1)},
    {SYS_faccessat, Action::look_up, by_path_at(0)},
    {SYS_faccessat2, Action::look_up, by_path_at(0), {}, 3},
    {SYS_newfstatat, Action::look_up, by_path_at(0), {}, 3},
    {SYS_statx, Action::look_up, by_path_at(0), {}, 2},
    on_link(SYS_lstat, Action::look_up, by_path(0)),
    on_link(SYS_lgetxattr, Action::look_up, by_path(0)),
    on_link(SYS_llistxattr, Action::look_up, by_path(0)),
    on_link(SYS_readlink, Action::look_up, by_path(0)),
    on_link(SYS_readlinkat, Action::look_up, by_path_at(0)),
    {SYS_execve, Action::execute, by_path(0)},
    {SYS_execveat, Action::execute, by_path_at(0)},
    {SYS_getdents, Action::list, by_descriptor(0)},
    {SYS_getdents64, Action::list, by_descriptor(0)},
    {SYS_read, Action::read, by_descriptor(0)},
    {SYS_pread64, Action::read, by_descriptor(0), {}, kAbsent, 3},
    {SYS_readv, Action::read_anywhere, by_descriptor(0)},
    {SYS_preadv, Action::read_anywhere, by_descriptor(0)},
    {SYS_preadv2, Action::read_anywhere, by_descriptor(0)},
    {SYS_lseek, Action::read_anywhere, by_descriptor(0)},
    {SYS_connect, Action::connect},
    {SYS_listen, Action::listen},
    {SYS_chroot, Action::escape},
    {SYS_pivot_root, Action::escape},
    {SYS_setns, Action::escape},
    {SYS_mount, Action::escape},
    {SYS_move_mount, Action::escape},
    {SYS_open_by_handle_at, Action::escape},

    {SYS_open, Action::open, by_path(0), {}, 1},
    {SYS_creat, Action::open, by_path(0)},
    {SYS_openat, Action::open, by_path_at(0), {}, 2},
    {SYS_openat2, Action::open, by_path_at(0), {}, 2},
    on_link(SYS_mknod, Action::make_node, by_path(0)),
    on_link(SYS_mknodat, Action::make_node, by_path_at(0)),
    on_link(SYS_mkdir, Action::make_directory, by_path(0)),
    on_link(SYS_mkdirat, Action::make_directory, by_path_at(0)),
    on_link(SYS_symlink, Action::symlink, by_path(1)),
    on_link(SYS_symlinkat, Action::symlink, by_path_at(1)),
    on_link(SYS_link, Action::link, by_path(1), by_path(0)),
    on_link(SYS_linkat, Action::link, by_path_at(2), by_path_at(0), 4),
    on_link(SYS_rename, Action::rename, by_path(1), by_path(0)),
    on_link(SYS_renameat, Action::rename, by_path_at(2), by_path_at(0)),
    on_link(SYS_renameat2, Action::rename, by_path_at(2), by_path_at(0), 4),
    on_link(SYS_unlink, Action::remove, by_path(0)),
    on_link(SYS_rmdir, Action::remove, by_path(0)),
    on_link(SYS_unlinkat, Action::remove, by_path_at(0), {}, 2),

    // An access control list sets the permissions too.
    {SYS_chmod, Action::set_attribute, by_path(0)},
    {SYS_fchmod, Action::set_attribute, by_descriptor(0)},
    {SYS_fchmodat, Action::set_attribute, by_path_at(0)},
    {kFchmodat2, Action::set_attribute, by_path_at(0), {}, 3},
    {SYS_setxattr, Action::set_attribute, by_path(0)},
    {SYS_fsetxattr, Action::set_attribute, by_descriptor(0)},
    {kSetxattrat, Action::set_attribute, by_path_at(0), {}, 2},
    {SYS_removexattr, Action::set_attribute, by_path(0)},
    {kRemovexattrat, Action::set_attribute, by_path_at(0), {}, 2},
    {SYS_chown, Action::set_attribute, by_path(0)},
    {SYS_fchownat, Action::set_attribute, by_path_at(0), {}, 4},
    {SYS_utime, Action::set_attribute, by_path(0)},
    {SYS_utimes, Action::set_attribute, by_path(0)},
    {SYS_futimesat, Action::set_attribute, by_path_at(0)},
    {SYS_utimensat, Action::set_attribute, by_path_at(0), {}, 3},
    on_link(SYS_lsetxattr, Action::set_attribute, by_path(0)),
    on_link(SYS_lchown, Action::set_attribute, by_path(0)),
    {SYS_truncate, Action::truncate, by_path(0)},
    {SYS_ftruncate, Action::truncate, by_descriptor(0)},
    {SYS_fallocate, Action::allocate, by_descriptor(0), {}, 1},
    {SYS_write, Action::write, by_descriptor(0)},
    {SYS_pwrite64, Action::write, by_descriptor(0), {}, kAbsent, 3},
    {SYS_writev, Action::write_vector, by_descriptor(0)},
    {SYS_pwritev, Action::write_vector, by_descriptor(0), {}, kAbsent, 3},
    {SYS_pwritev2, Action::write_vector, by_descriptor(0), {}, 5, 3},
    {SYS_sendfile, Action::copy, by_descriptor(0), by_descriptor(1)},
    {SYS_copy_file_range, Action::copy, by_descriptor(2), by_descriptor(0), kAbsent, 3},
    {SYS_splice, Action::splice, by_descriptor(2), by_descriptor(0)},
    {SYS_mmap, Action::map, by_descriptor(4), {}, 3},
    {SYS_mprotect, Action::protect},
    {SYS_pkey_mprotect, Action::protect},
    {SYS_dup2, Action::replace_descriptor, by_descriptor(1)},
    {SYS_dup3, Action::replace_descriptor, by_descriptor(1)},
    {SYS_fsync, Action::sync, by_descriptor(0)},
    {SYS_fdatasync, Action::sync_data, by_descriptor(0)},
    {SYS_msync, Action::sync_mapping, {}, {}, 2},
    {SYS_syncfs, Action::sync_file_system, by_descriptor(0)},
    {SYS_sync, Action::sync_all},
});

bool is_wanted(Action action, Stops stops) {
  if (action == Action::look_up) {
    return stops.look_ups;
  }
  if (action >= Action::list && action <= Action::listen) {
    return stops.reads;
  }
  return stops.changes || (action != Action::write && action != Action::write_vector &&
                           action != Action::allocate && action < Action::protect);
}

class FilterBuilder {
 public:
  FilterBuilder() : context_(seccomp_init(SCMP_ACT_ALLOW), seccomp_release) {
    require(context_ != nullptr &&
            seccomp_attr_set(context_.get(), SCMP_FLTATR_ACT_BADARCH, SCMP_ACT_KILL_PROCESS) == 0);
    // A binary tree. The kernel runs a new filter on every call's number, at each launch.
    seccomp_attr_set(context_.get(), SCMP_FLTATR_CTL_OPTIMIZE, 2);
  }

  void add(std::uint32_t action, long number, std::initializer_list<scmp_arg_cmp> tests = {}) {
    require(seccomp_rule_add_array(context_.get(), action, static_cast<int>(number),
                                   static_cast<unsigned>(tests.size()), tests.begin()) == 0);
  }

  Bytes program() const {
    const Descriptor file(memfd_create("cutpoint-filter", MFD_CLOEXEC));
    require(file && seccomp_export_bpf(context_.get(), file.get()) == 0);
    Bytes bytes(static_cast<std::size_t>(lseek(file.get(), 0, SEEK_END)));
    require(pread(file.get(), bytes.data(), bytes.size(), 0) == std::ssize(bytes));
    return bytes;
  }

 private:
  static void require(bool succeeded) {
    if (!succeeded) {
      throw TraceError("libseccomp cannot make the tracer's filter");
    }
  }

  std::unique_ptr<void, void (*)(scmp_filter_ctx)> context_;
};

constexpr scmp_arg_cmp bits_are(unsigned argument, std::uint64_t mask, std::uint64_t value) {
  return {argument, SCMP_CMP_MASKED_EQ, mask, value};
}

Bytes build_filter(Stops stops) {
  constexpr std::uint32_t kStop = SCMP_ACT_TRACE(0);
  constexpr std::uint64_t kInt = 0xFFFFFFFF;
  FilterBuilder filter;
  for (const SystemCallShape& shape : kShapes) {
    if (!is_wanted(shape.action, stops)) {
      continue;
    }
    if (shape.action == Action::map) {
      filter.add(kStop, shape.number, {bits_are(3, MAP_ANONYMOUS | MAP_SHARED, MAP_SHARED)});
      if (stops.reads) {
        // Only the dynamic loader gives MAP_DENYWRITE. It maps the start of a library before its
        // other parts, and that counts as a read of the whole file.
        filter.add(kStop, shape.number, {bits_are(3, MAP_ANONYMOUS | MAP_DENYWRITE, 0)});
        filter.add(kStop, shape.number, {bits_are(3, MAP_ANONYMOUS, 0), {5, SCMP_CMP_EQ, 0, 0}});
      }
    } else if (shape.action == Action::protect) {
      filter.add(kStop, shape.number, {bits_are(2, PROT_WRITE, PROT_WRITE)});
    } else if (shape.number == SYS_lseek) {
      filter.add(kStop, shape.number, {bits_are(2, kInt, SEEK_DATA)});
      filter.add(kStop, shape.number, {bits_are(2, kInt, SEEK_HOLE)});
    } else {
      filter.add(kStop, shape.number);
    }
  }
  // These would write, sync or read out of sight. Programs fall back when they are absent.
  for (const long number : {SYS_io_uring_setup, SYS_io_setup}) {
    filter.add(SCMP_ACT_ERRNO(ENOSYS), number);
  }
  for (const std::uint64_t request : {FICLONE, FICLONERANGE, FIDEDUPERANGE, FS_IOC_FIEMAP}) {
    filter.add(SCMP_ACT_ERRNO(EOPNOTSUPP), SYS_ioctl, {bits_are(1, kInt, request)});
  }
  // A child that was not traced would outlive us. The flags of clone3 are out of a filter's reach.
  filter.add(SCMP_ACT_ERRNO(EPERM), SYS_clone, {bits_are(0, CLONE_UNTRACED, CLONE_UNTRACED)});
  filter.add(SCMP_ACT_ERRNO(ENOSYS), SYS_clone3);
  return filter.program();
}

}  // namespace

const SystemCallShape* shape_of(long number) {
  static const auto by_number = [] {
    std::array<const SystemCallShape*, 512> table{};
    for (const SystemCallShape& shape : kShapes) {
      table.at(static_cast<std::size_t>(shape.number)) = &shape;
    }
    return table;
  }();
  return number >= 0 && number < std::ssize(by_number) ? by_number[static_cast<std::size_t>(number)]
                                                       : nullptr;
}

bool has_indirect_flags(const SystemCallShape& shape) { return shape.number == SYS_openat2; }

const Bytes& seccomp_program(Stops stops) {
  static std::map<Stops, Bytes> programs;
  Bytes& program = programs[stops];
  if (program.empty()) {
    program = build_filter(stops);
  }
  return program;
}

}  // namespace cutpoint::tracer

#else

namespace cutpoint::tracer {

const SystemCallShape* shape_of(long /*number*/) { return nullptr; }
bool has_indirect_flags(const SystemCallShape& /*shape*/) { return false; }

const Bytes& seccomp_program(Stops /*stops*/) {
  throw TraceError(
      "this build cannot trace programs: that needs x86-64, and libseccomp-dev when it is built");
}

}  // namespace cutpoint::tracer

#endif
