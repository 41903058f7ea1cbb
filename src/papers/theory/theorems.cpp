#include "papers/theory/theorems.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace cutpoint::theory {
namespace {

struct OldNode {
  int changes = 0;
  int links = 0;
};

/// Those with the most changes first, and among equals those with the most links.
std::vector<OldNode> old_nodes(const UpdateShape& shape) {
  std::map<int, OldNode> by_number;
  for (const StructuralChange& change : shape.changes) {
    if (change.kind != ChangeKind::fresh) {
      ++by_number[change.node].changes;
      by_number[change.node].links += change.kind == ChangeKind::link ? 1 : 0;
    }
  }
  std::vector<OldNode> nodes;
  nodes.reserve(by_number.size());
  for (const auto& entry : by_number) {
    nodes.push_back(entry.second);
  }
  std::sort(nodes.begin(), nodes.end(), [](const OldNode& a, const OldNode& b) {
    return std::pair(a.changes, a.links) > std::pair(b.changes, b.links);
  });
  return nodes;
}

}  // namespace

Figures figures_of(const UpdateShape& shape) {
  Figures figures;
  for (const StructuralChange& change : shape.changes) {
    ++(change.kind == ChangeKind::fresh ? figures.c1 : figures.c2);
    figures.p += change.kind == ChangeKind::link ? 1 : 0;
  }
  for (const OldNode& node : old_nodes(shape)) {
    if (node.links > 0) {
      figures.changes_in_m = node.changes;
      figures.pointers_outside_m = figures.p - node.links;
      break;
    }
  }
  return figures;
}

std::string Inequality::describe() const {
  return fmt::format("{} = {} {} {} = {}", left_name, left, holds() ? "<=" : ">", right_name,
                     right);
}

bool Condition::meets_case_b() const {
  return !case_b.empty() && std::all_of(case_b.begin(), case_b.end(),
                                        [](const Inequality& part) { return part.holds(); });
}

Condition main_storage_condition(const UpdateShape& shape) {
  const Figures figures = figures_of(shape);
  const int r = shape.r;
  return {{"c1+c2", figures.c1 + figures.c2, "2r+1", 2 * r + 1},
          {{"c2", figures.c2, "2r+1", 2 * r + 1}, {"p", figures.p, "r+1", r + 1}}};
}

Condition external_storage_condition(const UpdateShape& shape) {
  const Figures figures = figures_of(shape);
  const std::vector<OldNode> nodes = old_nodes(shape);
  const int r = shape.r;
  const int most_changes = nodes.empty() ? 0 : nodes.front().changes;
  Condition best{{"c1+c2-m_M", figures.c1 + figures.c2 - most_changes, "2r", 2 * r}, {}};
  for (const OldNode& node : nodes) {
    const Condition with_node{best.case_a,
                              {{"c2-m_M", figures.c2 - node.changes, "2r", 2 * r},
                               {"p_M", figures.p - node.links, "r", r}}};
    if (node.links > 0 && !best.meets_case_b() &&
        (best.case_b.empty() || with_node.meets_case_b())) {
      best = with_node;
    }
  }
  return best;
}

}  // namespace cutpoint::theory
