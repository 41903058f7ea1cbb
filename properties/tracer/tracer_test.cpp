#include "cutpoint/tracer/tracer.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <gtest/gtest.h>
#include <sys/stat.h>

#include <algorithm>
#include <fstream>
#include <sstream>
#include <thread>

#include "cutpoint/process/cores.hpp"
#include "cutpoint/process/symbols.hpp"
#include "cutpoint/storage/directory_io.hpp"
#include "cutpoint/storage/disk_image.hpp"
#include "cutpoint/storage/simulator.hpp"
#include "cutpoint/subjects/program/playback.hpp"
#include "cutpoint/tracer/scratch.hpp"
#include "support/harness.hpp"

namespace cutpoint::tracer {
namespace {

using Kind = FileCallKind;

class Tracer : public testing::Test {
 protected:
  /// `f` holds 2,500 bytes.
  Tracer() {
    Inode file{InodeKind::file, 0644};
    file.bytes.write(0, Bytes(2500, 'o'));
    start_.link(start_.add(std::move(file)), "f");
  }

  Recording run(std::vector<std::string> arguments) {
    folder_.reset();
    request_.folder = folder_.emplace(scratch_, WorkFolder::Choice::any).path();
    request_.arguments = std::move(arguments);
    return trace(start_, request_);
  }
  Recording shell(const std::string& line) { return run({"sh", "-c", line}); }
  Recording calls(const std::string& words) {
    std::vector<std::string> arguments{CUTPOINT_BINARY_DIR "/cutpoint-calls"};
    std::istringstream in(words);
    for (std::string word; in >> word;) {
      arguments.push_back(word);
    }
    return run(arguments);
  }

  std::vector<Kind> kinds(const std::string& words) {
    const Recording recording = calls(words);
    EXPECT_TRUE(recording.succeeded()) << words << ": " << recording.errors;
    std::vector<Kind> found;
    for (const FileCall& call : recording.calls) {
      found.push_back(call.kind);
    }
    return found;
  }

  static bool has_read(const Recording& recording, const DirectoryRead& read) {
    return std::count(recording.reads.begin(), recording.reads.end(), read) == 1;
  }

