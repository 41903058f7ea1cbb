#pragma once

#include "cutpoint/api/layout.hpp"
#include "cutpoint/api/settings.hpp"
#include "papers/subjects/list/workspace.hpp"
#include "papers/theory/pointer_vector.hpp"
#include "papers/theory/safe_order.hpp"

namespace cutpoint::list {

enum class Corrector : std::uint8_t {
  global,
  local,       ///< the k-spiral's vote
  count_free,  ///< global, but repairs the count as well as r other errors
};

enum class Ordering : std::uint8_t { automatic, naive, balanced };

/// A list's words in a record, counted from its first: these two, with the pointers between them.
/// Only the first header uses the count.
inline constexpr std::uint32_t kIdentifierField = 0;
inline constexpr std::uint32_t kFirstPointerField = 1;

/// One word that an insertion sets and a deletion sets back.
struct Step {
  enum class Field : std::uint8_t { key, identifier, pointer, count };

  Field field = Field::pointer;
  int offset = 0;             ///< of its node from the new one, round the ring; not for the count
  std::uint32_t pointer = 0;  ///< which of them
};

/// An insertion's steps, in groups that each end with a sync. A deletion takes them backwards.
using Plan = std::vector<std::vector<Step>>;

/// What all lists with the same settings share. It is slow to make, so it belongs in a subject's
/// Options. Its lists also share their working space, and so must stay on one thread.
class ListDesign {
 public:
  /// Reads `pointers`, `corrector` and `write_order`.
  static ListDesign configure(Settings& settings);

  /// Throws InputError.
  explicit ListDesign(theory::PointerVector pointers, Corrector corrector = Corrector::global,
                      Ordering ordering = Ordering::automatic);

  const theory::PointerVector& pointers() const { return pointers_; }
  Corrector corrector() const { return corrector_; }
  /// Whether the pointers are +1 to k-1 and then -k.
  bool is_spiral() const { return is_spiral_; }
  int correctability() const { return correctability_; }
  std::uint32_t headers() const { return headers_; }
  /// The pointer that walks follow: the longest forward one, or else the longest back one. With a
  /// long one, a step does not wait for the step before it.
  std::uint32_t guide() const { return guide_; }

  std::uint32_t count_field() const {
    return kFirstPointerField + static_cast<std::uint32_t>(pointers_.size());
  }
  /// How many words of each record are the list's. The key is not among them.
  std::uint32_t words() const { return count_field() + 1; }
  /// The names of those words.
  std::vector<FieldLayout> fields() const;

  const Plan& plan(StorageType storage) const {
    return storage == StorageType::external ? external_plan_ : main_plan_;
  }
  Workspace& workspace() const { return workspace_; }

 private:
  theory::PointerVector pointers_;
  Corrector corrector_;
  bool is_spiral_ = false;
  int correctability_ = 0;
  std::uint32_t headers_ = 0;
  std::uint32_t guide_ = 0;
  Plan main_plan_;
  Plan external_plan_;
  mutable Workspace workspace_;
};

}  // namespace cutpoint::list
