#include "cutpoint/subjects/program/session.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <fstream>

#include "cutpoint/base/files.hpp"
#include "cutpoint/base/hash.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/storage/directory_io.hpp"
#include "cutpoint/storage/disk_image.hpp"

namespace cutpoint::program {
namespace {

using tracer::Recording;
using tracer::WorkFolder;

constexpr std::size_t kBoundariesKept = 64;
// After a crash, a checker has hung once it takes this much longer than it does with none.
constexpr double kPatienceSeconds = 5;
constexpr double kPatienceFactor = 20;

std::shared_ptr<tracer::ScratchSpace> shared_scratch_space() {
  static std::weak_ptr<tracer::ScratchSpace> known;
  std::shared_ptr<tracer::ScratchSpace> scratch = known.lock();
  known = scratch = scratch ? scratch : std::make_shared<tracer::ScratchSpace>();
  return scratch;
}

bool mentions(const Recording& recording, const std::string& path) {
  const std::string_view data(reinterpret_cast<const char*>(recording.data.data()),
                              recording.data.size());
  return data.find(path) != std::string_view::npos ||
         std::any_of(recording.calls.begin(), recording.calls.end(),
                     [&](const tracer::FileCall& call) { return call.other.starts_with(path); });
}

void replace_all(std::string& text, const std::string& from, std::string_view to) {
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size()) {
    text.replace(at, from.size(), to);
  }
}

}  // namespace

void reject_test(const std::string& message) { throw BrokenPromise("invalid-test", message); }

std::string printable_lines(std::string_view text) {
  std::string lines = printable(text);
  replace_all(lines, "\\x0a", "\\n");
  return lines;
}

/// Some programs give the cause first, and those with a log or a traceback give it last.
std::string describe_failure(const Recording& recording) {
  constexpr std::size_t kHead = 160;
  constexpr std::size_t kTail = 320;
  const std::string_view said =
      trimmed(recording.errors.empty() ? recording.output : recording.errors, " \t\r\n");
  std::string text = tracer::describe_ending(recording) + (said.empty() ? "" : ": ");
  if (said.size() <= kHead + kTail) {
    return text + printable_lines(said);
  }
  const std::string_view head = said.substr(0, kHead);
  const std::string_view tail = said.substr(said.size() - kTail);
  return text + printable_lines(head.substr(0, head.rfind('\n'))) + " ... " +
         printable_lines(tail.substr(tail.find('\n') + 1));
}

/// A `show` may fail at a boundary, as `cat` does before its file is made. Only the very same
/// complaint then stands for that boundary.
bool shows_the_same(const Recording& left, const Recording& right) {
  return left.ending == right.ending && left.code == right.code && left.output == right.output &&
         (left.succeeded() || left.errors == right.errors);
}

ProgramSession::ProgramSession(ProgramOptions options)
    : options_(std::move(options)), start_(std::make_shared<Boundary>()) {
  if (!options_.has_commands()) {
    return;
  }
  std::error_code error;
  origin_ = std::filesystem::current_path(error);
  if (!options_.directory.empty()) {
    given_ = read_directory(options_.directory, Unreadable::refuse);
    guarded_ = std::filesystem::canonical(options_.directory, error);
  }
  scratch_ = shared_scratch_space();
  store_.emplace(*scratch_);
}

SharedBoundary ProgramSession::after(const SharedBoundary& previous, const Call& call,
                                     std::vector<tracer::FailedSystemCall> failures) {
  std::uint64_t key =
      hash_bytes(bytes_of(call.arguments), hash_bytes(bytes_of(call.type), previous->key));
  for (const tracer::FailedSystemCall& failure : failures) {
    key = hash_bytes(bytes_of(failure), key);
  }
  SharedBoundary boundary = boundaries_[key].lock();
  if (!boundary) {
    const bool is_fault_free = previous->is_fault_free && failures.empty();
    boundaries_[key] = boundary = std::make_shared<Boundary>(
        Boundary{key, previous, call, std::move(failures), previous->steps + 1, is_fault_free});
    recent_.push_back(boundary);
    if (recent_.size() == 2 * kBoundariesKept) {
      recent_.erase(recent_.begin(), recent_.begin() + kBoundariesKept);
      std::erase_if(boundaries_, [](const auto& entry) { return entry.second.expired(); });
    }
  }
  return boundary;
}

const SharedRecording& ProgramSession::recording_of(Boundary& boundary) {
  if (!store_) {
    reject_test("subject.operations: list at least one");
  }
  if (boundary.recording) {
    return boundary.recording;
  }
  if (boundary.previous) {
    image_at(*boundary.previous);
  }
  const SharedRecording recording = store_->named(key_of(Role::step, boundary.key), [&] {
    return boundary.previous        ? record_step(boundary)
           : options_.setup.empty() ? Recording()
                                    : record(Role::setup, given_, request_for(Role::setup));
  });
  if (boundary.is_fault_free && !recording->succeeded()) {
    const bool had_no_files = boundary.steps == 1 && starts_empty() && options_.setup.empty();
    reject_test(fmt::format("with no fault, {} {}{}", name_of_step(boundary),
                            describe_failure(*recording),
                            had_no_files ? " (it ran in an empty directory; see --dir)" : ""));
  }
  return boundary.recording = recording;
}

