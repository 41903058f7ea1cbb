#pragma once

#include <span>
#include <string_view>

namespace cutpoint::cli {

struct ProjectTemplate {
  std::string_view path;  ///< under docs/examples/init
  std::string_view text;
};

/// Defined in a file that src/cmake/EmbedTemplates.cmake writes.
std::span<const ProjectTemplate> project_templates();

}  // namespace cutpoint::cli
