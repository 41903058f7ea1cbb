#pragma once

#include "cutpoint/report/snapshot.hpp"

namespace cutpoint::html {

struct Spot {
  double column = 0;
  std::size_t layer = 0;
};

/// A place for each record of a correct image, by offset: in one row if the pointers form rings,
/// and otherwise in layers, as a tree.
std::map<std::uint64_t, Spot> arrange(const Layout& layout, const Snapshot& image);

/// Whether a pointer's name says that it leads down a tree: "left", "right", or one of a numbered
/// series such as "child 2".
bool leads_down(std::string_view name);

}  // namespace cutpoint::html
