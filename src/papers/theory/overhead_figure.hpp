#pragma once

#include <string>

namespace cutpoint {

/// Smith and Holden's Figure 1, drawn from their equations: one SVG with the four plots.
std::string draw_overhead_figure();

}  // namespace cutpoint
