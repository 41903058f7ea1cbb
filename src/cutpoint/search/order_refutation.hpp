#pragma once

#include <functional>

#include "cutpoint/storage/simulator.hpp"

namespace cutpoint {

/// Whether recovery succeeds on the image on the device, which it leaves as it found it. Nothing
/// means that the budget is spent.
using Survives = std::function<std::optional<bool>()>;

/// True if every order of these writes, which are events of the trace, passes through an image that
/// does not survive. False says nothing. The device holds the image before them, and the subject
/// must run in this process.
///
/// The images that agree on all the writes that a recovery read are one family, with one outcome.
/// The search goes from family to family, a write at a time, and takes all of a family as reached
/// once any of it is. If even that does not lead to the last image, no order does.
bool refute_every_order(Simulator& simulator, std::span<const std::size_t> writes,
                        const Survives& survives);

}  // namespace cutpoint