const DirectoryImage& ProgramSession::image_at(Boundary& boundary) {
  std::vector<Boundary*> missing;
  for (Boundary* next = &boundary; next != nullptr && !next->image; next = next->previous.get()) {
    missing.push_back(next);
  }
  for (; !missing.empty(); missing.pop_back()) {
    Boundary& next = *missing.back();
    const Recording& recording = *recording_of(next);
    tracer::apply_recording(recording,
                            next.image.emplace(next.previous ? *next.previous->image : given_));
  }
  return *boundary.image;  // NOLINT(bugprone-unchecked-optional-access)
}

const Recording& ProgramSession::shown_at(Boundary& boundary) {
  if (!boundary.shown) {
    boundary.shown = judge_at(Role::show, boundary);
  }
  return *boundary.shown;
}

void ProgramSession::vet(Boundary& boundary) {
  if (boundary.is_vetted) {
    return;
  }
  const std::string place =
      boundary.previous ? "after " + name_of_step(boundary) : "before the first step";
  if (!options_.check.empty()) {
    if (boundary.checked = judge_at(Role::check, boundary); !boundary.checked->succeeded()) {
      reject_test(fmt::format("the check fails with no crash: {}, it {}", place,
                              describe_failure(*boundary.checked)));
    }
  }
  if (!options_.show.empty()) {
    const Recording& shown = shown_at(boundary);
    if (shown.ending != Ending::Kind::exited ||
        (!shown.succeeded() && boundary.previous && !shown_at(*boundary.previous).succeeded())) {
      reject_test(
          fmt::format("`show` fails with no crash: {}, it {}", place, describe_failure(shown)));
    }
    if (!shows_the_same(shown, *judge_at(Role::show_again, boundary))) {
      reject_test(fmt::format(
          "`show` varies by itself: {}, two runs on the same files printed different things. Sort "
          "its output, and leave out times, inode numbers and process ids",
          place));
    }
  }
  boundary.is_vetted = true;
}

void ProgramSession::require_repeatable(Boundary& boundary) {
  for (Boundary* next = &boundary; next->previous; next = next->previous.get()) {
    DirectoryImage image = image_at(*next->previous);
    tracer::apply_recording(
        *store_->named(key_of(Role::step_again, next->key), [&] { return record_step(*next); }),
        image);
    if (const auto difference = first_difference(image, image_at(*next))) {
      reject_test(fmt::format(
          "two runs of {} with no fault differ in {}, so a run with a failed call cannot be "
          "compared with them file by file. Give a `show` or a `check`",
          name_of_step(*next), *difference));
    }
  }
}

std::uint64_t ProgramSession::fingerprint(std::span<const Call> calls) {
  SharedBoundary boundary = start_;
  std::uint64_t hash = 1;
  for (const auto& [path, id] : given_.walk()) {
    hash = hash_text(path, hash);
    for (const auto& [offset, page] : given_[id].bytes.pages()) {
      hash = hash_bytes(*page, hash + offset);
    }
  }
  try {
    for (std::size_t step = 0; step <= calls.size(); ++step) {
      boundary = step == 0 ? start_ : after(boundary, calls[step - 1]);
      const Recording& recording = *recording_of(*boundary);
      hash = hash_bytes(bytes_of(recording.outside_hash), hash);
      for (const tracer::FileCall& call : recording.calls) {
        const std::array<std::uint64_t, 4> shape{static_cast<std::uint64_t>(call.kind), call.file,
                                                 call.offset, call.size};
        hash = hash_bytes(bytes_of(shape), hash);
      }
    }
    for (const Role role : {Role::recover, Role::check, Role::show}) {
      if (!request_for(role).arguments.empty()) {
        hash = hash_bytes(bytes_of(judge_at(role, *boundary)->outside_hash), hash);
      }
    }
  } catch (const BrokenPromise&) {
    // If a script has these calls, the search will meet this too, and report it.
  }
  return hash;
}

SharedRecording ProgramSession::recover(Disk disk) {
  return run_on(disk, Role::recover, 0, nullptr);
}

SharedRecording ProgramSession::show(Disk disk, Boundary& latest) {
  return run_on(disk, Role::show, 0,
                [&] { return std::max(shown_at(latest).seconds, shown_at(*start_).seconds); });
}

SharedRecording ProgramSession::check(Disk disk, std::uint32_t done, Boundary& latest) {
  return run_on(disk, Role::check, done, [&] {
    return std::max(judge_at(Role::check, latest)->seconds,
                    judge_at(Role::check, *start_)->seconds);
  });
}

