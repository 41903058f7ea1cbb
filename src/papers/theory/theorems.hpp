#pragma once

#include <string>

#include "papers/theory/safe_order.hpp"

/// Taylor and Seger's two conditions for crash recovery, as they print them. Nothing here searches.
namespace cutpoint::theory {

struct Figures {
  int c1 = 0;  ///< changes in the new node
  int c2 = 0;  ///< all other changes
  int p = 0;   ///< pointers to the new node
  /// Of the nodes that point to the new one, M has the most changes.
  int changes_in_m = 0;        ///< m_M
  int pointers_outside_m = 0;  ///< p_M

  bool operator==(const Figures&) const = default;
};

Figures figures_of(const UpdateShape& shape);

/// `left` <= `right`, with the formula that each side came from.
struct Inequality {
  const char* left_name = "";
  int left = 0;
  const char* right_name = "";
  int right = 0;

  bool holds() const { return left <= right; }
  /// Such as "c2 = 4 > 2r+1 = 3".
  std::string describe() const;
};

/// A theorem's condition. On external storage each case is shown for the node M that suits it best.
struct Condition {
  Inequality case_a;
  std::vector<Inequality> case_b;  ///< both must hold; empty if there is no node to be its M

  bool meets_case_b() const;
  bool holds() const { return case_a.holds() || meets_case_b(); }
};

Condition main_storage_condition(const UpdateShape& shape);
Condition external_storage_condition(const UpdateShape& shape);

}  // namespace cutpoint::theory
