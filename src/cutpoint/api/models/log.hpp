#pragma once

#include "cutpoint/api/fullness.hpp"
#include "cutpoint/api/models/values.hpp"

namespace cutpoint {

/// An append-only log of byte strings. A subject that is durable on return may ignore `sync`.
struct LogModel {
  enum class Kind : std::uint8_t { append, sync };

  struct Op {
    Kind kind;
    Bytes record{};
  };

  /// Oldest first.
  using State = std::vector<Bytes>;

  ValueSizes sizes{};

  std::vector<Operation<Op>> operations() const {
    return {{{"append", {sizes.parameter(), fill_parameter()}, 3},
             [](const Arguments& given) {
               return Op{Kind::append, make_value(0, given[0], given[1])};
             }},
            {{.name = "sync", .syncs = true}, [](const Arguments&) { return Op{Kind::sync}; }}};
  }

  static void apply(State& log, const Op& op) {
    if (op.kind == Kind::append) {
      log.push_back(op.record);
    }
  }

  static Occupancy occupancy(const State& log) {
    Occupancy held{log.size()};
    for (const Bytes& record : log) {
      held.bytes += record.size();
    }
    return held;
  }
};

}  // namespace cutpoint
