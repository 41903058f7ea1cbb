#include "cutpoint/api/models/mixed_map.hpp"

#include <algorithm>

#include "cutpoint/base/text.hpp"
#include "cutpoint/process/wire.hpp"

namespace cutpoint {

namespace {

template <bool kSynced>
MixedMapModel::Op make_put(const Arguments& given) {
  const auto key = static_cast<Key>(given[0]);
  return {{MapModel::Kind::put, key, make_value(key, given[1], given[2])}, kSynced};
}

template <bool kSynced>
MixedMapModel::Op make_delete(const Arguments& given) {
  return {{MapModel::Kind::erase, static_cast<Key>(given[0])}, kSynced};
}

std::uint32_t synced_writes_of(const MixedMap& map, Key key) {
  const auto found = map.synced_writes.find(key);
  return found == map.synced_writes.end() ? 0 : found->second;
}

bool have_same_value(const MixedMap& first, const MixedMap& second, Key key) {
  const auto one = first.values.find(key);
  const auto other = second.values.find(key);
  return one == first.values.end() ? other == second.values.end()
                                   : other != second.values.end() && one->second == other->second;
}

}  // namespace

std::string to_text(const MixedMap& map) { return show(map.values); }

std::vector<Operation<MixedMapModel::Op>> MixedMapModel::operations() const {
  const std::vector<Parameter> value{Parameter::key(), sizes.parameter(), fill_parameter()};
  return {{{"put", value, 6}, make_put<false>},
          {{"delete", {Parameter::key()}, 2}, make_delete<false>},
          {{"put_synced", value, 3, ordered}, make_put<true>},
          {{"delete_synced", {Parameter::key()}, 1, ordered}, make_delete<true>},
          {{.name = "sync", .syncs = true}, [](const Arguments&) { return Op{{Kind::sync}}; }}};
}

void MixedMapModel::apply(State& map, const Op& op) const {
  MapModel::apply(map.values, op);
  if (op.synced && !ordered) {
    ++map.synced_writes[op.key];
  }
}

std::optional<MixedMap> MixedMapModel::after_recovery(std::span<const State> allowed,
                                                      const State& contents, const Op* cut) const {
  if (ordered) {
    const auto same = [&](const State& state) { return agrees(state, contents); };
    return std::any_of(allowed.begin(), allowed.end(), same) ? std::optional(State{contents.values})
                                                             : std::nullopt;
  }
  const State& acknowledged = allowed[allowed.size() - (cut != nullptr ? 2 : 1)];
  const auto has_allowed_value = [&](const auto& entry) {
    const Key key = entry.first;
    return std::any_of(allowed.begin(), allowed.end(), [&](const State& state) {
      return synced_writes_of(state, key) >= synced_writes_of(acknowledged, key) &&
             have_same_value(state, contents, key);
    });
  };
  // A key that must be there is in the acknowledged state.
  for (const State* state : {&contents, &acknowledged}) {
    if (!std::all_of(state->values.begin(), state->values.end(), has_allowed_value)) {
      return std::nullopt;
    }
  }
  return State{contents.values, acknowledged.synced_writes};
}

Bytes MixedMapModel::pack_state(const State& map) {
  return wire::Writer()(map.values, map.synced_writes).bytes();
}

MixedMap MixedMapModel::unpack_state(ByteView packed) {
  State map;
  wire::Reader in(packed);
  in(map.values, map.synced_writes);
  return map;
}

}  // namespace cutpoint
