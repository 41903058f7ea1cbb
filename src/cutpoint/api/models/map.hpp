#pragma once

#include <map>

#include "cutpoint/api/fullness.hpp"
#include "cutpoint/api/models/values.hpp"

namespace cutpoint {

/// A map from keys to byte strings. A subject that is durable on return may ignore `sync`.
struct MapModel {
  enum class Kind : std::uint8_t { put, erase, sync };

  struct Op {
    Kind kind;
    Key key = 0;
    Bytes value{};
  };

  using State = std::map<Key, Bytes>;

  ValueSizes sizes{};

  std::vector<Operation<Op>> operations() const {
    return {{{"put", {Parameter::key(), sizes.parameter(), fill_parameter()}, 5},
             [](const Arguments& given) {
               const auto key = static_cast<Key>(given[0]);
               return Op{Kind::put, key, make_value(key, given[1], given[2])};
             }},
            {{"delete", {Parameter::key()}, 2},
             [](const Arguments& given) {
               return Op{Kind::erase, static_cast<Key>(given[0])};
             }},
            {{.name = "sync", .syncs = true}, [](const Arguments&) { return Op{Kind::sync}; }}};
  }

  static void apply(State& map, const Op& op) {
    if (op.kind == Kind::put) {
      map[op.key] = op.value;
    } else if (op.kind == Kind::erase) {
      map.erase(op.key);
    }
  }

  static Occupancy occupancy(const State& map) {
    Occupancy held{map.size()};
    for (const auto& entry : map) {
      held.bytes += entry.second.size();
    }
    return held;
  }
};

}  // namespace cutpoint
