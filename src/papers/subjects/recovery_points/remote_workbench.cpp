#include "papers/subjects/recovery_points/remote_workbench.hpp"

#include <sys/prctl.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <iostream>
#include <system_error>

namespace cutpoint::recovery_points {
namespace {

/// One packet. It ends after the last of its points.
struct Response {
  std::array<char, 200> error{};
  SnapshotModel::Reply reply;
  Records in_files{};
  ProgramState now;
  std::size_t point_count = 0;
  std::array<ProgramState, kMaxPoints> points;
};

template <class Call>
ssize_t retrying(const Call& call) {
  ssize_t result = 0;
  do {
    result = call();
  } while (result < 0 && errno == EINTR);
  return result;
}

void respond(int socket, const Response& response) {
  const std::size_t size = offsetof(Response, points) + response.point_count * sizeof(ProgramState);
  retrying([&] { return send(socket, &response, size, MSG_NOSIGNAL); });
}

void answer(int socket, const RemoteWorkbench::Server& server, const Request* request) {
  SnapshotModel::State state;
  Response response;
  response.reply = server(request, state);
  response.in_files = state.in_files;
  response.now = state.now;
  for (const ProgramState& point : state.points) {
    response.points.at(response.point_count++) = point;
  }
  respond(socket, response);
}

// It never returns or unwinds into the harness, of which this process is a copy.
[[noreturn]] void serve(int socket, const std::function<RemoteWorkbench::Server()>& make_server) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  for (int number = 1; number < NSIG; ++number) {
    std::signal(number, SIG_DFL);
  }
  try {
    const RemoteWorkbench::Server server = make_server();
    answer(socket, server, nullptr);
    Request request;
    while (retrying([&] { return recv(socket, &request, sizeof request, 0); }) > 0) {
      answer(socket, server, &request);
    }
  } catch (const std::exception& error) {
    Response response;
    std::snprintf(response.error.data(), response.error.size(), "%s", error.what());
    respond(socket, response);
  }
  _exit(0);
}

}  // namespace

RemoteWorkbench::RemoteWorkbench(const std::function<Server()>& make_server) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::system_error(errno, std::generic_category(), "cannot make a socket pair");
  }
  // Or the child would write the harness's pending output too.
  std::cout.flush();
  std::fflush(nullptr);
  child_ = fork();
  const int error = errno;
  if (child_ == 0) {
    close(ends[0]);
    serve(ends[1], make_server);
  }
  close(ends[1]);
  socket_ = ends[0];
  try {
    if (child_ < 0) {
      throw std::system_error(error, std::generic_category(), "cannot fork");
    }
    receive();
  } catch (...) {
    stop();
    throw;
  }
}

SnapshotModel::Reply RemoteWorkbench::apply(const Request& request) {
  retrying([&] { return send(socket_, &request, sizeof request, MSG_NOSIGNAL); });
  return receive();
}

SnapshotModel::Reply RemoteWorkbench::receive() {
  Response response;
  if (retrying([&] { return recv(socket_, &response, sizeof response, 0); }) <= 0) {
    throw std::runtime_error("the program under inclusive recovery ended");
  }
  if (response.error[0] != 0) {
    throw std::runtime_error(response.error.data());
  }
  contents_.in_files = response.in_files;
  contents_.now = response.now;
  contents_.points.assign(response.points.data(), response.points.data() + response.point_count);
  return response.reply;
}

// The child is the original process of inclusive recovery, so it is the last to end.
void RemoteWorkbench::stop() {
  shutdown(socket_, SHUT_RDWR);
  close(socket_);
  if (child_ > 0) {
    retrying([&] { return waitpid(child_, nullptr, 0); });
  }
}

}  // namespace cutpoint::recovery_points
