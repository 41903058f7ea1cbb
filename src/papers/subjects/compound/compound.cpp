#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "cutpoint/api/reach.hpp"
#include "papers/subjects/structure/structure.hpp"

namespace cutpoint::structure {
namespace {

/// In key order.
using KeyedNodes = std::vector<KeyedNode>;

KeyedNodes sorted_entries(const Part& part) {
  KeyedNodes entries;
  part.structure->list_entries(part.place, entries);
  std::sort(entries.begin(), entries.end());
  return entries;
}

/// What the part holds once it has corrected itself, or nothing if it cannot.
std::optional<KeyedNodes> correct_alone(const Part& part) {
  try {
    part.structure->correct(part.place);
    return sorted_entries(part);
  } catch (const Unrecoverable&) {
    return std::nullopt;
  }
}

/// The contents that most parts hold. A tie goes to the larger, since a part that was cut short or
/// has lost a pointer holds too little, and then to the earlier part.
const KeyedNodes* elect(const std::vector<std::optional<KeyedNodes>>& held) {
  const KeyedNodes* best = nullptr;
  std::pair<std::ptrdiff_t, std::size_t> best_rank;
  for (const std::optional<KeyedNodes>& candidate : held) {
    if (!candidate) {
      continue;
    }
    const std::pair rank{std::count(held.begin(), held.end(), candidate), candidate->size()};
    if (rank > best_rank) {
      best = &*candidate;
      best_rank = rank;
    }
  }
  return best;
}

/// Each record is its parts' words side by side, and each node belongs to every part. Updates take
/// the parts one at a time, so a crash spoils at most one, and the others can refill it.
class Compound final : public Structure {
 public:
  explicit Compound(Settings& settings) {
    const bool given = settings.find("parts") != nullptr;
    settings.children(
        "parts", [&](Settings& part) { add(read_structure(part), part); },
        "two or more structures; by default two (1,-1) lists and a binary tree");
    if (!given) {
      for (const char* type : {"list", "list", "binary-tree"}) {
        add(read_inner(settings, "parts", Value::object().set("type", type)), settings);
      }
    }
    if (members_.size() < 2) {
      settings.reject("parts", "a compound needs at least two parts");
    }
    shape_.summary = "Nodes that belong to several structures at once";
  }

  void format(const Place& place) const override {
    for (const Member& member : members_) {
      member.structure->format(member.within(place));
    }
  }

  RecordId find(const Place& place, Key key) const override {
    return members_.front().structure->find(members_.front().within(place), key);
  }

  void link(const Place& place, KeyedNode entry) const override {
    require_all_find(place, {entry.key, kNullRecord});
    for (const Member& member : members_) {
      member.structure->link(member.within(place), entry);
      place.file.sync();
    }
  }

  void unlink(const Place& place, KeyedNode entry) const override {
    require_all_find(place, entry);
    for (const Member& member : members_) {
      member.structure->unlink(member.within(place), entry);
      place.file.sync();
    }
  }

  Finding check(const Place& place) const override {
    KeyedNodes first;
    std::size_t index = 0;
    for (const Part& part : parts(place)) {
      if (const Finding damage = part.structure->check(part.place)) {
        return fmt::format("part {}: {}", index, *damage);
      }
      if (index == 0) {
        first = sorted_entries(part);
      } else if (sorted_entries(part) != first) {
        return fmt::format("parts 0 and {} hold different nodes or keys", index);
      }
      ++index;
    }
    return std::nullopt;
  }

  void correct(const Place& place) const override {
    const std::vector<Part> all = parts(place);
    std::vector<std::optional<KeyedNodes>> held(all.size());
    std::transform(all.begin(), all.end(), held.begin(), correct_alone);
    const KeyedNodes* agreed = elect(held);
    if (agreed == nullptr) {
      throw Unrecoverable("no part of the compound can be corrected");
    }
    place.file.sync();
    // The worst part goes first. If a crash then left two spoilt, they could outvote a whole one.
    std::vector<std::size_t> order(all.size());
    std::iota(order.rbegin(), order.rend(), 0);
    const auto worth = [&](std::size_t index) { return held[index] ? held[index]->size() + 1 : 0; };
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t a, std::size_t b) { return worth(a) < worth(b); });
    for (const std::size_t index : order) {
      if (held[index] != *agreed) {
        reach("compound-refill");
        all[index].structure->refill(all[index].place, *agreed);
        place.file.sync();
      }
    }
  }

  void refill(const Place& place, std::span<const KeyedNode> entries) const override {
    for (const Member& member : members_) {
      member.structure->refill(member.within(place), entries);
      place.file.sync();
    }
  }

  void list_entries(const Place& place, std::vector<KeyedNode>& out) const override {
    members_.front().structure->list_entries(members_.front().within(place), out);
  }

  void list_fields(const Place& place, std::vector<Field>& out) const override {
    for (const Member& member : members_) {
      member.structure->list_fields(member.within(place), out);
    }
  }

  std::vector<Part> parts(const Place& place) const override {
    std::vector<Part> all;
    all.reserve(members_.size());
    for (const Member& member : members_) {
      all.push_back({member.structure.get(), member.within(place)});
    }
    return all;
  }

 private:
  struct Member {
    std::unique_ptr<const Structure> structure;
    std::uint32_t first_word = 0;

    Place within(const Place& compound) const { return compound.inner(0, first_word); }
  };

  void add(std::unique_ptr<const Structure> structure, const Settings& settings) {
    const Shape& shape = structure->shape();
    if (!shape.one_key_per_node) {
      settings.reject("", fmt::format("this {} keeps several keys in a node and moves them between "
                                      "nodes, so its nodes cannot belong to the other parts too",
                                      structure->type()));
    }
    const auto first_word = static_cast<std::uint32_t>(shape_.fields.size());
    for (const FieldLayout& field : shape.fields) {
      shape_.fields.push_back({fmt::format("part {} {}", members_.size(), field.name), field.role});
    }
    shape_.headers = std::max(shape_.headers, shape.headers);
    shape_.key_classes = std::max(shape_.key_classes, shape.key_classes);
    members_.push_back({std::move(structure), first_word});
  }

  /// Stops an update before its first write if the parts disagree about its key.
  void require_all_find(const Place& place, KeyedNode expected) const {
    for (const Member& member : members_) {
      if (member.structure->find(member.within(place), expected.key) != expected.node) {
        throw Unrecoverable(fmt::format("the parts disagree about key {}", expected.key));
      }
    }
  }

  std::vector<Member> members_;
};

[[maybe_unused]] const bool kRegistered = register_structure<Compound>("compound");

}  // namespace
}  // namespace cutpoint::structure
