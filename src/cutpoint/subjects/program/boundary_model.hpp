#pragma once

#include "cutpoint/api/subject_factory.hpp"
#include "cutpoint/subjects/program/session.hpp"

namespace cutpoint::program {

/// The model of a program is its own run with no fault: a state is a boundary between two steps.
class BoundaryModel final : public ReferenceModel {
 public:
  explicit BoundaryModel(ProgramSession& session) : session_(&session), allowed_{session.start()} {}

  static const BoundaryModel& of(const ReferenceModel& reference) {
    return static_cast<const BoundaryModel&>(reference);
  }

  void reset() override { *this = BoundaryModel(*session_); }
  void copy_from(const ReferenceModel& other) override { *this = of(other); }
  /// No step follows a crash, and a later start may show any boundary that the crash allowed.
  void resume_from(const ReferenceModel& other, std::size_t /*allowed_index*/) override {
    copy_from(other);
  }

  void begin(const Call& call) override {
    allowed_.push_back(session_->after(allowed_.back(), call));
  }
  void acknowledge() override;
  void withdraw() override { allowed_.pop_back(); }

  bool changed_state() const override;
  bool worth_trying(const Call& /*call*/) const override { return true; }
  std::size_t allowed_count() const override { return allowed_.size(); }
  std::string describe_allowed(std::size_t index) const override;
  std::string describe_reply() const override { return ""; }

  const std::vector<SharedBoundary>& allowed() const { return allowed_; }
  Boundary& present() const { return *allowed_.back(); }
  /// The number of acknowledged steps.
  std::uint32_t done() const { return done_; }

 private:
  ProgramSession* session_;
  std::vector<SharedBoundary> allowed_;
  std::uint32_t done_ = 0;
};

/// What a run of `show` printed, or how it failed.
std::string describe_shown(const tracer::Recording& shown);
/// The files and their sizes.
std::string describe_files(const DirectoryImage& image);

}  // namespace cutpoint::program
