#include "papers/subjects/b_tree/lb_editor.hpp"

#include <fmt/core.h>

#include "cutpoint/api/errors.hpp"

namespace cutpoint::trees {

void LbEditor::on_split(Node& left, Node& right) {
  const RecordId next = left.words[LbFormat::kNext];
  right.words[LbFormat::kPrevious] = left.id;
  left.words[LbFormat::kNext] = right.id;
  left.words[LbFormat::kSecondNext] = next;
  relink(left.words[LbFormat::kPrevious], left.level(), LbFormat::kSecondNext, right.id);
  relink(next, left.level(), LbFormat::kPrevious, right.id);
}

void LbEditor::on_merge(Node& left, const Node& right) {
  const RecordId next = right.words[LbFormat::kNext];
  left.words[LbFormat::kNext] = next;
  left.words[LbFormat::kSecondNext] = right.words[LbFormat::kSecondNext];
  relink(left.words[LbFormat::kPrevious], left.level(), LbFormat::kSecondNext, next);
  relink(next, left.level(), LbFormat::kPrevious, left.id);
}

void LbEditor::on_new_root(Node& header, Node& root, const TakeNode& take) {
  const RecordId level_header = take_or_count(take, "full-at-level-header");
  std::vector<Word> words(format_.words);
  words[NodeFormat::kLevel] = root.level();
  for (const std::uint32_t pointer : {LbFormat::kNext, LbFormat::kPrevious}) {
    words[LbFormat::in_level_header(format_, pointer)] = root.id;
    root.words[pointer] = level_header;
  }
  words[LbFormat::in_level_header(format_, LbFormat::kSecondNext)] = level_header;
  root.words[LbFormat::kSecondNext] = root.id;
  root.words[LbFormat::kParent] = header.id;
  file_.store->write(level_header, words);
  changed_ = {level_header, root.level()};
}

void LbEditor::on_root_removed(Node& header, const Node& root) {
  if (!root.is_leaf()) {
    fetch_node(root.children.front(), root.level() - 1);
    amend(LbFormat::kParent, header.id);
  }
  changed_ = {root.words[LbFormat::kNext], root.level()};
}

void LbEditor::before_write(std::span<Word> words) const {
  const std::span<const Key> keys = words.subspan(format_.first_key, format_.most_keys());
  for (std::size_t index = 0; index <= keys.size(); ++index) {
    words[format_.after_children() + index] = LbFormat::difference(keys, index);
  }
}

void LbEditor::on_branch_saved(const Node& branch, std::span<const RecordId> arrivals) {
  for (const RecordId child : arrivals) {
    fetch_node(child, branch.level() - 1);
    amend(LbFormat::kParent, branch.id);
  }
}

void LbEditor::relink(RecordId record, Word level, std::uint32_t pointer, RecordId target) {
  const std::span<const Word> words = fetch(record);
  // The list of level headers has the identifier after the tree's.
  const Word identifier = words[NodeFormat::kIdentifier];
  if (identifier - file_.identifier > 1 || words[NodeFormat::kLevel] != level) {
    throw Unrecoverable(fmt::format("record {} is not in the ring of level {}", record, level));
  }
  amend(identifier == file_.identifier ? pointer : LbFormat::in_level_header(format_, pointer),
        target);
}

}  // namespace cutpoint::trees
