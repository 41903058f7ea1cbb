#pragma once

#include "cutpoint/storage/geometry.hpp"
#include "cutpoint/storage/memory.hpp"
#include "cutpoint/storage/trace.hpp"

/// The storage models: what an event does, how it can tear, and which sync makes it durable.
/// docs/fault-models.md states them in prose, with what they leave out.
namespace cutpoint {

/// Stands for all of an event where one piece could be named.
inline constexpr std::uint32_t kWholeWrite = ~std::uint32_t{0};

/// How many pieces of the event can land or be lost apart from the rest; 1 if it is atomic.
std::uint32_t count_pieces(const Geometry& geometry, const Event& event);

/// The bytes from `begin` up to `end`.
struct ByteRange {
  std::uint64_t begin = 0;
  std::uint64_t end = 0;
};

/// The pieces from `first` up to `end`.
struct PieceRange {
  std::uint32_t first = 0;
  std::uint32_t end = kWholeWrite;
};

/// The bytes that these pieces write, or that they add to a file's size.
ByteRange bytes_in_pieces(const Geometry& geometry, const Event& event, PieceRange pieces);

/// What an event makes of one name.
struct NameChange {
  SegmentId directory = 0;
  std::string_view name;
  SegmentId file = 0;  ///< 0 if the name goes
};

/// At most two, in the order in which they take effect.
std::vector<NameChange> name_changes(const Event& event, ByteView data);

/// The part of a create that is not its name. It does nothing the second time.
void make_inode(Memory& memory, const Event& event, ByteView data);

/// Carries out one piece of the event, or all of it.
void take_effect(Memory& memory, const Geometry& geometry, const Event& event, ByteView data,
                 std::uint32_t piece = kWholeWrite);

void take_effect(Memory& memory, const Geometry& geometry, const Event& event, ByteView data,
                 PieceRange pieces);

/// What every profile promises of a sync. cutpoint/crash/profiles.hpp has what each adds.
bool makes_durable(const Event& sync, const Event& write);

}  // namespace cutpoint
