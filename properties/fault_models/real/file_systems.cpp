// Runs call sequences on real file systems, and checks that each profile allows what they leave.
// ci/test-file-systems starts it, as root in a mount namespace of its own.
//
// A copy of a mounted loop image is what a power cut would leave at that moment, if the drive kept
// all that it was sent. So this can show a state to be possible, and never impossible.

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <system_error>

#include "fault_models/calls/engine_images.hpp"
#include "fault_models/calls/generate.hpp"
#include "fault_models/calls/litmus.hpp"
#include "support/program.hpp"

namespace cutpoint::calls {
namespace {

namespace fs = std::filesystem;

struct RealSystem {
  std::string profile;
  std::string mkfs;
  std::string options;
  std::string size;
};

const std::string kMakeExt4 = "mkfs.ext4 -q -b 4096 -E lazy_itable_init=0,lazy_journal_init=0";
const std::array<RealSystem, 5> kRealSystems{{
    {"ext4", kMakeExt4, "data=ordered", "32M"},
    {"ext4-writeback", kMakeExt4, "data=writeback", "32M"},
    {"ext4-journal", kMakeExt4, "data=journal", "32M"},
    {"xfs", "mkfs.xfs -q", "nouuid", "300M"},
    {"btrfs", "mkfs.btrfs -q", "defaults", "128M"},
}};

int must(long result, const std::string& action) {
  if (result < 0) {
    throw std::system_error(errno, std::generic_category(), action);
  }
  return static_cast<int>(result);
}

std::string contents_of(const fs::path& path) {
  std::ostringstream bytes;
  bytes << std::ifstream(path, std::ios::binary).rdbuf();
  return bytes.str();
}

void shell(const test::Scratch& scratch, const std::string& line) {
  if (const test::Outcome outcome = scratch.shell(line); outcome.code != 0) {
    throw std::runtime_error(line + ": " + outcome.err);
  }
}

class LoopMount {
 public:
  LoopMount(const test::Scratch& scratch, const std::string& image, const RealSystem& system)
      : scratch_(&scratch), folder_(image + ".mounted") {
    shell(scratch,
          fmt::format("mkdir -p {0} && mount -o loop,{1} {2} {0}", folder_, system.options, image));
  }
  LoopMount(const LoopMount&) = delete;
  LoopMount& operator=(const LoopMount&) = delete;
  ~LoopMount() { scratch_->shell("umount " + folder_); }

  fs::path path() const { return scratch_->path(folder_); }

 private:
  const test::Scratch* scratch_;
  std::string folder_;
};

void make_real_call(const fs::path& top, const StorageCall& call) {
  const std::string path = top / call.path;
  const std::string other = top / call.other;
  const auto with_file = [&](int flags, auto action) {
    const int file = must(open(path.c_str(), flags, 0644), path);
    must(action(file), path);
    close(file);
  };
  switch (call.verb) {
    case Verb::create:
      return with_file(O_WRONLY | O_CREAT | O_EXCL, [](int) { return 0; });
    case Verb::mkdir:
      return void(fs::create_directory(path));
    case Verb::link:
      return fs::create_hard_link(path, other);
    case Verb::rename:
      return fs::rename(path, other);
    case Verb::exchange:
      return void(
          must(renameat2(AT_FDCWD, path.c_str(), AT_FDCWD, other.c_str(), RENAME_EXCHANGE), path));
    case Verb::remove:
      return void(fs::remove(path));
    case Verb::write:
      return with_file(O_WRONLY, [&](int file) {
        const std::string bytes(call.size, call.letter);
        return pwrite(file, bytes.data(), bytes.size(), static_cast<off_t>(call.offset));
      });
    case Verb::truncate:
      return fs::resize_file(path, call.size);
    case Verb::chmod:
      return void(must(chmod(path.c_str(), 0755), path));
    case Verb::fsync:
      return with_file(O_RDONLY, fsync);
    case Verb::fdatasync:
      return with_file(O_RDONLY, fdatasync);
    case Verb::writeback:
      return with_file(O_RDONLY, [](int file) {
        return sync_file_range(
            file, 0, 0,
            SYNC_FILE_RANGE_WAIT_BEFORE | SYNC_FILE_RANGE_WRITE | SYNC_FILE_RANGE_WAIT_AFTER);
      });
    case Verb::sync:
      return with_file(O_RDONLY, syncfs);
    case Verb::program:
    case Verb::erase:
      throw std::invalid_argument("that is a call of flash");
  }
}

Image read_real_tree(const fs::path& top) {
  Image image;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(top)) {
    const bool executable = (entry.status().permissions() & fs::perms::owner_exec) != fs::perms{};
    image[entry.path().lexically_relative(top)] =
        entry.is_directory() ? kDirectory : describe_file(contents_of(entry), executable);
  }
  return image;
}

/// Copies the image at a moment when the kernel is not writing to it.
void copy_at_rest(const test::Scratch& scratch, const std::string& copy) {
  const std::string device = "/sys/block/$(basename $(losetup -n -O NAME -j live))";
  shell(scratch, fmt::format(R"sh(d={0}; until before=$(cat $d/stat) &&
      grep -qE '^ *0 +0$' $d/inflight && cp --sparse=always live {1} &&
      [ "$before" = "$(cat $d/stat)" ]; do [ $((tries += 1)) -lt 100 ] || exit 1; sleep 0.05; done)sh",
                             device, copy));
}

