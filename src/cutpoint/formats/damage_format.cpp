#include "cutpoint/formats/damage_format.hpp"

#include "cutpoint/base/enum_names.hpp"

namespace cutpoint {
namespace {

std::uint64_t read_amount(Settings& given, std::string_view key) {
  given.require(key);
  return given.integer<std::uint64_t>(key, 0, {0, INT64_MAX});
}

CorruptionKind read_corruption_kind(Settings& given) {
  given.require("kind");
  return static_cast<CorruptionKind>(given.index("kind", names_of<CorruptionKind>(), 0));
}

void read_layer(Settings& given, DamageMap& map) {
  const CorruptionKind kind = read_corruption_kind(given);
  DamageLayer& layer = map.layer(
      kind, static_cast<DamageOutcome>(given.index("outcome", names_of<DamageOutcome>(), 0)));
  layer.count = read_amount(given, "states");
  for (const Value& run : given.require("bytes").items()) {
    const auto is_place = [&](const Value& end) {
      return end.type() == Value::Type::integer && end.integer() >= 0 &&
             static_cast<std::uint64_t>(end.integer()) <= map.size;
    };
    if (run.items().size() != 2 || !is_place(run.items()[0]) || !is_place(run.items()[1])) {
      given.reject("bytes", "each item is the start and the end of a range in the file");
    }
    layer.bytes.add(static_cast<std::uint64_t>(run.items()[0].integer()),
                    static_cast<std::uint64_t>(run.items()[1].integer()));
  }
}

Value write_layer(const DamageLayer& layer) {
  Value runs = Value::list();
  for (const auto& run : layer.bytes.runs) {
    runs.push(Value::list_of(std::array{run.first, run.second}));
  }
  return Value::object()
      .set("kind", name_of(layer.kind))
      .set("outcome", name_of(layer.outcome))
      .set("states", layer.count)
      .set("bytes", std::move(runs));
}

}  // namespace

Corruption read_corruption(Settings& given) {
  Corruption corruption{given.text("file", ""), read_amount(given, "offset"),
                        read_corruption_kind(given)};
  if (corruption.kind == CorruptionKind::flip) {
    given.require("bit");
    corruption.bit = static_cast<std::uint8_t>(given.integer("bit", 0U, {0, 7}));
  }
  return corruption;
}

Value write_corruption(const Corruption& corruption) {
  Value object = Value::object();
  object.set("kind", name_of(corruption.kind));
  if (!corruption.file.empty()) {
    object.set("file", corruption.file);
  }
  object.set("offset", corruption.offset);
  if (corruption.kind == CorruptionKind::flip) {
    object.set("bit", std::uint32_t{corruption.bit});
  }
  return object;
}

DamageTally read_damage_tally(Settings& given) {
  DamageTally tally;
  tally.fewest_uncorrected = read_amount(given, "fewest_uncorrected");
  tally.fewest_undetected = read_amount(given, "fewest_undetected");
  given.children("map", [&](Settings& file) {
    DamageMap& map = tally.files[file.text("file", "")];
    map.size = read_amount(file, "size");
    file.children("outcomes", [&](Settings& layer) { read_layer(layer, map); });
  });
  return tally;
}

Value write_damage_tally(const DamageTally& tally) {
  Value files = Value::list();
  for (const auto& entry : tally.files) {
    Value layers = Value::list();
    for (const DamageLayer& layer : entry.second.layers) {
      layers.push(write_layer(layer));
    }
    files.push(Value::object()
                   .set("file", entry.first)
                   .set("size", entry.second.size)
                   .set("outcomes", std::move(layers)));
  }
  return Value::object()
      .set("fewest_uncorrected", tally.fewest_uncorrected)
      .set("fewest_undetected", tally.fewest_undetected)
      .set("map", std::move(files));
}

Value write_error_bound(const ErrorBound& bound) {
  Value object = Value::object();
  object.set("at_least", bound.at_least);
  if (bound.at_most) {
    object.set("at_most", *bound.at_most);
  }
  return object;
}

}  // namespace cutpoint
