#pragma once

#include <optional>
#include <span>

#include "cutpoint/api/models/map.hpp"
#include "cutpoint/api/subject_factory.hpp"

namespace cutpoint {

struct MixedMap {
  MapModel::State values{};
  /// The model's own count for each key. A subject's contents leave it empty.
  std::map<Key, std::uint32_t> synced_writes{};

  bool operator==(const MixedMap&) const = default;
};

std::string to_text(const MixedMap& map);

/// A map in which each write is synced or not, as its caller chooses.
struct MixedMapModel {
  using Kind = MapModel::Kind;

  struct Op : MapModel::Op {
    bool synced = false;  ///< the write must be durable when it returns
  };

  using State = MixedMap;

  static constexpr Durability required_durability = Durability::on_sync;

  ValueSizes sizes{};
  /// True if a crash keeps the writes up to some point, as with one log. False if each key stands
  /// alone: a synced write then makes only its own key durable.
  bool ordered = true;

  std::vector<Operation<Op>> operations() const;
  void apply(State& map, const Op& op) const;
  static bool agrees(const State& map, const State& contents) {
    return map.values == contents.values;
  }
  std::optional<State> after_recovery(std::span<const State> allowed, const State& contents,
                                      const Op* cut) const;
  static Occupancy occupancy(const State& map) { return MapModel::occupancy(map.values); }
  static Bytes pack_state(const State& map);
  static State unpack_state(ByteView packed);
};

}  // namespace cutpoint
