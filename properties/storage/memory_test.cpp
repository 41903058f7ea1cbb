#include "cutpoint/storage/memory.hpp"

#include <gtest/gtest.h>

namespace cutpoint {
namespace {

Bytes load(const Memory& memory, SegmentId segment, std::uint64_t offset, std::size_t size) {
  Bytes out(size, 0xEE);
  memory.load(segment, offset, out);
  return out;
}

TEST(Memory, UnwrittenBytesAreZeroInEverySegment) {
  const Memory memory(16);
  EXPECT_EQ(load(memory, kRawSegment, 12, 4), Bytes(4, 0));
  EXPECT_EQ(load(memory, 9, 1000, 3), Bytes(3, 0));
}

TEST(Memory, RollsBackOverlappingChangesToEachMark) {
  Memory memory(16);
  memory.store(kRawSegment, 0, Bytes{1, 2, 3, 4, 5});
  const Memory::Mark first = memory.mark();
  memory.store_raw_word(0, 0x09090909);
  const Memory::Mark second = memory.mark();
  memory.clear(kRawSegment, 2, 3);
  memory.store(4, 100, Bytes{7});
  EXPECT_EQ(load(memory, kRawSegment, 0, 5), (Bytes{9, 9, 0, 0, 0}));

  memory.roll_back(second);
  EXPECT_EQ(load(memory, kRawSegment, 0, 5), (Bytes{9, 9, 9, 9, 5}));
  EXPECT_EQ(load(memory, 4, 100, 1), Bytes{0});
  memory.roll_back(first);
  EXPECT_EQ(load(memory, kRawSegment, 0, 5), (Bytes{1, 2, 3, 4, 5}));
}

}  // namespace
}  // namespace cutpoint
