#include <gtest/gtest.h>

#include <array>

#include "cutpoint/storage/disk.hpp"
#include "cutpoint/storage/flash.hpp"
#include "cutpoint/storage/record_file.hpp"
#include "storage/recorder.hpp"

namespace cutpoint {
namespace {

using test::Recorder;
using Sizes = std::vector<std::uint64_t>;

constexpr auto kWild = DeviceFault::Kind::wild_access;
constexpr Geometry kMain{.size = 64};
constexpr Geometry kExternal{.type = StorageType::external, .size = 64, .record_size = 16};
constexpr Geometry kFlash{
    .type = StorageType::flash, .size = 8, .block_size = 4, .program_size = 2};

Sizes write_sizes(Recorder& recorder) {
  Sizes sizes;
  for (std::size_t index = 0; index < recorder.trace().size(); ++index) {
    sizes.push_back(recorder.trace()[index].size);
  }
  return sizes;
}

TEST(Device, SplitsAWriteIntoWhatItsStorageWritesAtomically) {
  Recorder main(kMain);
  main.device().write(2, Bytes(8, 1));
  EXPECT_EQ(write_sizes(main), (Sizes{2, 4, 2}));

  Recorder external(kExternal);
  external.device().write(12, Bytes(24, 1));
  external.device().write_record(12, Bytes(24, 1));
  EXPECT_EQ(write_sizes(external), (Sizes{4, 16, 4, 24}));
}

TEST(Device, RefusesAndRemembersAccessesOutsideItself) {
  Recorder recorder(kMain);
  Device& device = recorder.device();
  Bytes two(2);
  EXPECT_EQ(recorder.fault_of([&] { device.read(62, two); }), std::nullopt);
  EXPECT_EQ(recorder.fault_of([&] { device.read(63, two); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { device.write(~std::uint64_t{0}, two); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { device.read_word(2); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { device.view_words(60, 2); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { device.write_word(64, 1); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { Disk{device}; }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { Flash{device}; }), kWild);
  EXPECT_EQ(recorder.trace().size(), 0U);
}

TEST(Device, EndsAnEndlessLoopWhetherOrNotItRecords) {
  for (const bool recording : {false, true}) {
    Recorder recorder(kMain);
    recorder.set_recording(recording);
    Device& device = recorder.device();
    const auto spin = [&](auto access) {
      recorder.allow_accesses(100);
      return recorder.fault_of([&] {
        for (int turn = 0; turn <= 100; ++turn) {
          access();
        }
      });
    };
    EXPECT_EQ(spin([&] { device.read_word(0); }), DeviceFault::Kind::endless_loop);
    EXPECT_EQ(spin([&] { device.write_word(0, 1); }), DeviceFault::Kind::endless_loop);
    EXPECT_EQ(spin([&] { device.sync(); }), DeviceFault::Kind::endless_loop);
  }
}

TEST(Device, AHookSeesReadsAndCanDropWrites) {
  struct DropWrites : AccessHook {
    void on_read(std::uint64_t /*offset*/, std::uint64_t size) override { reads.push_back(size); }
    bool before_write(std::uint64_t /*offset*/, ByteView /*data*/) override { return false; }
    Sizes reads;
  } hook;
  Simulator simulator(kMain);
  simulator.device().write_word(4, 1);
  simulator.set_hook(&hook);
  simulator.device().write_word(4, 2);
  EXPECT_EQ(simulator.device().view_words(0, 2)[1], 1U);
  EXPECT_EQ(hook.reads, Sizes{8});
}

TEST(RecordFile, WritesARecordAtOnceOnlyOnExternalStorage) {
  for (const Geometry& geometry : {kMain, kExternal}) {
    Recorder recorder(geometry);
    const RecordFile file(recorder.device(), {.base = 4, .words = 2, .records = 3});
    const std::span<const Word> record = file.read(1);
    file.write(1, std::array<Word, 2>{5, 6});
    file.set(1, 0, 7);
    EXPECT_EQ(write_sizes(recorder), geometry == kMain ? (Sizes{4, 4, 4}) : (Sizes{8, 4}));
    EXPECT_EQ(record[0], 7U);
    EXPECT_EQ(file.get(1, 1), 6U);
    EXPECT_EQ(recorder.peek(16), 6U);
  }
}

TEST(RecordFile, ARecordOrWordThatDoesNotExistIsAWildAccess) {
  Recorder recorder(kMain);
  const RecordFile file(recorder.device(), {.words = 2, .records = 3});
  EXPECT_EQ(recorder.fault_of([&] { file.read(3); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { file.get(kNullRecord, 0); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { file.set(0, 2, 1); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { file.write(0, std::array<Word, 3>{}); }), kWild);
}

Bytes image(Flash flash) {
  Bytes bytes(8);
  flash.read(0, 0, bytes.data(), bytes.size());
  return bytes;
}

void program(Flash flash, std::uint32_t block, std::uint32_t offset, const Bytes& bytes) {
  flash.program(block, offset, bytes.data(), bytes.size());
}

TEST(Flash, ProgrammingClearsBitsAndErasingSetsOneBlock) {
  Recorder recorder(kFlash);
  const Flash flash(recorder.device());
  EXPECT_EQ(flash.block_count(), 2U);
  program(flash, 0, 2, {0x0F, 0xFF, 1, 2});
  program(flash, 0, 2, {0x3C, 0x55});
  EXPECT_EQ(image(flash), (Bytes{0xFF, 0xFF, 0x0C, 0x55, 1, 2, 0xFF, 0xFF}));
  flash.erase(0);
  EXPECT_EQ(image(flash), (Bytes{0xFF, 0xFF, 0xFF, 0xFF, 1, 2, 0xFF, 0xFF}));
}

TEST(Flash, AProgramTearsByByteAndAnEraseByUnit) {
  Recorder recorder(kFlash);
  const Flash flash(recorder.device());
  program(flash, 0, 0, {1, 2, 3, 4});
  recorder.begin();
  program(flash, 1, 0, {5, 6, 7, 8});
  flash.erase(0);
  EXPECT_EQ(recorder.pieces(0), 4U);
  EXPECT_EQ(recorder.pieces(1), 2U);
  recorder.keep_only({0, 1}, 1);
  EXPECT_EQ(image(flash), (Bytes{1, 2, 0xFF, 0xFF, 0xFF, 6, 0xFF, 0xFF}));
}

TEST(Flash, StrictFlashRefusesAUnitThatIsNotErased) {
  Geometry strict = kFlash;
  strict.strict = true;
  Recorder recorder(strict);
  const Flash flash(recorder.device());
  program(flash, 0, 0, {0xFF, 0xFE});
  const auto again = [&] { program(flash, 0, 0, {0, 0xFF}); };
  EXPECT_EQ(recorder.fault_of(again), DeviceFault::Kind::not_erased);
  EXPECT_EQ(Flash::status_of(again), -1);
  EXPECT_TRUE(recorder.take_fault());
  flash.erase(0);
  EXPECT_EQ(Flash::status_of(again), 0);
}

TEST(Flash, MisalignedOrStrayAccessesAreWild) {
  Recorder recorder(kFlash);
  const Flash flash(recorder.device());
  EXPECT_EQ(recorder.fault_of([&] { program(flash, 0, 1, {0, 0}); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { program(flash, 0, 0, {0}); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { program(flash, 1, 4, {0, 0}); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { flash.erase(2); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { recorder.device().write_word(0, 1); }), kWild);
  EXPECT_EQ(recorder.fault_of([&] { recorder.device().read_word(0); }), kWild);
  EXPECT_EQ(image(flash), Bytes(8, 0xFF));
}

}  // namespace
}  // namespace cutpoint
