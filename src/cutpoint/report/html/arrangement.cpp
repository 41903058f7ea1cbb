#include "cutpoint/report/html/arrangement.hpp"

#include <algorithm>
#include <set>

namespace cutpoint::html {
namespace {

struct Edge {
  std::size_t word = 0;
  std::size_t target = 0;
  std::string_view name;
};

struct Node {
  std::uint64_t offset = 0;
  std::vector<Edge> edges{};  ///< to the nodes that are drawn
  std::optional<Word> key{};  ///< if the record has just one
  bool has_pointers = false;
  bool has_null = false;
};

using Graph = std::vector<Node>;
using Order = std::vector<std::size_t>;

Graph graph_of(const Layout& layout, const Snapshot& image) {
  Graph graph;
  std::map<std::uint64_t, std::size_t> index;
  for (const auto& record : image) {
    index[record.first] = graph.size();
    graph.push_back({record.first});
  }
  for (Node& node : graph) {
    const RecordLayout& file = *locate(layout, node.offset).value().file;
    const std::vector<Word>& words = image.at(node.offset);
    std::size_t keys = 0;
    for (std::size_t word = 0;
         word < std::min(words.size(), file.fields.size()) && !is_blank(words); ++word) {
      const FieldLayout& field = file.fields[word];
      if (field.role == FieldRole::key) {
        node.key = ++keys == 1 ? std::optional(words[word]) : std::nullopt;
      } else if (field.role == FieldRole::pointer) {
        node.has_pointers = true;
        node.has_null = node.has_null || words[word] >= file.shape.records;
        const auto target = index.find(file.shape.offset_of(words[word]));
        if (words[word] < file.shape.records && target != index.end()) {
          node.edges.push_back({word, target->second, field.name});
        }
      }
    }
  }
  return graph;
}

/// In a list, no pointer is null, and no two nodes have the same value in one field.
bool forms_rings(const Graph& graph) {
  std::set<std::pair<std::size_t, std::size_t>> seen;
  return std::none_of(graph.begin(), graph.end(), [&](const Node& node) {
    return node.has_null ||
           std::any_of(node.edges.begin(), node.edges.end(), [&](const Edge& edge) {
             return leads_down(edge.name) || !seen.emplace(edge.word, edge.target).second;
           });
  });
}

struct Walk {
  Order order;
  std::size_t pieces = 0;
};

Walk follow_field(const Graph& graph, std::size_t word) {
  std::map<std::size_t, std::size_t> next;
  std::set<std::size_t> led_to;
  for (std::size_t node = 0; node < graph.size(); ++node) {
    for (const Edge& edge : graph[node].edges) {
      if (edge.word == word) {
        next[node] = edge.target;
        led_to.insert(edge.target);
      }
    }
  }
  Walk walk;
  std::set<std::size_t> done;
  // A piece of a long list starts where nothing leads; a whole ring, at its lowest record.
  for (const bool only_heads : {true, false}) {
    for (std::size_t start = 0; start < graph.size(); ++start) {
      bool more = graph[start].has_pointers && !(only_heads && led_to.contains(start));
      for (std::size_t node = start; more && done.insert(node).second;) {
        walk.order.push_back(node);
        walk.pieces += node == start ? 1U : 0U;
        more = next.contains(node);
        node = more ? next[node] : node;
      }
    }
  }
  return walk;
}

/// Along the first field that leads through the nodes with the fewest breaks.
std::map<std::uint64_t, Spot> arrange_row(const Graph& graph) {
  std::set<std::size_t> words;
  for (const Node& node : graph) {
    for (const Edge& edge : node.edges) {
      words.insert(edge.word);
    }
  }
  Walk best{{}, SIZE_MAX};
  for (const std::size_t word : words) {
    if (Walk walk = follow_field(graph, word); walk.pieces < best.pieces) {
      best = std::move(walk);
    }
  }
  for (std::size_t node = 0; node < graph.size(); ++node) {
    best.order.push_back(node);
  }
  std::map<std::uint64_t, Spot> spots;
  for (const std::size_t node : best.order) {
    spots.try_emplace(graph[node].offset, Spot{static_cast<double>(spots.size())});
  }
  return spots;
}

/// A spanning forest. Robust trees keep threads and chains in their spare child pointers, so a
/// child is a node that keeps to the order of the keys.
class Forest {
 public:
  explicit Forest(const Graph& graph)
      : graph_(&graph), children_(graph.size()), has_parent_(graph.size()) {
    grow_trees();
    hang_trees_together();
  }