  ScratchSpace scratch_;
  std::optional<WorkFolder> folder_;
  DirectoryImage start_;
  TraceRequest request_;
};

TEST_F(Tracer, RandomCallsFromSeveralThreadsGiveTheRealTreeOnTheSimulatedDisk) {
  const char* wanted = std::getenv("CUTPOINT_TRACER_SEEDS");
  std::set<Kind> seen;
  for (int seed = 0; seed < (wanted != nullptr ? std::stoi(wanted) : 24); ++seed) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    const auto recording = std::make_shared<const Recording>(
        calls(fmt::format("random {} {} 120", seed, 1 + seed % 4)));
    ASSERT_TRUE(recording->succeeded()) << recording->errors;
    Simulator simulator({.type = StorageType::disk, .size = 1U << 30U});
    program::fill_disk(start_, simulator.device());
    program::play_back(recording, simulator.device());
    ASSERT_EQ(first_difference(image_of(Disk(simulator.device()).tree()),
                               read_directory(request_.folder, Unreadable::force)),
              std::nullopt);
    for (const FileCall& call : recording->calls) {
      seen.insert(call.kind);
    }
  }
  EXPECT_EQ(seen.size(), static_cast<std::size_t>(Kind::sync_range) + 1);
}

TEST_F(Tracer, RecordsEachWayToWriteAndSync) {
  using enum FileCallKind;
  const std::vector<std::pair<std::string, std::vector<Kind>>> cases{
      {"open f map 2500 store 10 5 x msync", {write, sync_range}},
      {"open f map 2500 store 10 5 x create g", {write, create}},
      {"open f map 2500 store 10 5 x", {write}},
      {"dsync g writev 5 x", {create, write, sync_range}},
      {"directory . fdatasync", {sync_data}},
      {"create g copy f", {create, write}},
      {"create g sendfile f fsync", {create, write, sync}},
      {"tmpfile . write 3 x name g", {create_unnamed, write, link}},
      {"symlink nowhere s link f g chmod g 0600", {symlink, link, set_mode}},
      {"mkdir d rename d e exchange e f rmdir f", {make_directory, rename, exchange, remove}},
      {"open f allocate 67108864 reserve 70000000", {resize}},
      {"append f write 5 x sync-range", {write}},
      {"create f sync syncfs", {resize, sync_all, sync_all}}};
  for (const auto& [words, expected] : cases) {
    EXPECT_EQ(kinds(words), expected) << words;
  }
}

TEST_F(Tracer, MakesIoUringLookAbsent) {
  EXPECT_EQ(calls("io-uring").errors, "io-uring: Function not implemented\n");
}

TEST_F(Tracer, GivesACallItsStack) {
  if (!can_name_frames()) {
    GTEST_SKIP() << "this build has no libdw";
  }
  const Recording recording = calls("open f write-all 5 x");
  const CallStack& stack = recording.stacks.at(recording.calls.at(0).stack);
  EXPECT_TRUE(std::any_of(stack.begin(), stack.end(), [](const StackFrame& frame) {
    return frame.function == "write_all" && frame.file.ends_with("calls.c") && frame.line > 0;
  }));
}

TEST_F(Tracer, NotesWhatWasReadAndWhatWasAbsent) {
  request_.records_changes = false;
  const Recording part = calls("open f pread 1000 24 x open g");
  EXPECT_TRUE(has_read(part, {ReadKind::bytes, "f", 1000, 24}));
  EXPECT_TRUE(has_read(part, {ReadKind::status, "g"}));
  EXPECT_EQ(part.reads.size(), 3U);
  EXPECT_TRUE(has_read(shell("ls"), {ReadKind::listing, ""}));
  EXPECT_TRUE(has_read(calls("rename f g open g map 10"),
                       {ReadKind::bytes, "f", 0, DirectoryRead::kToTheEnd}));
}

TEST_F(Tracer, NotesAllOfALibraryThatTheLoaderMaps) {
  Dl_info zlib{};
  ASSERT_NE(dladdr(dlsym(RTLD_DEFAULT, "zlibVersion"), &zlib), 0);
  tracer::apply_recording(shell(fmt::format("cp {} z.so", zlib.dli_fname)), start_);
  request_.records_changes = false;
  EXPECT_TRUE(has_read(shell("LD_PRELOAD=./z.so /bin/true"),
                       {ReadKind::bytes, "z.so", 0, DirectoryRead::kToTheEnd}));
}

TEST_F(Tracer, RecordsTheSameChangesWithoutTheReads) {
  for (int seed = 0; seed < 6; ++seed) {
    const std::string words = fmt::format("random {} 1 120", seed);
    request_.records_reads = true;
    const std::vector<Kind> with_reads = kinds(words);
    request_.records_reads = false;
    EXPECT_EQ(kinds(words), with_reads) << words;
    EXPECT_GT(with_reads.size(), 20U);
  }
}

TEST_F(Tracer, FollowsPathsThroughADirectoryThatHasMoved) {
  for (const char* script : {"mkdir d && cd d && : > x && mv ../d ../e && : > y",
                             "mkdir d && : > d/x && mv d e && ln -s e d && : > d/y",
                             "mkdir d e && ! test -e d/x && rmdir d && ln -s e d && : > d/y"}) {
    EXPECT_EQ(shell(script).calls.back().path, "e/y") << script;
  }
}

TEST_F(Tracer, HoldsACheckerToOneCoreAndNotAStep) {
  const std::string count = "env -i nproc";
  const std::uint64_t cores = available_cores();
  request_.records_changes = false;
  EXPECT_EQ(shell(count).output, "1\n");
  request_.records_changes = true;
  EXPECT_EQ(shell(count).output, fmt::format("{}\n", cores));
}

TEST_F(Tracer, GivesTheProgramAShortWriteAndAnError) {
  request_.failures = {{1, 0, 40}};
  const Recording cut_short = calls("open f write-all 100 x");
  ASSERT_EQ(cut_short.calls.size(), 3U);
  EXPECT_EQ(cut_short.calls[1].size, 40U);
  EXPECT_EQ(cut_short.calls[2].size, 60U);
  request_.failures = {{2, ENOSPC}};
  EXPECT_EQ(calls("create g write 5 x").errors, "write: No space left on device\n");
}

TEST_F(Tracer, RefusesAChangeThatItDidNotSee) {
  const std::string pipe = scratch_.path() + "/pipe";
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  std::thread outsider([&] {
    std::ofstream tell(pipe);
    std::ofstream(request_.folder + "/f", std::ios::app) << "unseen";
    tell << std::endl;
  });
  const std::string error = test::error_of([&] { shell("read line < " + pipe); });
  outsider.join();
  EXPECT_NE(error.find("the contents of f changed in a way that the tracer cannot model"),
            std::string::npos)
      << error;
}

TEST_F(Tracer, EndsWhatTheProgramLeavesRunningAndAProgramThatHangs) {
  const Recording left = shell("setsid sleep 100 & echo $!");
  const std::string status = fmt::format("/proc/{}/cmdline", std::stoi(left.output));
  EXPECT_EQ(std::ifstream(status).peek(), EOF);
  request_.timeout = std::chrono::milliseconds(50);
  EXPECT_EQ(shell("sleep 100").ending, Ending::Kind::hung);
}

TEST_F(Tracer, KeepsASparseFileSparseOnItsWayThroughTheDisk) {
  const auto recording = std::make_shared<const Recording>(
      calls("create big pwrite 100000000000 5 x truncate 200000000000"));
  Simulator simulator({.type = StorageType::disk, .size = std::uint64_t{1} << 40U});
  Disk disk(simulator.device());
  program::fill_disk(start_, disk);
  program::play_back(recording, simulator.device());
  const WorkFolder copy(scratch_, WorkFolder::Choice::any);
  lay_out(image_of(disk.tree()), copy.path());
  EXPECT_EQ(first_difference(read_directory(copy.path(), Unreadable::refuse),
                             read_directory(request_.folder, Unreadable::refuse)),
            std::nullopt);
  struct stat status {};
  ASSERT_EQ(stat((copy.path() + "/big").c_str(), &status), 0);
  EXPECT_LT(status.st_blocks, 10'000);
  const File big = disk.open("big").value();
  disk.truncate(big, 0);
  disk.truncate(big, 200'000'000'000);
  EXPECT_TRUE(image_of(disk.tree())[1].bytes.pages().empty());
}

TEST_F(Tracer, AnImageHasNoPathThatLeavesItOrLeadsThroughALink) {
  start_.link(start_.add({.kind = InodeKind::symlink, .target = scratch_.path()}), "out");
  const InodeId file = start_.add({InodeKind::file, 0644});
  for (const char* path : {"out/x", "../x", "/x", "f/x", "."}) {
    EXPECT_NE(test::error_of([&] { start_.link(file, path); }), "") << path;
  }
}

}  // namespace
}  // namespace cutpoint::tracer
