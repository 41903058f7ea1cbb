#include "cutpoint/subjects/program/call_listing.hpp"

#include <fmt/core.h>

#include "cutpoint/base/text.hpp"
#include "cutpoint/subjects/program/session.hpp"

namespace cutpoint::program {
namespace {

/// Puts the calls of one recording into words. A file goes by the name that it was last given.
class CallNamer {
 public:
  explicit CallNamer(const tracer::Recording& recording) : recording_(&recording) {
    for (const std::optional<std::string>& path : recording.files) {
      names_.push_back(!path ? "(unnamed)" : path->empty() ? "." : *path);
    }
  }

  std::string next(const tracer::FileCall& call) {
    using enum tracer::FileCallKind;
    switch (call.kind) {
      case create:
        return "create " + (names_[call.file] = call.path);
      case create_unnamed:
        return "create an unnamed file";
      case make_directory:
        return "mkdir " + (names_[call.file] = call.path);
      case symlink:
        return fmt::format("symlink {} -> {}", names_[call.file] = call.path, call.other);
      case link:
        return fmt::format("link {} as {}", std::exchange(names_[call.file], call.path), call.path);
      case rename:
      case exchange:
        follow(call);
        return call.kind == rename ? fmt::format("rename {} to {}", call.path, call.other)
                                   : fmt::format("exchange {} and {}", call.path, call.other);
      case remove:
        return "remove " + call.path;
      case set_mode:
        return fmt::format("chmod {} {:o}", names_[call.file], call.mode);
      case write:
        return fmt::format("write {}{}", range_of(call), call.system_call == 0 ? ", mapped" : "");
      case resize:
        return fmt::format("resize {} to {}", names_[call.file], call.size);
      case sync:
        return "fsync " + names_[call.file];
      case sync_data:
        return "fdatasync " + names_[call.file];
      case sync_range:
        return "sync " + range_of(call);
      case sync_all:
        return "sync everything";
      case print:
        return "print " + counted(call.size, "byte");
      case failed:
      case failed_sync:
        break;
    }
    return "a call that was made to fail";
  }

  std::string site_of(const tracer::FileCall& call) const {
    const CallStack& stack = recording_->stacks.at(call.stack);
    return stack.empty() ? "" : describe(stack[telling_frame(stack)]);
  }

 private:
  std::string range_of(const tracer::FileCall& call) const {
    return fmt::format("{} +{}, {}", names_[call.file], call.offset, counted(call.size, "byte"));
  }

  void follow(const tracer::FileCall& call) {
    for (std::string& name : names_) {
      if (const std::string path = name + "/"; path.starts_with(call.path + "/")) {
        name.replace(0, call.path.size(), call.other);
      } else if (path.starts_with(call.other + "/")) {
        if (call.kind == tracer::FileCallKind::exchange) {
          name.replace(0, call.other.size(), call.path);
        } else {
          name += " (replaced)";
        }
      }
    }
  }

  const tracer::Recording* recording_;
  std::vector<std::string> names_;
};

}  // namespace

std::string list_file_calls(const Value& subject, std::span<const Call> steps) {
  Settings settings(subject, "subject");
  ProgramSession session(read_program_options(settings));
  SharedBoundary boundary = session.start();
  std::string text;
  try {
    for (const Call& step : steps) {
      boundary = session.after(boundary, step);
      const tracer::Recording& recording = *session.recording_of(*boundary);
      text += printable(describe(session.options().vocabulary, step)) + "\n";
      CallNamer namer(recording);
      for (const tracer::FileCall& call : recording.calls) {
        const std::string line = fmt::format("  {:<56}  {}", printable(namer.next(call)),
                                             printable(namer.site_of(call)));
        text.append(line, 0, line.find_last_not_of(' ') + 1) += '\n';
      }
    }
  } catch (const BrokenPromise& error) {
    throw InputError(error.what());
  }
  return text;
}

}  // namespace cutpoint::program
