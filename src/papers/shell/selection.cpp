#include "papers/shell/selection.hpp"

#include <fmt/core.h>

#include "papers/shell/notation.hpp"
#include "papers/subjects/structure/structure_subject.hpp"

namespace cutpoint::shell {
namespace {

using structure::Part;

constexpr std::size_t kMostPartsShown = 8;

void describe(const Part& part, const std::string& path, std::vector<std::string>& lines) {
  const structure::Shape& shape = part.structure->shape();
  const auto span = [](std::string_view noun, std::size_t first, std::size_t count) {
    return count == 1 ? fmt::format("{} {}", noun, first)
                      : fmt::format("{}s {} to {}", noun, first, first + count - 1);
  };
  lines.push_back(fmt::format("{:<10} {:<12} {}, {}", path.empty() ? "/" : path,
                              part.structure->type(),
                              span("header", part.place.first_header, shape.headers),
                              span("word", part.place.first_word, shape.fields.size())));
  const std::vector<Part> parts = part.structure->parts(part.place);
  for (std::size_t index = 0; index < std::min(parts.size(), kMostPartsShown); ++index) {
    describe(parts[index], fmt::format("{}/{}", path, index), lines);
  }
  if (parts.size() > kMostPartsShown) {
    lines.push_back(fmt::format("and so on to {}/{}", path, parts.size() - 1));
  }
}

}  // namespace

Selection::Selection(const TestConfig& config, Device& device) {
  const std::string type = type_of(config);
  if (structure::is_structure(type)) {
    Settings settings(config.subject, "subject");
    root_ = structure::read_structure(settings);
    const RecordShape& file = config.target->traits().layout.at(0).shape;
    trail_.push_back({{root_.get(), structure::StructureSubject::root(device, {root_, file})}, ""});
  }
}

void Selection::select(std::string_view path) {
  require_structure();
  std::vector<Level> trail(trail_.begin(),
                           path.starts_with('/') ? trail_.begin() + 1 : trail_.end());
  while (!path.empty()) {
    const std::string_view name = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(path.size(), name.size() + 1));
    if (name == ".." && trail.size() > 1) {
      trail.pop_back();
    } else if (name != ".." && !name.empty()) {
      const Part& outer = trail.back().part;
      const std::vector<Part> parts = outer.structure->parts(outer.place);
      if (parts.empty()) {
        throw InputError(fmt::format("this {} has no parts to select", outer.structure->type()));
      }
      const std::int64_t index = parse_number("part", name, {0, std::ssize(parts) - 1});
      trail.push_back(
          {parts[static_cast<std::size_t>(index)], fmt::format("{}/{}", trail.back().path, index)});
    }
  }
  trail_ = std::move(trail);
}

std::vector<std::string> Selection::describe_tree() const {
  require_structure();
  std::vector<std::string> lines;
  describe(trail_.back().part, path(), lines);
  return lines;
}

void Selection::require_structure() const {
  if (trail_.empty()) {
    throw InputError("this subject is not a structure with parts");
  }
}

}  // namespace cutpoint::shell