/// The tree that a power cut leaves after each call. With `busy`, another program commits the
/// journal after each call, which shows states that the calls alone leave in memory.
std::vector<Image> real_images(const RealSystem& system, const std::string& before,
                               const std::vector<StorageCall>& calls, bool busy) {
  const test::Scratch scratch;
  shell(scratch, fmt::format("truncate -s {} live && {} live", system.size, system.mkfs));
  {
    const LoopMount live(scratch, "live", system);
    const fs::path top = live.path() / "top";
    fs::create_directory(top);
    for (const StorageCall& call : parse_calls(before + "; sync")) {
      make_real_call(top, call);
    }
    for (std::size_t index = 0; index < calls.size(); ++index) {
      make_real_call(top, calls[index]);
      for (const StorageCall& call :
           parse_calls(busy ? fmt::format("create {0}; fsync {0}", index) : "")) {
        make_real_call(live.path(), call);
      }
      copy_at_rest(scratch, fmt::format("copy{}", index));
    }
  }
  // btrfs will not mount a copy beside the original.
  std::vector<Image> images;
  for (std::size_t index = 0; index < calls.size(); ++index) {
    const LoopMount copy(scratch, fmt::format("copy{}", index), system);
    images.push_back(read_real_tree(copy.path() / "top"));
  }
  return images;
}

class RealRun {
 public:
  explicit RealRun(const RealSystem& system) : system_(&system) {}

  /// Returns the states after the last call.
  Images judge(const std::string& before, const std::vector<std::string>& calls,
               std::uint32_t sector_size) {
    const std::vector<StorageCall> parsed = parse_calls(joined(calls, 0, calls.size()));
    const std::array runs{real_images(*system_, before, parsed, false),
                          real_images(*system_, before, parsed, true)};
    Images seen;
    for (std::size_t made = 1; made <= calls.size(); ++made) {
      const std::string text = joined(calls, 0, made);
      seen = {runs[0][made - 1], runs[1][made - 1]};
      const std::string forbidden =
          difference(seen, engine_images_after(before, text, system_->profile, sector_size));
      states_ += seen.size();
      if (!forbidden.empty()) {
        ++forbidden_;
        fmt::print("FAIL  {} forbids what it left after: {}\n{}", system_->profile, text,
                   forbidden);
      }
    }
    return seen;
  }

  bool report() const {
    fmt::print("{:6}{}: {} states, {} cuts with one that the profile forbids\n",
               forbidden_ == 0 ? "ok" : "FAIL", system_->profile, states_, forbidden_);
    return forbidden_ == 0;
  }

 private:
  const RealSystem* system_;
  std::size_t states_ = 0;
  std::size_t forbidden_ = 0;
};

bool test_real_system(const RealSystem& system, std::uint64_t sequences, std::uint64_t seed) {
  RealRun run(system);
  for (const Litmus& litmus : litmus_tests()) {
    std::vector<std::string> calls;
    std::istringstream parts(litmus.calls);
    for (std::string part; std::getline(parts >> std::ws, part, ';');) {
      calls.push_back(part);
    }
    if (std::ranges::any_of(run.judge(litmus.before, calls, 4096), litmus.is_outcome)) {
      fmt::print("seen  {}: {}\n", system.profile, litmus.name);
    }
  }
  for (std::uint64_t index = 0; index < sequences; ++index) {
    Random random(seed + index);
    run.judge(kStartingFiles, generate_file_calls(random, 6), 4096);
  }
  return run.report();
}

}  // namespace
}  // namespace cutpoint::calls

int main(int argc, char** argv) try {
  using namespace cutpoint::calls;
  const std::vector<std::string> words(argv + 1, argv + argc);
  const std::set<std::string> chosen(words.begin() + std::min(argc - 1, 2), words.end());
  std::setvbuf(stdout, nullptr, _IOLBF, 0);
  bool passed = true;
  std::size_t tested = 0;
  for (const RealSystem& system : kRealSystems) {
    if (chosen.empty() || chosen.contains(system.profile)) {
      passed &= test_real_system(system, std::stoull(words.at(0)), std::stoull(words.at(1)));
      ++tested;
    }
  }
  if (tested < chosen.size()) {
    throw std::invalid_argument(
        "the file systems are ext4, ext4-writeback, ext4-journal, xfs and btrfs");
  }
  return passed ? 0 : 1;
} catch (const std::exception& error) {
  fmt::print(stderr, "ci/test-file-systems: {}\n", error.what());
  return 2;
}
