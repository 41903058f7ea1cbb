#pragma once

#include <algorithm>
#include <vector>

#include "cutpoint/api/fullness.hpp"
#include "cutpoint/api/operation.hpp"

namespace cutpoint {

/// A set of keys: the model of the lists, the trees and their combinations.
struct KeySetModel {
  enum class Kind : std::uint8_t { insert, erase, search };

  struct Op {
    Kind kind;
    Key key;
  };

  /// In increasing order.
  using State = std::vector<Key>;

  static std::vector<Operation<Op>> operations() {
    return {{{"insert", {Parameter::key()}, 4}, make<Kind::insert>},
            {{"delete", {Parameter::key()}, 3}, make<Kind::erase>},
            {{"search", {Parameter::key()}, 1}, make<Kind::search>}};
  }

  /// True if the key was inserted, deleted or found.
  static bool apply(State& keys, const Op& op) {
    const auto place = std::lower_bound(keys.begin(), keys.end(), op.key);
    const bool present = place != keys.end() && *place == op.key;
    if (op.kind == Kind::insert && !present) {
      keys.insert(place, op.key);
    } else if (op.kind == Kind::erase && present) {
      keys.erase(place);
    }
    return op.kind == Kind::insert ? !present : present;
  }

  static Occupancy occupancy(const State& keys) { return {keys.size(), keys.size() * sizeof(Key)}; }

  /// For `may_refuse`: only then does a full store have reason to refuse.
  static bool adds_a_key(const State& keys, const Op& op) {
    return op.kind == Kind::insert && !std::binary_search(keys.begin(), keys.end(), op.key);
  }

 private:
  template <Kind kKind>
  static Op make(const Arguments& arguments) {
    return {kKind, static_cast<Key>(arguments[0])};
  }
};

}  // namespace cutpoint
