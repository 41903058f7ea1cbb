#pragma once

#include "papers/subjects/b_tree/editor.hpp"
#include "papers/subjects/b_tree/outline.hpp"
#include "papers/subjects/structure/structure.hpp"

namespace cutpoint::trees {

/// An instance's words as a record store. Where a record is not atomic, it writes only the words
/// that change.
class PlaceStore final : public RecordStore {
 public:
  PlaceStore(const structure::Place& place, std::uint32_t words)
      : RecordStore(words, place.file.shape().records), place_(place) {}

  /// The tree in `store`, which is this one or a recoverable file over it.
  TreeFile tree_in(RecordStore& store) const {
    return {&store, place_.first_header, place_.first_node, place_.identifier};
  }
  TreeFile tree() { return tree_in(*this); }

 private:
  void load(RecordId record, std::span<Word> out) override;
  void store(RecordId record, std::span<const Word> words) override;

  structure::Place place_;
};

/// What the two B-trees share as structures.
class BTree : public structure::Structure {
 public:
  const NodeFormat& node_format() const { return format_; }

  Finding check(const structure::Place& place) const override;
  void list_entries(const structure::Place& place,
                    std::vector<structure::KeyedNode>& out) const override;
  void list_fields(const structure::Place& place,
                   std::vector<structure::Field>& out) const override;
  std::uint64_t most_nodes(std::uint64_t keys, std::uint64_t instances) const override;
  std::vector<structure::ShellReport> reports() const override;

 protected:
  virtual std::uint64_t headers_of_a_level() const { return 0; }
  /// The value that a word has in a correct instance.
  struct Value {
    RecordId record = 0;
    std::uint32_t word = 0;
    Word value = 0;
  };
  using Values = std::vector<Value>;

  /// Reads `order`. `links` names the words before the keys.
  BTree(Settings& settings, std::vector<FieldLayout> links);

  /// Appends what the outline makes of the words that are not common to both trees.
  virtual void add_links(const structure::Place& place, const Outline& outline,
                         Values& out) const = 0;

  /// Appends the header's common words for an outline, which may be empty.
  void add_header(const structure::Place& place, const Outline& outline, Values& out) const;
  Values all_values(const structure::Place& place, const Outline& outline) const;
  /// The changes that make the image the tree in the outline.
  Values repairs(const structure::Place& place, const Outline& outline) const;
  /// Writes those that differ.
  static void write(const structure::Place& place, const Values& values);

  /// Whether the record says that it is a node of this tree, at that level.
  static bool claims_level(const structure::Place& place, RecordId record, Word level);
  void copy_keys(const structure::Place& place, RecordId record, std::span<Key> keys) const;

  NodeFormat format_;

 private:
  Finding follow_children(const structure::Place& place, Outline& outline) const;
  /// Throws Unrecoverable.
  Outline outline_of(const structure::Place& place) const;
  std::string fullness(const structure::Place& place) const;
};

}  // namespace cutpoint::trees