std::uint64_t ProgramSession::key_of(Role role, std::uint64_t seed) {
  return hash_bytes(bytes_of(role), seed);
}

tracer::TraceRequest ProgramSession::request_for(Role role, std::uint32_t done) const {
  tracer::TraceRequest request{.variables = {"CUTPOINT_ORIGIN=" + origin_},
                               .timeout = options_.timeout,
                               .guarded_folder = guarded_,
                               .scratch_folder = scratch_->path()};
  if (role == Role::setup || role == Role::recover) {
    request.arguments = role == Role::setup ? options_.setup : options_.recover;
  } else if (role == Role::step) {
    request.records_prints = !options_.check.empty();
  } else {
    request.arguments = role == Role::check ? options_.check : options_.show;
    request.records_changes = false;
  }
  request.records_reads = role != Role::setup && role != Role::step;
  if (role == Role::check) {
    request.variables.push_back(fmt::format("CUTPOINT_DONE={}", done));
  }
  return request;
}

Recording ProgramSession::record_step(Boundary& boundary) {
  tracer::TraceRequest request = request_for(Role::step);
  request.arguments = options_.operations.at(boundary.call.type);
  request.failures = boundary.failures;
  for (std::string& variable : variables_of(options_.vocabulary, boundary.call)) {
    request.variables.push_back(std::move(variable));
  }
  Recording recording = record(Role::step, image_at(*boundary.previous), std::move(request));
  recording.reads.clear();
  return recording;
}

SharedRecording ProgramSession::judge_at(Role role, Boundary& boundary) {
  const DirectoryImage& image = image_at(boundary);
  return store_->named(key_of(role, boundary.key), [&] {
    std::string output;
    for (Boundary* next = &boundary; role == Role::check && next->previous;
         next = next->previous.get()) {
      output.insert(0, recording_of(*next)->output);
    }
    Recording recording = record(role, image, request_for(role, boundary.steps), output);
    recording.reads.clear();
    return recording;
  });
}

SharedRecording ProgramSession::run_on(Disk disk, Role role, std::uint32_t done,
                                       const std::function<double()>& usual_seconds) {
  const DiskView view(disk);
  SharedRecording recording = store_->matching(key_of(role, done), view, [&] {
    tracer::TraceRequest request = request_for(role, done);
    if (usual_seconds) {
      const double seconds = kPatienceSeconds + kPatienceFactor * usual_seconds();
      request.timeout = std::min(
          request.timeout, std::chrono::milliseconds(static_cast<std::int64_t>(seconds * 1000)));
    }
    return record(role, image_of(view.tree()), std::move(request),
                  role == Role::check ? std::string_view(view.output()) : "");
  });
  for (const tracer::DirectoryRead& read : recording->reads) {
    view.note(read);
  }
  return recording;
}

/// Each process has a folder of its own. But once a program has stored the path of its directory,
/// all must find it there, and so they take turns in the first folder.
Recording ProgramSession::record(Role role, const DirectoryImage& image,
                                 tracer::TraceRequest request, std::string_view output) {
  const std::string flag = scratch_->path() + "/path-is-stored";
  const std::vector<std::string> variables = request.variables;
  for (;;) {
    const bool takes_turns = access(flag.c_str(), F_OK) == 0;
    const WorkFolder folder(*scratch_,
                            takes_turns ? WorkFolder::Choice::first : WorkFolder::Choice::any);
    request.folder = folder.path();
    request.avoided_folder = folder.is_first() ? "" : scratch_->first_work_folder();
    request.variables = variables;
    if (role == Role::check) {
      request.output_file = folder.path() + ".output";
      request.variables.push_back("CUTPOINT_OUTPUT=" + request.output_file);
      if (!(std::ofstream(request.output_file) << output << std::flush)) {
        fail_on_file(request.output_file, "write", errno);
      }
    }
    std::optional<Recording> recording;
    try {
      recording = tracer::trace(image, request);
    } catch (const tracer::Strayed&) {
      // It is run again, in the first folder.
    } catch (const InputError& error) {
      reject_test(fmt::format("{}: {}", printable(request.arguments.back()), error.what()));
    }
    const bool needs_first = !recording || mentions(*recording, folder.path());
    if (needs_first && !Descriptor(open(flag.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0600))) {
      fail_on_file(flag, "write", errno);
    }
    if (recording && (!needs_first || folder.is_first())) {
      replace_all(recording->output, folder.path(), scratch_->first_work_folder());
      replace_all(recording->errors, folder.path(), ".");
      return std::move(*recording);
    }
  }
}

std::string ProgramSession::name_of_step(const Boundary& boundary) const {
  return boundary.previous ? fmt::format("step {} ({})", boundary.steps,
                                         printable(describe(options_.vocabulary, boundary.call)))
                           : "the setup";
}

}  // namespace cutpoint::program
