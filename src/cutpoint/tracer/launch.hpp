#pragma once

#include <mutex>

#include "cutpoint/base/descriptor.hpp"
#include "cutpoint/tracer/tracer.hpp"

namespace cutpoint::tracer {

/// The pipes that take a program's standard output and error. Two threads may use it at once.
class OutputPipes {
 public:
  OutputPipes();

  /// Takes in what has been written so far, and gives the standard output from `offset` on.
  std::string output_from(std::size_t offset);
  /// The end of standard error.
  std::string errors();
  bool overflowed();

  /// Takes in output until `other` can be read, which makes it true, or the time is up.
  bool pump(int other, std::chrono::milliseconds time);

  int output_end() const { return output_.writer.get(); }
  int error_end() const { return errors_.writer.get(); }

 private:
  struct Stream {
    Descriptor reader;
    Descriptor writer;
    std::string text;
  };

  static void drain(Stream& stream);

  std::mutex mutex_;
  Stream output_;
  Stream errors_;
};

/// Starts the program as a tracee of the calling thread, in a session of its own. It and all its
/// descendants die when that thread ends, however it ends.
pid_t launch(const TraceRequest& request, const OutputPipes& pipes);

}  // namespace cutpoint::tracer
