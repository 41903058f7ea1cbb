#include "cutpoint/subjects/program/boundary_model.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/base/text.hpp"

namespace cutpoint::program {

void BoundaryModel::acknowledge() {
  ++done_;
  if (session_->options().vocabulary.at(present().call.type).syncs) {
    allowed_.erase(allowed_.begin(), allowed_.end() - 1);
  }
}

/// A step that puts back what was there counts, since a crash can still catch it half-way.
bool BoundaryModel::changed_state() const {
  const std::vector<tracer::FileCall>& calls = session_->recording_of(present())->calls;
  return std::any_of(calls.begin(), calls.end(), [](const tracer::FileCall& call) {
    return call.kind <= tracer::FileCallKind::resize;
  });
}

std::string BoundaryModel::describe_allowed(std::size_t index) const {
  const ProgramOptions& options = session_->options();
  try {
    if (!options.show.empty()) {
      return describe_shown(session_->shown_at(*allowed_[index]));
    }
    return options.check.empty() ? describe_files(session_->image_at(*allowed_[index]))
                                 : "whatever the check accepts";
  } catch (const BrokenPromise& error) {
    return error.what();
  }
}

std::string describe_shown(const tracer::Recording& shown) {
  constexpr std::size_t kShown = 2000;
  if (!shown.succeeded()) {
    return "`show` " + describe_failure(shown);
  }
  const std::string_view text = shown.output;
  if (text.size() > kShown) {
    return fmt::format("\"{}\" ... \"{}\" ({})", printable_lines(text.substr(0, kShown / 2)),
                       printable_lines(text.substr(text.size() - kShown / 2)),
                       counted(text.size(), "byte"));
  }
  return '"' + printable_lines(text) + '"';
}

std::string describe_files(const DirectoryImage& image) {
  constexpr std::size_t kListed = 12;
  const auto paths = image.walk();
  std::string text;
  for (const auto& [path, id] : std::span(paths).first(std::min(paths.size(), kListed))) {
    const Inode& inode = image[id];
    text += (text.empty() ? "" : ", ") + printable(path) +
            (inode.kind == InodeKind::directory ? "/"
             : inode.kind == InodeKind::symlink ? " -> " + printable(inode.target)
                                                : " (" + counted(inode.bytes.size(), "byte") + ")");
  }
  if (paths.size() > kListed) {
    text += fmt::format(", and {} more", paths.size() - kListed);
  }
  return paths.empty() ? "no files" : text;
}

}  // namespace cutpoint::program
