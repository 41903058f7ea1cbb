#pragma once

#include <string>
#include <vector>

namespace cutpoint {

/// The last lines of what a subject printed. A line, or a group of a few, that comes again and
/// again with at most its numbers changed is given once or twice, with a count.
std::vector<std::string> fold_output(std::string_view output);

}  // namespace cutpoint
