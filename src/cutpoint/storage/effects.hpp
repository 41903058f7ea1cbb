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

/// Carries out one piece of the event, or all of it.
void take_effect(Memory& memory, const Geometry& geometry, const Event& event, ByteView data,
                 std::uint32_t piece = kWholeWrite);

/// Writes that different syncs make durable touch different bytes, so they can land in any order.
bool makes_durable(const Event& sync, const Event& write);

}  // namespace cutpoint
