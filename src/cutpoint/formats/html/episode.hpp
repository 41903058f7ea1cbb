#pragma once

#include "cutpoint/core/story.hpp"

/// A fault on the page: the structure before it, at it and after it, and the writes in order.
namespace cutpoint::html {

std::string format_crash(const Rig& rig, const Scene& scene);

std::string format_damage(const Rig& rig, const Scenario& scenario, const Story& story);

/// The structure as a failing operation left it.
std::string format_ending(const Rig& rig, const Snapshot& ending);

}  // namespace cutpoint::html
