#pragma once

#include <sys/types.h>

#include <functional>

#include "papers/subjects/recovery_points/workbench.hpp"

namespace cutpoint::recovery_points {

/// A workbench in a child process, since an inclusive restore would take the harness back too.
class RemoteWorkbench {
 public:
  /// Carries out a request, and shows the contents after it. With no request it only shows them.
  using Server = std::function<SnapshotModel::Reply(const Request*, SnapshotModel::State&)>;

  /// `make_server` runs in the child.
  explicit RemoteWorkbench(const std::function<Server()>& make_server);
  RemoteWorkbench(const RemoteWorkbench&) = delete;
  RemoteWorkbench& operator=(const RemoteWorkbench&) = delete;
  ~RemoteWorkbench() { stop(); }

  SnapshotModel::Reply apply(const Request& request);
  void contents(SnapshotModel::State& out) const { out = contents_; }

 private:
  SnapshotModel::Reply receive();
  void stop();

  int socket_ = -1;
  pid_t child_ = 0;
  SnapshotModel::State contents_;
};

}  // namespace cutpoint::recovery_points
