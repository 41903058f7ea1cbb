#pragma once

#include <cstdint>
#include <vector>

/// The search for an order of an insertion's writes from which an r-correction routine can always
/// recover. Deletion passes through the same states backwards.
namespace cutpoint::theory {

enum class ChangeKind : std::uint8_t {
  fresh,  ///< in the new node
  link,   ///< in an old node, and makes a pointer to the new one
  other,  ///< any other in an old node
};

struct StructuralChange {
  int node = 0;  ///< any number that tells the nodes apart
  ChangeKind kind = ChangeKind::other;
};

/// All that the theorems ask of a structure and its insertion.
struct UpdateShape {
  int r = 0;
  std::vector<StructuralChange> changes;  ///< at least one
};

/// What one write may carry.
enum class WriteUnit : std::uint8_t {
  field,         ///< main storage
  part_of_node,  ///< external storage
  whole_node,    ///< external storage, with each node written once
};

/// A partly done update.
struct UpdateProgress {
  int fresh = 0;
  int old = 0;
  bool visible = false;

  void add(ChangeKind kind);
  int from_before() const { return old + (visible ? fresh : 0); }
  int from_after(const UpdateShape& shape) const {
    return static_cast<int>(shape.changes.size()) - fresh - old;
  }
  bool is_safe(const UpdateShape& shape) const {
    return from_before() <= shape.r || from_after(shape) <= shape.r;
  }
  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
  auto operator<=>(const UpdateProgress&) const = default;
};

enum class UpdateStage : std::uint8_t {
  early,    ///< in any order; together they stay within r of the instance before
  central,  ///< one write
  late,     ///< in any order
};

struct WriteOrder {
  std::vector<UpdateStage> stages;  ///< one for each change
  bool safe = false;
};

/// A safe order if there is one, or else one whose central write gets nearest to the instance
/// after.
WriteOrder search_order(const UpdateShape& shape, WriteUnit unit);

/// The changes that one write carries, as indexes into the shape's.
using Write = std::vector<std::size_t>;

/// The order spelled out, with the new node first in each stage.
std::vector<Write> writes_of(const UpdateShape& shape, const WriteOrder& order, WriteUnit unit);

}  // namespace cutpoint::theory
