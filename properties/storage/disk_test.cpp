#include "cutpoint/storage/disk.hpp"

#include <gtest/gtest.h>

#include "storage/recorder.hpp"

namespace cutpoint {
namespace {

using Names = std::vector<std::string>;

class DiskTest : public ::testing::Test {
 protected:
  Bytes bytes_in(std::string_view name) const {
    const File file = disk.open(name).value();
    Bytes bytes(disk.size(file));
    disk.read(file, 0, bytes);
    return bytes;
  }

  File make(std::string_view name, const Bytes& bytes) const {
    const File file = disk.create(name);
    disk.write(file, 0, bytes);
    return file;
  }

  test::Recorder recorder{{.type = StorageType::disk, .size = 64, .sector_size = 4}};
  Disk disk{recorder.device()};
};

TEST_F(DiskTest, HolesAndBytesPastTheEndReadAsZero) {
  const File file = disk.create("a");
  disk.write(file, 2, Bytes{7, 8});
  Bytes out(5, 0xEE);
  EXPECT_EQ(disk.read(file, 1, out), 3U);
  EXPECT_EQ(out, (Bytes{0, 7, 8, 0, 0}));
  EXPECT_EQ(disk.read(file, ~std::uint64_t{0}, out), 0U);
  EXPECT_EQ(out, Bytes(5, 0));
}

TEST_F(DiskTest, TruncatedBytesDoNotComeBack) {
  const File file = make("a", {1, 2, 3});
  disk.truncate(file, 1);
  disk.truncate(file, 3);
  EXPECT_EQ(bytes_in("a"), (Bytes{1, 0, 0}));
}

TEST_F(DiskTest, RenameAndCreateTakeOverAName) {
  const File old = make("b", {1});
  make("a", {2});
  make("c", {3});
  EXPECT_EQ(disk.list(), (Names{"a", "b", "c"}));
  disk.rename("a", "b");
  disk.rename("b", "b");
  disk.create("c");
  EXPECT_EQ(disk.list(), (Names{"b", "c"}));
  EXPECT_EQ(bytes_in("b"), Bytes{2});
  EXPECT_EQ(bytes_in("c"), Bytes{});
  EXPECT_EQ(disk.size(old), 1U) << "an open file outlives its name";
}

TEST_F(DiskTest, ACallThatFailsChangesNothing) {
  const File file = make("a", Bytes(60, 1));
  recorder.begin();
  EXPECT_THROW(disk.remove("b"), DiskError);
  EXPECT_THROW(disk.rename("b", "a"), DiskError);
  EXPECT_THROW(disk.rename("a", ""), DiskError);
  EXPECT_THROW(disk.create(std::string(256, 'x')), DiskError);
  EXPECT_THROW(disk.create(std::string_view("a\0b", 3)), DiskError);
  EXPECT_THROW(disk.write(file, 60, Bytes(5, 1)), DiskFull);
  EXPECT_THROW(disk.write(file, ~std::uint64_t{0}, Bytes(2, 1)), DiskFull);
  EXPECT_THROW(disk.truncate(file, ~std::uint64_t{0}), DiskFull);
  EXPECT_EQ(recorder.trace().size(), 0U);
  EXPECT_FALSE(recorder.has_fault());
}

TEST_F(DiskTest, RemovingAFileFreesItsSpace) {
  make("a", Bytes(60, 1));
  const std::string longest(255, 'x');
  const File file = make(longest, Bytes(4, 2));
  EXPECT_THROW(disk.truncate(file, 5), DiskFull);
  disk.remove("a");
  EXPECT_EQ(disk.open(""), std::nullopt);
  disk.truncate(file, 64);
  EXPECT_EQ(bytes_in(longest).size(), 64U);
}

TEST_F(DiskTest, AnAppendCanLoseItsSizeOrItsData) {
  const File file = make("a", {1});
  recorder.begin();
  disk.write(file, 0, Bytes{2, 3});
  ASSERT_EQ(recorder.kinds(), (std::vector{EventKind::resize, EventKind::write}));
  recorder.keep_only({0});
  EXPECT_EQ(bytes_in("a"), (Bytes{1, 0}));
  recorder.keep_only({1});
  EXPECT_EQ(bytes_in("a"), Bytes{2});
}

TEST_F(DiskTest, AWriteTearsAtSectorBoundaries) {
  const File file = make("a", Bytes(10, 1));
  recorder.begin();
  disk.write(file, 3, Bytes(6, 2));
  EXPECT_EQ(recorder.pieces(0), 3U);
  recorder.keep_only({0}, 1);
  EXPECT_EQ(bytes_in("a"), (Bytes{1, 1, 1, 1, 2, 2, 2, 2, 1, 1}));
  recorder.keep_only({0}, 2);
  EXPECT_EQ(bytes_in("a"), (Bytes{1, 1, 1, 1, 1, 1, 1, 1, 2, 1}));
}

TEST_F(DiskTest, ARenameCanOutliveTheContents) {
  make("data", {1});
  recorder.begin();
  make("draft", {2});
  disk.rename("draft", "data");
  EXPECT_EQ(recorder.pieces(3), 1U);
  recorder.keep_only({3});
  EXPECT_EQ(disk.list(), Names{"data"});
  EXPECT_EQ(bytes_in("data"), Bytes{});
}

TEST_F(DiskTest, AFileWhoseNameWasLostIsNotHandedOutAgain) {
  make("a", {1});
  recorder.keep_only({1, 2});
  EXPECT_EQ(disk.list(), Names{});
  disk.truncate(disk.create("b"), 1);
  EXPECT_EQ(bytes_in("b"), Bytes{0});
}

TEST_F(DiskTest, EachSyncCoversOnlyItsOwnWrites) {
  const File other = disk.create("other");
  recorder.begin();
  const File file = make("a", {1});
  disk.rename("a", "b");
  disk.remove("b");
  disk.sync(file);
  disk.sync(other);
  disk.sync_directory();
  const auto covered_by = [&](std::size_t sync) {
    std::vector<std::size_t> writes;
    for (std::size_t write = 0; write < 5; ++write) {
      if (makes_durable(recorder.trace()[sync], recorder.trace()[write])) {
        writes.push_back(write);
      }
    }
    return writes;
  };
  EXPECT_EQ(covered_by(5), (std::vector<std::size_t>{1, 2}));
  EXPECT_EQ(covered_by(6), std::vector<std::size_t>{});
  EXPECT_EQ(covered_by(7), (std::vector<std::size_t>{0, 3, 4}));
}

TEST_F(DiskTest, AMadeUpFileIsAWildAccess) {
  EXPECT_EQ(recorder.fault_of([&] { disk.size(File{2}); }), DeviceFault::Kind::wild_access);
  EXPECT_EQ(recorder.fault_of([&] { disk.sync(File{9}); }), DeviceFault::Kind::wild_access);
}

}  // namespace
}  // namespace cutpoint
