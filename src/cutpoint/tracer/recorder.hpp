#pragma once

#include <sys/resource.h>

#include "cutpoint/tracer/launch.hpp"
#include "cutpoint/tracer/path_walker.hpp"
#include "cutpoint/tracer/system_calls.hpp"
#include "cutpoint/tracer/tracked_tree.hpp"
#include "cutpoint/tracer/unwinder.hpp"

namespace cutpoint::tracer {

/// A file that a system call names, as it was when the call started.
struct CallOperand {
  int descriptor = -1;                  ///< if it is named by one alone
  std::string path{};                   ///< if it is named by one: absolute, and free of links
  std::optional<std::string> within{};  ///< that path from the traced directory, if it leads there
  std::optional<FileStat> status{};
  std::optional<InodeId> inode{};
};

struct SystemCall {
  Tracee tracee;
  Registers registers;
  const SystemCallShape* shape;
  std::uint64_t flags = 0;
  CallOperand file{};
  CallOperand source{};
  // Of a write:
  std::uint64_t offset = 0;
  bool moves_position = false;
  bool is_synchronous = false;
  std::optional<rlimit> size_limit{};  ///< to put back, after a write that was made short

  /// Nothing if the thread has died, or has stopped for a filter of its own.
  static std::optional<SystemCall> at_start(const Tracee& tracee);

  Action action() const { return shape->action; }
  std::uint64_t argument(ArgumentIndex index) const {
    return registers.arguments.at(static_cast<std::size_t>(index));
  }
};

enum class Handling : std::uint8_t {
  let_run,
  watch,  ///< run it while no other watched call runs, and tell of its end
  wait,   ///< ask again once the watched call has ended
};

/// Turns the system calls of a program into a recording.
class Recorder {
 public:
  Recorder(const DirectoryImage& image, const TraceRequest& request, OutputPipes& pipes);

  Handling start(SystemCall& call, bool another_is_watched);
  /// Without a result, the thread was killed, and the call may or may not have happened.
  void end(const SystemCall& call, std::optional<std::int64_t> result);

  void executed(const Tracee& tracee);
  /// The program has started a thread or a child.
  void forked() { has_had_company_ = true; }
  void forget(pid_t thread) { unwinder_.forget(thread); }

  /// Once no process is left.
  Recording finish();

 private:
  struct MappedFile {
    Descriptor file;
    bool is_writable = false;
    std::uint32_t stack = 0;  ///< of the mmap, which stands for the stores
  };
  struct MappedRange {
    InodeId inode;
    std::uint64_t offset;
    std::uint64_t size;
  };

  // In recorder_reads.cpp.
  void find_operands(SystemCall& call);
  CallOperand find_operand(const SystemCall& call, Operand operand, bool follow_last);
  void note_reads(const SystemCall& call);
  void note_range(const SystemCall& call, InodeId inode);
  void note_connection(const SystemCall& call);

  // In recorder.cpp.
  void guard(const SystemCall& call) const;
  Handling start_change(SystemCall& call);
  void locate_write(SystemCall& call);
  bool inject_failure(SystemCall& call, const FailedSystemCall& failure);
  void catch_up();
  void note_mapping(const SystemCall& call);
  std::vector<MappedRange> mapped_ranges(const SystemCall& call) const;

  // In recorder_effects.cpp.
  void record_new_name(const SystemCall& call);
  void record_rename(const SystemCall& call);
  void record_open(const SystemCall& call, std::optional<std::int64_t> result);
  void record_write(const SystemCall& call, InodeId inode, std::uint64_t size);
  void record_file_change(const SystemCall& call, InodeId inode,
                          std::optional<std::int64_t> result);
  void record_sync(const SystemCall& call);
  Descriptor reopen(const SystemCall& call, InodeId inode) const;

  const TraceRequest* request_;
  OutputPipes* pipes_;
  TrackedTree tree_;
  PathWalker walker_;
  Unwinder unwinder_;
  std::map<InodeId, MappedFile> mapped_;
  std::map<InodeId, pid_t> readers_;
  std::set<std::uint64_t> outside_;
  std::size_t printed_ = 0;
  std::uint32_t system_calls_ = 0;
  bool has_had_company_ = false;
  bool connected_ = false;
  bool listened_ = false;
};

/// Whether the call may make, move or remove a name.
bool changes_names(const SystemCall& call);

}  // namespace cutpoint::tracer
