#include "cutpoint/tracer/launch.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/resource.h>
#include <sys/syscall.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <cstring>

#include "cutpoint/tracer/system_calls.hpp"

namespace cutpoint::tracer {
namespace {

constexpr std::size_t kErrorBytesKept = 4096;
constexpr int kCannotExecute = 127;  // as from a shell
constexpr long kTraceOptions = PTRACE_O_EXITKILL | PTRACE_O_TRACESECCOMP | PTRACE_O_TRACESYSGOOD |
                               PTRACE_O_TRACECLONE | PTRACE_O_TRACEFORK | PTRACE_O_TRACEVFORK |
                               PTRACE_O_TRACEEXEC;

[[noreturn]] void fail_to_start(int error) {
  throw TraceError(fmt::format("cannot start a process: {}", std::strerror(error)));
}

/// Neither end is a standard stream, even if ours are closed.
void open_pipe(Descriptor& reader, Descriptor& writer) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) {
    fail_to_start(errno);
  }
  const auto own = [](int end) {
    Descriptor low(end);
    return end > STDERR_FILENO ? std::move(low)
                               : Descriptor(fcntl(end, F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
  };
  reader = own(ends[0]);
  writer = own(ends[1]);
}

std::vector<std::string> environment_for(const TraceRequest& request) {
  std::vector<std::string> variables = request.variables;
  variables.push_back("PWD=" + request.folder);
  // LeakSanitizer cannot work in a traced program, and would end it with status 1.
  const char* leaks = std::getenv("LSAN_OPTIONS");
  variables.push_back(fmt::format("LSAN_OPTIONS={}:detect_leaks=0", leaks != nullptr ? leaks : ""));
  const auto added = std::ssize(variables);
  for (char** inherited = environ; *inherited != nullptr; ++inherited) {
    const std::string_view name(*inherited, std::strcspn(*inherited, "=") + 1);
    if (std::none_of(variables.begin(), variables.begin() + added,
                     [&](const std::string& variable) { return variable.starts_with(name); })) {
      variables.emplace_back(*inherited);
    }
  }
  return variables;
}

std::vector<char*> as_pointers(const std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  pointers.reserve(texts.size() + 1);
  for (const std::string& text : texts) {
    pointers.push_back(const_cast<char*>(text.c_str()));
  }
  pointers.push_back(nullptr);
  return pointers;
}

/// All that the child needs. It is forked from a process with threads, so it may not allocate.
struct ChildSetup {
  std::vector<char*> arguments;
  std::vector<char*> environment;
  const char* folder;
  sock_fprog filter;
  int output;
  int errors;
  int go_reader;
  int go_writer;
};

[[noreturn]] void give_up(const char* what) {
  for (const char* part : {what, ": ", strerrordesc_np(errno), "\n"}) {
    [[maybe_unused]] const ssize_t written = write(STDERR_FILENO, part, std::strlen(part));
  }
  _exit(kCannotExecute);
}

[[noreturn]] void become_program(const ChildSetup& setup) {
  // If the tracer dies before it has attached, the pipe ends.
  close(setup.go_writer);
  if (char go = 0; read(setup.go_reader, &go, 1) != 1) {
    _exit(kCannotExecute);
  }
  setsid();
  for (const int ignored_by_workers : {SIGINT, SIGTERM, SIGPIPE}) {
    std::signal(ignored_by_workers, SIG_DFL);
  }
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  dup2(setup.output, STDOUT_FILENO);
  dup2(setup.errors, STDERR_FILENO);
  dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
  closefrom(STDERR_FILENO + 1);
  if (chdir(setup.folder) != 0) {
    give_up(setup.folder);
  }
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 ||
      syscall(SYS_seccomp, SECCOMP_SET_MODE_FILTER, SECCOMP_FILTER_FLAG_SPEC_ALLOW,
              &setup.filter) != 0) {
    give_up("the tracer needs seccomp filters, and this system refuses them");
  }
  execvpe(setup.arguments[0], setup.arguments.data(), setup.environment.data());
  give_up(setup.arguments[0]);
}

}  // namespace

OutputPipes::OutputPipes() {
  for (Stream* stream : {&output_, &errors_}) {
    open_pipe(stream->reader, stream->writer);
    fcntl(stream->reader.get(), F_SETFL, O_NONBLOCK);
  }
}

std::string OutputPipes::output_from(std::size_t offset) {
  const std::lock_guard lock(mutex_);
  drain(output_);
  return output_.text.substr(offset);
}

std::string OutputPipes::errors() {
  const std::lock_guard lock(mutex_);
  drain(errors_);
  errors_.text.erase(0, errors_.text.size() - std::min(errors_.text.size(), kErrorBytesKept));
  return errors_.text;
}

bool OutputPipes::overflowed() {
  const std::lock_guard lock(mutex_);
  return output_.text.size() > kMaxPrintedBytes;
}

bool OutputPipes::pump(int other, std::chrono::milliseconds time) {
  std::array<pollfd, 3> files{
      {{other, POLLIN, 0}, {output_.reader.get(), POLLIN, 0}, {errors_.reader.get(), POLLIN, 0}}};
  poll(files.data(), files.size(), static_cast<int>(time.count()));
  if (files[1].revents != 0) {
    const std::lock_guard lock(mutex_);
    drain(output_);
  }
  if (files[2].revents != 0) {
    errors();
  }
  return files[0].revents != 0;
}

/// One read takes all that a pipe can hold, so a program that prints without end cannot keep us
/// here.
void OutputPipes::drain(Stream& stream) {
  int waiting = 0;
  if (ioctl(stream.reader.get(), FIONREAD, &waiting) == 0 && waiting > 0) {
    const std::size_t size = stream.text.size();
    stream.text.resize(size + static_cast<std::size_t>(waiting));
    const ssize_t got = read(stream.reader.get(), &stream.text[size], stream.text.size() - size);
    stream.text.resize(size + static_cast<std::size_t>(std::max<ssize_t>(got, 0)));
  }
}

pid_t launch(const TraceRequest& request, const OutputPipes& pipes) {
  const Bytes& filter = seccomp_program({request.records_changes, request.records_reads,
                                         request.records_reads || !request.avoided_folder.empty()});
  const std::vector<std::string> environment = environment_for(request);
  Descriptor go_reader;
  Descriptor go_writer;
  open_pipe(go_reader, go_writer);
  const ChildSetup setup{as_pointers(request.arguments),
                         as_pointers(environment),
                         request.folder.c_str(),
                         {static_cast<unsigned short>(filter.size() / sizeof(sock_filter)),
                          reinterpret_cast<sock_filter*>(const_cast<std::uint8_t*>(filter.data()))},
                         pipes.output_end(),
                         pipes.error_end(),
                         go_reader.get(),
                         go_writer.get()};
  const pid_t child = fork();
  if (child < 0) {
    fail_to_start(errno);
  }
  if (child == 0) {
    become_program(setup);
  }
  if (ptrace(PTRACE_SEIZE, child, nullptr, kTraceOptions) != 0 ||
      write(go_writer.get(), "", 1) != 1) {
    const int error = errno;
    kill(child, SIGKILL);
    waitpid(child, nullptr, 0);
    throw TraceError(fmt::format(
        "ptrace is forbidden here ({}). In a container, allow it with `--cap-add SYS_PTRACE`. On a "
        "host, `sysctl kernel.yama.ptrace_scope` must be 0 or 1. Cutpoint cannot trace while a "
        "debugger or `strace -f` traces it",
        std::strerror(error)));
  }
  return child;
}

}  // namespace cutpoint::tracer
