#include "fault_models/calls/generate.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cstdlib>

namespace cutpoint::calls {
namespace {

/// Follows the names and sizes, so that each call makes sense.
class FileCallDrawer {
 public:
  explicit FileCallDrawer(Random& random) : random_(&random) {}

  /// Empty if the draw does not fit the files.
  std::string draw() {
    // Most bugs need several calls on one file.
    if (!files_.contains(path_) || random_->chance(0.4)) {
      path_ = pick(files_).first;
    }
    const std::uint64_t kind = random_->below(20);
    if (kind < 7) {
      return change_bytes(kind);
    }
    return kind < 14 ? change_names(kind - 7) : sync(kind - 14);
  }

 private:
  template <class Items>
  typename Items::value_type pick(const Items& items) {
    return *std::next(items.begin(), static_cast<std::ptrdiff_t>(random_->below(items.size())));
  }

  std::string change_bytes(std::uint64_t kind) {
    std::uint64_t& size = sizes_.at(files_.at(path_));
    if (kind == 0) {
      size = pick(std::array<std::uint64_t, 4>{0, 0, size / 2, size + 3000});
      return fmt::format("truncate {} {}", path_, size);
    }
    if (kind == 1 && random_->chance(0.5)) {
      return "chmod " + path_;
    }
    const std::uint64_t offset =
        kind < 5 ? size : pick(std::array<std::uint64_t, 4>{0, 0, size / 2, size + 5000});
    const std::uint64_t length = pick(std::array<std::uint64_t, 3>{100, 2500, 4096});
    size = std::max(size, offset + length);
    return fmt::format("write {} {} {} {}", path_, offset, length, ++letter_);
  }

  std::string change_names(std::uint64_t kind) {
    const std::string from = path_;
    const std::string to = pick(directories_) + pick(std::array{"f", "g"});
    const bool taken = files_.contains(to);
    const std::size_t file = files_.at(from);
    if (kind < 2 && !taken) {
      files_[path_ = to] = sizes_.size();
      sizes_.push_back(0);
      return "create " + to;
    }
    if ((kind == 2 || kind == 3) && (!taken || files_.at(to) != file)) {
      files_.erase(from);
      files_[path_ = to] = file;
      return fmt::format("rename {} {}", from, to);
    }
    if (kind == 4 && !taken) {
      files_[to] = file;
      return fmt::format("link {} {}", from, to);
    }
    if (kind == 4 && files_.at(to) != file) {
      std::swap(files_.at(from), files_.at(to));
      return fmt::format("exchange {} {}", from, to);
    }
    if (kind == 5 && files_.size() > 1) {
      files_.erase(from);
      return "remove " + from;
    }
    return kind == 6 && directories_.insert("e/").second ? "mkdir e" : "";
  }

  std::string sync(std::uint64_t kind) {
    if (kind < 3) {
      return (kind < 2 ? "fsync " : "fdatasync ") + path_;
    }
    if (kind == 3) {
      return random_->chance(0.2) ? "sync" : "writeback " + path_;
    }
    const std::string directory = pick(directories_);
    return "fsync " + (directory.empty() ? "." : directory.substr(0, 1));
  }

  Random* random_;
  std::set<std::string> directories_{"", "d/"};
  std::map<std::string, std::size_t> files_{{"f", 0}, {"d/g", 1}};
  std::vector<std::uint64_t> sizes_{2500, 8192};
  std::string path_;
  char letter_ = 'a';
};

}  // namespace

std::vector<std::string> generate_file_calls(Random& random, std::size_t count) {
  FileCallDrawer drawer(random);
  std::vector<std::string> calls;
  while (calls.size() < count) {
    if (std::string call = drawer.draw(); !call.empty()) {
      calls.push_back(std::move(call));
    }
  }
  return calls;
}

std::vector<std::string> generate_flash_calls(Random& random, std::size_t count) {
  std::vector<std::string> calls;
  while (calls.size() < count) {
    const std::uint64_t kind = random.below(6);
    if (kind < 3) {
      const std::uint64_t offset = 2 * random.below(4);
      const std::uint64_t size = offset < 6 && random.chance(0.3) ? 4 : 2;
      calls.push_back(fmt::format("program {} {} {}", offset, size, "cfjrx"[random.below(5)]));
    } else {
      calls.push_back(kind < 5 ? fmt::format("erase {}", random.below(2)) : "sync");
    }
  }
  return calls;
}

std::uint64_t seeds(std::uint64_t usual) {
  const char* scale = std::getenv("CUTPOINT_TEST_SCALE");
  return scale != nullptr ? usual * std::stoull(scale) : usual;
}

std::string joined(const std::vector<std::string>& calls, std::size_t begin, std::size_t end) {
  std::string text;
  for (std::size_t index = begin; index < end; ++index) {
    text += (index == begin ? "" : "; ") + calls[index];
  }
  return text;
}

}  // namespace cutpoint::calls
