#include "cutpoint/subjects/program/run_store.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cstdio>

#include "cutpoint/base/files.hpp"
#include "cutpoint/storage/directory_io.hpp"

namespace cutpoint::program {
namespace {

constexpr std::uint64_t kMostBytesRemembered = 16 << 20;
constexpr const char* kStoreName = "the scratch folder";

Bytes read_to_end(int file, std::uint64_t offset) {
  Bytes bytes(static_cast<std::uint64_t>(lseek(file, 0, SEEK_END)) - offset);
  if (!bytes.empty() &&
      pread(file, bytes.data(), bytes.size(), static_cast<off_t>(offset)) != std::ssize(bytes)) {
    fail_on_file(kStoreName, "read", errno);
  }
  return bytes;
}

void write_at(int file, std::uint64_t offset, ByteView bytes) {
  while (!bytes.empty()) {
    const ssize_t written = pwrite(file, bytes.data(), bytes.size(), static_cast<off_t>(offset));
    if (written <= 0) {
      fail_on_file(kStoreName, "write", errno);
    }
    offset += static_cast<std::uint64_t>(written);
    bytes = bytes.subspan(static_cast<std::size_t>(written));
  }
}

}  // namespace

RunStore::RunStore(const tracer::ScratchSpace& scratch)
    : folder_(scratch.path() + "/runs-XXXXXX"), owner_(getpid()) {
  if (mkdtemp(folder_.data()) == nullptr) {
    fail_on_file(scratch.path(), "write", errno);
  }
}

RunStore::~RunStore() {
  if (getpid() == owner_) {
    remove_tree(folder_);
  }
}

SharedRecording RunStore::named(std::uint64_t key, const Record& record) {
  const std::string name = fmt::format("{:016x}", key);
  if (SharedRecording known = load(name)) {
    return known;
  }
  const Descriptor lock = open_file(name + ".lock");
  tracer::wait_for_lock(lock.get());
  SharedRecording recording = load(name);
  recording = recording ? recording : save(name, record());
  unlink(join_path(folder_, name + ".lock").c_str());
  return recording;
}

SharedRecording RunStore::matching(std::uint64_t key, const DiskView& view, const Record& record) {
  const auto name_of_run = [&](std::uint32_t run) { return fmt::format("{:016x}-{}", key, run); };
  ReadTree& tree = trees_[key];
  if (const std::uint32_t run = tree.find(view)) {
    return load(name_of_run(run));
  }
  std::optional<tracer::Recording> fresh;
  for (;; fresh = record()) {
    const Descriptor log = open_file(fmt::format("{:016x}.reads", key));
    tracer::wait_for_lock(log.get());
    const std::uint32_t known = tree.runs;
    tree.load_news(log.get());
    if (const std::uint32_t run = tree.runs > known ? tree.find(view) : 0) {
      return load(name_of_run(run));
    }
    if (fresh) {
      std::vector<std::uint64_t> answers;
      for (const tracer::DirectoryRead& read : fresh->reads) {
        answers.push_back(view.answer(read));
      }
      wire::Writer entry;
      entry(fresh->reads, answers);
      SharedRecording saved = save(name_of_run(tree.runs + 1), std::move(*fresh));
      write_at(log.get(), tree.bytes_loaded, wire::Writer()(ByteView(entry.bytes())).bytes());
      tree.load_news(log.get());
      return saved;
    }
  }
}

/// The caller holds the lock. An entry that a killed process left unfinished is cut off.
void RunStore::ReadTree::load_news(int log) {
  const Bytes news = read_to_end(log, bytes_loaded);
  for (ByteView rest = news; !rest.empty();) {
    std::size_t size = rest.size();
    std::memcpy(&size, rest.data(), std::min(sizeof size, rest.size()));
    if (rest.size() < sizeof size || size > rest.size() - sizeof size) {
      if (ftruncate(log, static_cast<off_t>(bytes_loaded)) != 0) {
        fail_on_file(kStoreName, "write", errno);
      }
      return;
    }
    wire::Reader entry(rest.subspan(sizeof size, size));
    const auto made = entry.next<std::vector<tracer::DirectoryRead>>();
    add(made, entry.next<std::vector<std::uint64_t>>());
    rest = rest.subspan(sizeof size + size);
    bytes_loaded += sizeof size + size;
  }
}

void RunStore::ReadTree::add(const std::vector<tracer::DirectoryRead>& made,
                             std::span<const std::uint64_t> answers) {
  std::uint32_t node = 0;
  for (std::size_t index = 0; index < made.size(); ++index) {
    const auto [number, is_new] = read_numbers.emplace(made[index], reads.size());
    if (is_new) {
      reads.push_back(&number->first);
    }
    const Edge wanted{number->second, static_cast<std::uint32_t>(nodes.size()), answers[index]};
    std::vector<Edge>& edges = nodes[node].edges;
    const auto edge = std::find_if(edges.begin(), edges.end(), [&](const Edge& other) {
      return other.read == wanted.read && other.answer == wanted.answer;
    });
    if (edge != edges.end()) {
      node = edge->node;
    } else {
      edges.push_back(wanted);
      node = wanted.node;
      nodes.emplace_back();
    }
  }
  ++runs;
  nodes[node].run = nodes[node].run == 0 ? runs : nodes[node].run;
}

std::uint32_t RunStore::ReadTree::find(const DiskView& view) const {
  std::vector<std::optional<std::uint64_t>> answers(reads.size());
  std::uint32_t earliest = 0;
  for (std::vector<std::uint32_t> open{0}; !open.empty();) {
    const Node& node = nodes[open.back()];
    open.pop_back();
    earliest = node.run != 0 && (earliest == 0 || node.run < earliest) ? node.run : earliest;
    for (const Edge& edge : node.edges) {
      std::optional<std::uint64_t>& answer = answers[edge.read];
      if (!answer) {
        answer = view.answer(*reads[edge.read]);
      }
      if (answer == edge.answer) {
        open.push_back(edge.node);
      }
    }
  }
  return earliest;
}

Descriptor RunStore::open_file(const std::string& name) const {
  Descriptor file(open(join_path(folder_, name).c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  if (!file) {
    fail_on_file(join_path(folder_, name), "write", errno);
  }
  return file;
}

SharedRecording RunStore::load(const std::string& name) {
  if (const auto known = loaded_.find(name); known != loaded_.end()) {
    return known->second;
  }
  const Descriptor file(open(join_path(folder_, name).c_str(), O_RDONLY | O_CLOEXEC));
  if (!file) {
    // Only a recording that has a key alone for its name may not have been made yet.
    if (errno != ENOENT || name.find('-') != std::string::npos) {
      fail_on_file(join_path(folder_, name), "read", errno);
    }
    return nullptr;
  }
  const Bytes bytes = read_to_end(file.get(), 0);
  wire::Reader in(bytes);
  auto recording = std::make_shared<tracer::Recording>(in.next<tracer::Recording>());
  const auto data = in.next<ByteView>();
  recording->data.assign(data.begin(), data.end());
  return remember(name, std::move(recording));
}

SharedRecording RunStore::save(const std::string& name, tracer::Recording recording) {
  Bytes data = std::exchange(recording.data, {});  // it can be large, so it is not copied
  wire::Writer out;
  out(recording, data.size());
  const Descriptor file = open_file(name + ".new");
  write_at(file.get(), 0, out.bytes());
  write_at(file.get(), out.bytes().size(), data);
  const std::string path = join_path(folder_, name);
  if (std::rename((path + ".new").c_str(), path.c_str()) != 0) {
    fail_on_file(path, "write", errno);
  }
  recording.data = std::move(data);
  return remember(name, std::make_shared<const tracer::Recording>(std::move(recording)));
}

SharedRecording RunStore::remember(const std::string& name, SharedRecording recording) {
  if (bytes_remembered_ > kMostBytesRemembered) {
    loaded_.clear();
    bytes_remembered_ = 0;
  }
  bytes_remembered_ += sizeof *recording + recording->data.size() + recording->output.size() +
                       recording->errors.size() +
                       recording->calls.size() * sizeof(tracer::FileCall) +
                       recording->reads.size() * sizeof(tracer::DirectoryRead);
  return loaded_[name] = std::move(recording);
}

}  // namespace cutpoint::program
