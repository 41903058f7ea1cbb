#pragma once

#include <optional>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/reach.hpp"
#include "cutpoint/api/subject_factory.hpp"
#include "papers/subjects/recovery_points/remote_workbench.hpp"

namespace cutpoint::recovery_points {

/// The recovery library as a subject. It uses real memory, files and processes, and no device.
template <class Parts = LibraryParts>
class RecoverySubject {
 public:
  using Model = SnapshotModel;
  using Options = recovery_points::Options;

  static Options configure(Settings& settings) { return read_options(settings); }
  static Traits traits() {
    return {.summary = "Taylor and Wright's recovery points, in real memory, files and processes"};
  }
  static Model model(const Options& options) {
    return {options.files * options.records, options.max_points,
            options.mode == RecoveryMode::inclusive};
  }

  RecoverySubject(Device& /*device*/, const Options& options) : options_(options) {}

  void format() {
    if (options_.mode == RecoveryMode::disjoint) {
      local_.emplace(options_);
      return;
    }
    remote_.emplace([this] {
      return [bench = std::make_shared<Workbench<Parts>>(options_)](const Request* request,
                                                                    Model::State& contents) {
        const Model::Reply reply = request != nullptr ? bench->apply(*request) : Model::Reply{};
        bench->contents(contents);
        return reply;
      };
    });
  }

  void recover() { throw Unrecoverable("recovery points do not outlast their program"); }

  Model::Reply apply(const Model::Op& op) {
    const bool stores = op.kind == Model::Kind::write || op.kind == Model::Kind::mangle;
    const Request request{op, stores ? ++values_ : 0, newest_point_};
    const Model::Reply reply = local_ ? local_->apply(request) : remote_.value().apply(request);
    if (op.kind == Model::Kind::establish && reply.status == Model::Status::done) {
      newest_point_ = reply.value;
    }
    count(op, reply.status);
    return reply;
  }

  void contents(Model::State& out) {
    if (local_) {
      local_->contents(out);
    } else {
      remote_.value().contents(out);
    }
    points_seen_ = out.points.size();
  }

 private:
  void count(const Model::Op& op, Model::Status status) const {
    const bool has_later = op.number + 1 < points_seen_;
    if (status != Model::Status::done) {
      reach(status == Model::Status::unknown_point ? "unknown-point" : "too-many-points");
    } else if (op.kind == Model::Kind::discard && has_later) {
      reach(op.number == 0 ? "discard-oldest-of-several" : "discard-middle");
    } else if (op.kind == Model::Kind::restore && has_later) {
      reach("restore-over-later-points");
    }
  }

  Options options_;
  Word values_ = 0;
  std::uint64_t newest_point_ = 0;
  std::size_t points_seen_ = 0;
  std::optional<Workbench<Parts>> local_;
  std::optional<RemoteWorkbench> remote_;
};

}  // namespace cutpoint::recovery_points
