#pragma once

#include <functional>

#include "papers/recovery/record_store.hpp"
#include "papers/subjects/b_tree/node_format.hpp"

namespace cutpoint::trees {

/// Where a B-tree lies in a store whose records have just the tree's words.
struct TreeFile {
  RecordStore* store = nullptr;
  RecordId header = 0;
  RecordId first_node = 0;
  Word identifier = 0;
};

/// Gives a free node, or throws Refused.
using TakeNode = std::function<RecordId()>;

/// Search, insertion and deletion for both B-trees. Each keeps its redundant links through the
/// hooks. Nodes are written as the update climbs the tree, so one that stops part-way leaves it
/// damaged. Whatever meets damage throws Unrecoverable.
class Editor {
 public:
  Editor(const NodeFormat& format, const TreeFile& file);
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;
  virtual ~Editor() = default;

  /// The leaf that holds the key, or kNullRecord.
  RecordId find(Key key);
  /// How many more leaves and branches the tree would have with the key.
  std::uint32_t growth_for(Key key);
  /// False if there was nothing to do.
  bool insert(Key key, const TakeNode& take);
  /// The same. Appends the records that have left the tree, for the caller to free.
  bool erase(Key key, std::vector<RecordId>& freed);

 protected:
  /// A record in memory. `keys` and `children` stand for their words until it is saved.
  struct Node {
    RecordId id = kNullRecord;
    std::vector<Word> words;
    std::vector<Key> keys;
    std::vector<RecordId> children;

    Word level() const { return words[NodeFormat::kLevel]; }
    bool is_leaf() const { return level() == 0; }
  };

  // These come before their nodes are saved, and may change those nodes' words.
  /// `right` is new, and starts with a copy of the words of `left`.
  virtual void on_split(Node& left, Node& right) = 0;
  virtual void on_merge(Node& left, const Node& right) = 0;
  virtual void on_new_root(Node& header, Node& root, const TakeNode& take) = 0;
  /// The header already names the next root, or none.
  virtual void on_root_removed(Node& header, const Node& root) = 0;
  virtual void before_write(std::span<Word> /*words*/) const {}
  /// Follows the saving of a branch. `arrivals` are the children that had another parent.
  virtual void on_branch_saved(const Node& branch, std::span<const RecordId> arrivals) = 0;

  /// Counts `label` as reached if no node is left.
  static RecordId take_or_count(const TakeNode& take, const char* label);
  /// The words of a record that a link names. They last until the next call.
  std::span<Word> fetch(RecordId record);
  /// The same, for a leaf or branch.
  std::span<Word> fetch_node(RecordId record, Word level);
  /// Changes one of the words that were fetched last, and writes them if that is a change.
  void amend(std::uint32_t word, Word value);

  NodeFormat format_;
  TreeFile file_;

 private:
  struct Step {
    RecordId branch = 0;
    std::size_t slot = 0;
    bool full = false;
  };

  /// Loads the header, and into `node_` the leaf where the key belongs, if there is any.
  bool descend(Key key);
  void load(Node& node, RecordId record, Word level);
  void save(Node& node, std::span<const RecordId> arrivals = {});
  Key split(const TakeNode& take);
  void add_root(Key key, std::span<const RecordId> children, const TakeNode& take);
  void remove_root(std::vector<RecordId>& freed);
  void rebalance(std::vector<RecordId>& freed);
  void borrow_from_left(Key& separator);
  void borrow_from_right(Key& separator);
  void merge(Node& left, const Node& right, Key separator);

  Word height() const { return header_.level(); }

  Node header_;
  Node node_;
  Node sibling_;
  Node parent_;
  std::vector<Step> path_;
  RecordId fetched_ = kNullRecord;
  std::vector<Word> buffer_;
};

}  // namespace cutpoint::trees
