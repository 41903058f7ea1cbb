#pragma once

#include "cutpoint/judge/case.hpp"
#include "papers/subjects/structure/structure.hpp"

namespace cutpoint::shell {

/// The encoding tree of a subject that is a structure, and the instance in it that is selected.
class Selection {
 public:
  /// The subject need not be a structure; then there is nothing to select.
  Selection(const TestConfig& config, Device& device);

  /// Such as "0/2" or "..", or from the root "/0/2". Throws InputError.
  void select(std::string_view path);
  void select_whole() {
    if (part() != nullptr) {
      select("/");
    }
  }

  /// The selected instance if it is not the whole subject, or else null.
  const structure::Part* part() const { return trail_.size() > 1 ? &trail_.back().part : nullptr; }
  /// Null for a subject that is not a structure.
  const structure::Part* instance() const { return trail_.empty() ? nullptr : &trail_.back().part; }
  /// Empty at the root.
  std::string path() const { return trail_.empty() ? "" : trail_.back().path; }

  /// The selected instance and those inside it, a line each. Throws InputError.
  std::vector<std::string> describe_tree() const;

 private:
  struct Level {
    structure::Part part;
    std::string path;
  };

  void require_structure() const;

  std::shared_ptr<const structure::Structure> root_;
  std::vector<Level> trail_;  ///< from the root down
};

}  // namespace cutpoint::shell
