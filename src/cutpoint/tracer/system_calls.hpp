#pragma once

#include <cstdint>
#include <string>

#include "cutpoint/base/bytes.hpp"

/// The system calls at which a traced program stops, and the filter that stops it.
namespace cutpoint::tracer {

/// The order matters: ranges of these are tested.
enum class Action : std::uint8_t {
  // These only learn something.
  look_up,
  execute,
  list,
  read,
  read_anywhere,  ///< no range is worked out for it
  connect,
  listen,
  escape,  ///< it changes what paths mean, or opens a file without one
  // These may change a name.
  open,
  make_node,
  make_directory,
  symlink,
  link,
  rename,
  remove,
  // These may change a file.
  set_attribute,
  truncate,
  allocate,
  write,
  write_vector,
  copy,
  splice,
  map,
  protect,
  replace_descriptor,  ///< it must not come between another thread's stop and its write
  sync,
  sync_data,
  sync_mapping,
  sync_file_system,
  sync_all,
};

/// The position of an argument.
using ArgumentIndex = std::int8_t;
inline constexpr ArgumentIndex kAbsent = -1;

/// Where a call names a file: by descriptor, by path, or by a path from a directory's descriptor.
struct Operand {
  ArgumentIndex descriptor = kAbsent;
  ArgumentIndex path = kAbsent;

  bool exists() const { return descriptor != kAbsent || path != kAbsent; }
};

enum class LastLink : std::uint8_t { followed, kept };

struct SystemCallShape {
  long number;
  Action action;
  Operand file{};    ///< the one that it changes, if it changes any
  Operand source{};  ///< the other
  ArgumentIndex flags = kAbsent;
  ArgumentIndex offset = kAbsent;
  LastLink last_link = LastLink::followed;  ///< unless the flags say otherwise
};

/// Null for a call at which no program stops.
const SystemCallShape* shape_of(long number);

/// Whether the call's `flags` argument points to them, as that of openat2 does.
bool has_indirect_flags(const SystemCallShape& shape);

/// The kinds of call at which a program stops, besides those that open, run or name a file.
struct Stops {
  bool changes = true;   ///< to an open file, and syncs
  bool reads = true;     ///< of an open file or directory, and connections
  bool look_ups = true;  ///< such as stat

  auto operator<=>(const Stops&) const = default;
};

/// The filter as a BPF program. Throws TraceError if this build cannot trace.
const Bytes& seccomp_program(Stops stops);

}  // namespace cutpoint::tracer
