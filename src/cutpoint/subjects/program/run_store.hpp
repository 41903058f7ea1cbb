#pragma once

#include <map>
#include <memory>

#include "cutpoint/subjects/program/disk_view.hpp"
#include "cutpoint/tracer/scratch.hpp"

namespace cutpoint::program {

using SharedRecording = std::shared_ptr<const tracer::Recording>;

/// The recordings that have been made, in files that all the processes of a search share. The
/// engine runs a case many times and needs it to go the same way each time, which real programs do
/// not. So a command is recorded once, and the first recording stands.
class RunStore {
 public:
  using Record = std::function<tracer::Recording()>;

  /// Makes a folder of its own in the scratch space.
  explicit RunStore(const tracer::ScratchSpace& scratch);
  ~RunStore();
  RunStore(const RunStore&) = delete;
  RunStore& operator=(const RunStore&) = delete;

  /// The recording that `key` stands for.
  SharedRecording named(std::uint64_t key, const Record& record);

  /// A recording of the command `key` on any disk that gave the same answers to all that it read.
  SharedRecording matching(std::uint64_t key, const DiskView& view, const Record& record);

 private:
  /// The runs of one command, as a tree that branches on each read and its answer.
  struct ReadTree {
    struct Edge {
      std::uint32_t read;
      std::uint32_t node;
      std::uint64_t answer;
    };
    struct Node {
      std::vector<Edge> edges{};
      std::uint32_t run = 0;  ///< that ends here, from 1
    };

    std::vector<Node> nodes{1};
    std::map<tracer::DirectoryRead, std::uint32_t> read_numbers{};
    std::vector<const tracer::DirectoryRead*> reads{};
    std::uint32_t runs = 0;
    std::uint64_t bytes_loaded = 0;

    void load_news(int log);
    void add(const std::vector<tracer::DirectoryRead>& made,
             std::span<const std::uint64_t> answers);
    /// The earliest, so that later runs never change the result; 0 for none.
    std::uint32_t find(const DiskView& view) const;
  };

  Descriptor open_file(const std::string& name) const;
  SharedRecording load(const std::string& name);
  SharedRecording save(const std::string& name, tracer::Recording recording);
  SharedRecording remember(const std::string& name, SharedRecording recording);

  std::string folder_;
  pid_t owner_;
  std::map<std::uint64_t, ReadTree> trees_;
  std::map<std::string, SharedRecording> loaded_;
  std::uint64_t bytes_remembered_ = 0;
};

}  // namespace cutpoint::program
