#pragma once

#include <deque>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/subjects/program/options.hpp"
#include "cutpoint/subjects/program/run_store.hpp"
#include "cutpoint/tracer/tracer.hpp"

namespace cutpoint::program {

/// The directory between two steps. Its commands are run only when it is first needed.
struct Boundary {
  std::uint64_t key = 0;  ///< stands for the steps that lead here
  std::shared_ptr<Boundary> previous{};
  Call call{};
  std::vector<tracer::FailedSystemCall> failures{};
  std::uint32_t steps = 0;
  bool is_fault_free = true;

  SharedRecording recording{};  ///< of the step that led here, or of the setup
  std::optional<DirectoryImage> image{};
  SharedRecording shown{};
  SharedRecording checked{};
  bool is_vetted = false;
};
using SharedBoundary = std::shared_ptr<Boundary>;

/// Ends the whole search with an error, since the commands cannot show anything as they are.
[[noreturn]] void reject_test(const std::string& message);

/// As `printable`, but a line ends in the familiar "\n".
std::string printable_lines(std::string_view text);

/// Such as `exited with status 1: "no such file"`.
std::string describe_failure(const tracer::Recording& recording);

/// Whether two runs of `show` tell of the same contents.
bool shows_the_same(const tracer::Recording& left, const tracer::Recording& right);

/// Runs the commands of one spec. Nothing is run until it is asked for.
class ProgramSession {
 public:
  /// Reads the starting directory.
  explicit ProgramSession(ProgramOptions options);

  const ProgramOptions& options() const { return options_; }

  bool starts_empty() const { return given_.inode_count() == 1; }
  SharedBoundary start() const { return start_; }
  SharedBoundary after(const SharedBoundary& previous, const Call& call,
                       std::vector<tracer::FailedSystemCall> failures = {});

  const SharedRecording& recording_of(Boundary& boundary);
  const DirectoryImage& image_at(Boundary& boundary);
  const tracer::Recording& shown_at(Boundary& boundary);
  /// Rejects the test if `check` or `show` cannot be used at a boundary that no fault has touched.
  void vet(Boundary& boundary);
  /// Rejects the test if the step does not write the same bytes each time.
  void require_repeatable(Boundary& boundary);
  /// Changes with the files, with the programs, and with the calls that these steps make.
  std::uint64_t fingerprint(std::span<const Call> calls);

  // These run on the disk as it is, and note there what was read.
  SharedRecording recover(Disk disk);
  SharedRecording show(Disk disk, Boundary& latest);
  SharedRecording check(Disk disk, std::uint32_t done, Boundary& latest);

 private:
  enum class Role : std::uint8_t { setup, step, recover, check, show, show_again, step_again };

  static std::uint64_t key_of(Role role, std::uint64_t seed);
  tracer::TraceRequest request_for(Role role, std::uint32_t done = 0) const;
  tracer::Recording record_step(Boundary& boundary);
  SharedRecording judge_at(Role role, Boundary& boundary);
  SharedRecording run_on(Disk disk, Role role, std::uint32_t done,
                         const std::function<double()>& usual_seconds);
  tracer::Recording record(Role role, const DirectoryImage& image, tracer::TraceRequest request,
                           std::string_view output = {});
  std::string name_of_step(const Boundary& boundary) const;

  ProgramOptions options_;
  std::string origin_;
  std::string guarded_;
  DirectoryImage given_;
  std::shared_ptr<tracer::ScratchSpace> scratch_;
  std::optional<RunStore> store_;
  SharedBoundary start_;
  std::map<std::uint64_t, std::weak_ptr<Boundary>> boundaries_;
  std::deque<SharedBoundary> recent_;
};

}  // namespace cutpoint::program