  std::map<std::uint64_t, Spot> spots() {
    for (std::size_t node = 0; node < graph_->size(); ++node) {
      if (!has_parent_[node]) {
        place(node, 0);
      }
    }
    return spots_;
  }

 private:
  struct Tree {
    std::vector<std::pair<std::size_t, std::size_t>> links;
    std::set<std::size_t> nodes;
    std::size_t total_depth = 0;
  };

  void descend(std::size_t node, std::int64_t above, std::int64_t below, std::size_t depth,
               Tree& tree) const {
    tree.nodes.insert(node);
    tree.total_depth += depth;
    const std::optional<Word> key = (*graph_)[node].key;
    for (const Edge& edge : (*graph_)[node].edges) {
      const std::int64_t low = key && edge.name.ends_with("right") ? *key : above;
      const std::int64_t high = key && edge.name.ends_with("left") ? *key : below;
      const Node& target = (*graph_)[edge.target];
      const bool in_order = !target.key || (*target.key > low && *target.key < high);
      // The first record that has pointers is the header, to which threads lead.
      if (leads_down(edge.name) && in_order && target.has_pointers && edge.target != header() &&
          !in_tree_.contains(edge.target) && !tree.nodes.contains(edge.target)) {
        tree.links.emplace_back(node, edge.target);
        descend(edge.target, low, high, depth + 1, tree);
      }
    }
  }

  std::size_t header() const {
    return static_cast<std::size_t>(
        std::find_if(graph_->begin(), graph_->end(),
                     [](const Node& node) { return node.has_pointers; }) -
        graph_->begin());
  }

  /// The largest first, and of those the shallowest.
  void grow_trees() {
    for (in_tree_.insert(header());;) {
      Tree best;
      for (std::size_t root = 0; root < graph_->size(); ++root) {
        Tree tree;
        if (!in_tree_.contains(root)) {
          descend(root, -1, INT64_MAX, 0, tree);
        }
        if (std::pair(tree.nodes.size(), best.total_depth) >
            std::pair(best.nodes.size(), tree.total_depth)) {
          best = std::move(tree);
        }
      }
      if (best.links.empty()) {
        return;
      }
      in_tree_.insert(best.nodes.begin(), best.nodes.end());
      for (const auto& link : best.links) {
        adopt(link.first, link.second);
      }
    }
  }

  /// Each root goes below the first node that points to it, breadth first from the header.
  void hang_trees_together() {
    std::set<std::size_t> seen;
    for (std::size_t start = 0; start < graph_->size(); ++start) {
      Order queue;
      if (!has_parent_[start] && seen.insert(start).second) {
        queue.push_back(start);
      }
      for (std::size_t next = 0; next < queue.size(); ++next) {
        const std::size_t node = queue[next];
        for (const Edge& edge : (*graph_)[node].edges) {
          if (!has_parent_[edge.target] && (*graph_)[edge.target].has_pointers &&
              seen.insert(edge.target).second) {
            adopt(node, edge.target);
          }
        }
        queue.insert(queue.end(), children_[node].begin(), children_[node].end());
      }
    }
  }

  void adopt(std::size_t parent, std::size_t child) {
    children_[parent].push_back(child);
    has_parent_[child] = true;
  }

  double place(std::size_t node, std::size_t layer) {
    double sum = 0;
    for (const std::size_t child : children_[node]) {
      sum += place(child, layer + 1);
    }
    const double column =
        children_[node].empty() ? leaves_++ : sum / static_cast<double>(children_[node].size());
    spots_[(*graph_)[node].offset] = {column, layer};
    return column;
  }

  const Graph* graph_;
  std::vector<Order> children_;
  std::vector<bool> has_parent_;
  std::set<std::size_t> in_tree_;
  std::map<std::uint64_t, Spot> spots_;
  double leaves_ = 0;
};

}  // namespace

std::map<std::uint64_t, Spot> arrange(const Layout& layout, const Snapshot& image) {
  const Graph graph = graph_of(layout, image);
  return forms_rings(graph) ? arrange_row(graph) : Forest(graph).spots();
}

bool leads_down(std::string_view name) {
  const std::string_view last = name.substr(name.rfind(' ') + 1);
  return last == "left" || last == "right" ||
         (!last.empty() && last.find_first_not_of("0123456789") == std::string_view::npos);
}

}  // namespace cutpoint::html
