#include "papers/subjects/b_tree/editor.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/reach.hpp"

namespace cutpoint::trees {
namespace {

std::vector<Word>::iterator at(std::vector<Word>& words, std::size_t index) {
  return words.begin() + static_cast<std::ptrdiff_t>(index);
}

void move_tail(std::vector<Word>& from, std::size_t start, std::vector<Word>& to) {
  to.assign(at(from, start), from.end());
  from.resize(start);
}

}  // namespace

Editor::Editor(const NodeFormat& format, const TreeFile& file)
    : format_(format), file_(file), buffer_(format.words) {
  header_.id = file.header;
  header_.words.resize(format.words);
}

RecordId Editor::find(Key key) { return descend(key) ? node_.id : kNullRecord; }

std::uint32_t Editor::growth_for(Key key) {
  if (descend(key)) {
    return 0;
  }
  if (height() == 0) {
    return 1;
  }
  if (node_.keys.size() < format_.most_keys()) {
    return 0;
  }
  const auto roomy =
      std::find_if(path_.rbegin(), path_.rend(), [](const Step& step) { return !step.full; });
  return static_cast<std::uint32_t>(roomy - path_.rbegin()) + (roomy == path_.rend() ? 2 : 1);
}

bool Editor::insert(Key key, const TakeNode& take) {
  if (descend(key)) {
    return false;
  }
  if (height() == 0) {
    add_root(key, {}, take);
  } else {
    node_.keys.insert(std::lower_bound(node_.keys.begin(), node_.keys.end(), key), key);
    while (node_.keys.size() > format_.most_keys() && !path_.empty()) {
      const Key separator = split(take);
      const Step step = path_.back();
      path_.pop_back();
      load(node_, step.branch, node_.level() + 1);
      node_.keys.insert(at(node_.keys, step.slot), separator);
      node_.children.insert(at(node_.children, step.slot + 1), sibling_.id);
    }
    if (node_.keys.size() > format_.most_keys()) {
      const Key separator = split(take);
      add_root(separator, std::array{node_.id, sibling_.id}, take);
    } else {
      save(node_);
    }
  }
  ++header_.words[NodeFormat::kCount];
  file_.store->write(header_.id, header_.words);
  return true;
}

bool Editor::erase(Key key, std::vector<RecordId>& freed) {
  if (!descend(key)) {
    return false;
  }
  std::erase(node_.keys, key);
  while (node_.keys.size() < format_.order && !path_.empty()) {
    rebalance(freed);
  }
  if (node_.keys.empty()) {
    remove_root(freed);
  } else {
    save(node_);
  }
  --header_.words[NodeFormat::kCount];
  file_.store->write(header_.id, header_.words);
  return true;
}

RecordId Editor::take_or_count(const TakeNode& take, const char* label) {
  try {
    return take();
  } catch (const Refused&) {
    reach(label);
    throw;
  }
}

std::span<Word> Editor::fetch(RecordId record) {
  if (record < file_.first_node || record >= file_.store->records()) {
    throw Unrecoverable(fmt::format("a link names {}, which is not a node", record));
  }
  file_.store->read(record, buffer_);
  fetched_ = record;
  return buffer_;
}

std::span<Word> Editor::fetch_node(RecordId record, Word level) {
  const std::span<Word> words = fetch(record);
  const Word count = words[NodeFormat::kCount];
  if (words[NodeFormat::kIdentifier] != file_.identifier || words[NodeFormat::kLevel] != level ||
      count == 0 || count > format_.most_keys()) {
    throw Unrecoverable(fmt::format("record {} is not a sound node of level {}", record, level));
  }
  return words;
}

void Editor::amend(std::uint32_t word, Word value) {
  if (std::exchange(buffer_[word], value) != value) {
    file_.store->write(fetched_, buffer_);
  }
}

bool Editor::descend(Key key) {
  file_.store->read(header_.id, header_.words);
  path_.clear();
  RecordId record = header_.words[format_.child(0)];
  if (height() == 0) {
    if (record != kNullRecord) {
      throw Unrecoverable("the tree has a root, but no height");
    }
    return false;
  }
  for (Word level = height() - 1; level > 0; --level) {
    const std::span<const Word> words = fetch_node(record, level);
    const std::span<const Key> keys = words.subspan(format_.first_key, words[NodeFormat::kCount]);
    const auto slot =
        static_cast<std::size_t>(std::upper_bound(keys.begin(), keys.end(), key) - keys.begin());
    path_.push_back({record, slot, keys.size() == format_.most_keys()});
    record = words[format_.child(slot)];
  }
  load(node_, record, 0);
  return std::binary_search(node_.keys.begin(), node_.keys.end(), key);
}

void Editor::load(Node& node, RecordId record, Word level) {
  const std::span<const Word> words = fetch_node(record, level);
  const Word count = words[NodeFormat::kCount];
  const std::span<const Key> keys = words.subspan(format_.first_key, count);
  const std::span<const RecordId> children =
      words.subspan(format_.child(0), level == 0 ? 0 : count + 1);
  node.id = record;
  node.words.assign(words.begin(), words.end());
  node.keys.assign(keys.begin(), keys.end());
  node.children.assign(children.begin(), children.end());
}

void Editor::save(Node& node, std::span<const RecordId> arrivals) {
  const auto children = at(node.words, format_.child(0));
  node.words[NodeFormat::kCount] = static_cast<Word>(node.keys.size());
  std::fill(std::copy(node.keys.begin(), node.keys.end(), at(node.words, format_.first_key)),
            children, kVacant);
  std::fill(std::copy(node.children.begin(), node.children.end(), children),
            at(node.words, format_.after_children()), kNullRecord);
  before_write(node.words);
  file_.store->write(node.id, node.words);
  if (!node.is_leaf()) {
    on_branch_saved(node, arrivals);
  }
}

/// Moves the upper half of `node_` to a new `sibling_`, and returns the key that parts them.
Key Editor::split(const TakeNode& take) {
  const bool is_leaf = node_.is_leaf();
  sibling_.id = take_or_count(take, is_leaf ? "full-at-leaf-split" : "full-at-branch-split");
  reach(is_leaf ? "leaf-split" : "branch-split");
  sibling_.words = node_.words;
  const Key separator = node_.keys[format_.order];
  move_tail(node_.keys, format_.order + (is_leaf ? 0 : 1), sibling_.keys);
  move_tail(node_.children, is_leaf ? 0 : format_.order + 1, sibling_.children);
  node_.keys.resize(format_.order);
  on_split(node_, sibling_);
  save(sibling_, sibling_.children);
  save(node_);
  return separator;
}

void Editor::add_root(Key key, std::span<const RecordId> children, const TakeNode& take) {
  Node& root = parent_;
  root.id = take_or_count(take, "full-at-new-root");
  root.words.assign(format_.words, kNullRecord);
  root.words[NodeFormat::kLevel] = height();
  root.words[NodeFormat::kIdentifier] = file_.identifier;
  root.keys.assign(1, key);
  root.children.assign(children.begin(), children.end());
  on_new_root(header_, root, take);
  reach(height() == 0   ? "grow-from-empty"
        : height() == 1 ? "grow-over-leaves"
                        : "grow-over-branches");
  save(root, children);
  header_.words[format_.child(0)] = root.id;
  ++header_.words[NodeFormat::kLevel];
}

void Editor::remove_root(std::vector<RecordId>& freed) {
  header_.words[format_.child(0)] = node_.is_leaf() ? kNullRecord : node_.children.front();
  --header_.words[NodeFormat::kLevel];
  reach(height() == 0 ? "shrink-to-empty" : height() == 1 ? "shrink-to-leaf" : "shrink-to-branch");
  on_root_removed(header_, node_);
  freed.push_back(node_.id);
}

/// Fills up `node_` from a sibling, or joins the two. Their parent, unsaved, becomes `node_`.
void Editor::rebalance(std::vector<RecordId>& freed) {
  const Step step = path_.back();
  path_.pop_back();
  load(parent_, step.branch, node_.level() + 1);
  const bool sibling_is_left = step.slot > 0;
  const std::size_t gap = sibling_is_left ? step.slot - 1 : 0;
  if (gap >= parent_.keys.size()) {
    throw Unrecoverable(fmt::format("node {} is in the tree twice", parent_.id));
  }
  load(sibling_, parent_.children[sibling_is_left ? gap : 1], node_.level());
  if (sibling_.keys.size() <= format_.order) {
    if (sibling_is_left) {
      reach(node_.is_leaf() ? "leaf-merge-left" : "branch-merge-left");
      std::swap(node_, sibling_);
    } else {
      reach(node_.is_leaf() ? "leaf-merge-right" : "branch-merge-right");
    }
    merge(node_, sibling_, parent_.keys[gap]);
    freed.push_back(sibling_.id);
    parent_.keys.erase(at(parent_.keys, gap));
    parent_.children.erase(at(parent_.children, gap + 1));
  } else if (sibling_is_left) {
    borrow_from_left(parent_.keys[gap]);
  } else {
    borrow_from_right(parent_.keys[gap]);
  }
  std::swap(node_, parent_);
}

void Editor::borrow_from_left(Key& separator) {
  const bool is_leaf = node_.is_leaf();
  reach(is_leaf ? "leaf-borrow-left" : "branch-borrow-left");
  node_.keys.insert(node_.keys.begin(), is_leaf ? sibling_.keys.back() : separator);
  separator = sibling_.keys.back();
  sibling_.keys.pop_back();
  if (!is_leaf) {
    node_.children.insert(node_.children.begin(), sibling_.children.back());
    sibling_.children.pop_back();
  }
  save(node_, std::span(node_.children).first(is_leaf ? 0 : 1));
  save(sibling_);
}

void Editor::borrow_from_right(Key& separator) {
  const bool is_leaf = node_.is_leaf();
  reach(is_leaf ? "leaf-borrow-right" : "branch-borrow-right");
  node_.keys.push_back(is_leaf ? sibling_.keys.front() : separator);
  separator = sibling_.keys[is_leaf ? 1 : 0];
  sibling_.keys.erase(sibling_.keys.begin());
  if (!is_leaf) {
    node_.children.push_back(sibling_.children.front());
    sibling_.children.erase(sibling_.children.begin());
  }
  save(node_, std::span(node_.children).last(is_leaf ? 0 : 1));
  save(sibling_);
}

void Editor::merge(Node& left, const Node& right, Key separator) {
  if (!left.is_leaf()) {
    left.keys.push_back(separator);
  }
  left.keys.insert(left.keys.end(), right.keys.begin(), right.keys.end());
  left.children.insert(left.children.end(), right.children.begin(), right.children.end());
  on_merge(left, right);
  save(left, right.children);
}

}  // namespace cutpoint::trees
