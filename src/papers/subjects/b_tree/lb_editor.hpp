#pragma once

#include <optional>

#include "papers/subjects/b_tree/editor.hpp"

namespace cutpoint::trees {

/// The linked B-tree's own words. Each level is a ring of its nodes and a level header.
struct LbFormat {
  static constexpr std::uint32_t kNext = 2;
  static constexpr std::uint32_t kPrevious = 3;
  static constexpr std::uint32_t kSecondNext = 5;
  static constexpr std::uint32_t kParent = 6;

  /// Where a level header keeps a pointer of the ring. The words from its identifier to its count
  /// belong to the list of level headers, so it uses the places of the first three children.
  static std::uint32_t in_level_header(const NodeFormat& format, std::uint32_t pointer) {
    return format.child(pointer == kNext ? 0 : pointer == kSecondNext ? 1 : 2);
  }

  /// From the key before `index` to the key at it, with 0 beyond both ends. A wrong key spoils two
  /// differences and a wrong difference one, so either can be told and undone.
  static Word difference(std::span<const Key> keys, std::size_t index) {
    return (index < keys.size() ? keys[index] : 0) - (index > 0 ? keys[index - 1] : 0);
  }
};

/// It makes and drops level headers, but leaves their list to the caller. That keeps the list out
/// of any recovery region, as its update comes last and needs no space.
class LbEditor : public Editor {
 public:
  struct LevelHeader {
    RecordId record = 0;
    Word level = 0;
  };

  using Editor::Editor;

  /// The level header that the last insertion made, or the last deletion dropped. It is given once.
  std::optional<LevelHeader> take_changed_level() { return std::exchange(changed_, std::nullopt); }

 protected:
  void on_split(Node& left, Node& right) override;
  void on_merge(Node& left, const Node& right) override;
  void on_new_root(Node& header, Node& root, const TakeNode& take) override;
  void on_root_removed(Node& header, const Node& root) override;
  void before_write(std::span<Word> words) const override;
  void on_branch_saved(const Node& branch, std::span<const RecordId> arrivals) override;

 private:
  /// Sets a pointer of a node or a level header.
  void relink(RecordId record, Word level, std::uint32_t pointer, RecordId target);

  std::optional<LevelHeader> changed_;
};

}  // namespace cutpoint::trees
