#include "cutpoint/formats/case_format.hpp"

#include <fmt/core.h>

#include "cutpoint/api/spellings.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint {
namespace {

constexpr Range kPieceSize{1, 1 << 24};

StorageType read_storage_type(Settings& settings, std::string_view key, const Traits& traits) {
  const auto type = static_cast<StorageType>(
      settings.index(key, kStorageNames, static_cast<std::size_t>(traits.storage.type)));
  std::string usable(name_of(traits.storage.type));
  bool fits = type == traits.storage.type;
  for (const StorageType other : traits.also_on) {
    usable += other == traits.storage.type ? "" : fmt::format(" or {}", name_of(other));
    fits = fits || type == other;
  }
  if (!fits) {
    settings.reject(key,
                    fmt::format("this subject needs {} storage, not {}", usable, name_of(type)));
  }
  return type;
}

void read_flash(Settings& storage, Geometry& geometry) {
  const auto blocks = storage.integer("blocks", geometry.size / geometry.block_size, kPieceSize);
  geometry.block_size = storage.integer("block_size", geometry.block_size, kPieceSize);
  geometry.program_size = storage.integer("program_size", geometry.program_size, kPieceSize);
  geometry.strict = storage.flag("strict", geometry.strict);
  geometry.in_order = storage.flag("in_order", geometry.in_order);
  geometry.synchronous = storage.flag("synchronous", geometry.synchronous);
  geometry.size = blocks * geometry.block_size;
  if (geometry.block_size % geometry.program_size != 0) {
    storage.reject("block_size", "it must be a multiple of program_size");
  }
  if (geometry.size < kWordSize || geometry.size > kMaxDeviceSize) {
    storage.reject("blocks", fmt::format("a device of {} bytes is outside the limits, {} to {}",
                                         geometry.size, kWordSize, kMaxDeviceSize));
  }
}

Geometry read_storage(Settings& file, const Traits& traits) {
  Geometry geometry = traits.storage;
  const Value* given = file.find("storage");
  if (given == nullptr || given->type() != Value::Type::object) {
    geometry.type = read_storage_type(file, "storage", traits);
    return geometry;
  }
  file.child("storage", [&](Settings& storage) {
    geometry.type = read_storage_type(storage, "type", traits);
    if (geometry.type == StorageType::flash) {
      return read_flash(storage, geometry);
    }
    const auto largest = std::max(kMaxDeviceSize, static_cast<std::int64_t>(traits.storage.size));
    geometry.size = storage.integer("size", geometry.size, {kWordSize, largest});
    if (geometry.type == StorageType::external) {
      geometry.record_size = storage.integer("record_size", geometry.record_size, kPieceSize);
    } else if (geometry.type == StorageType::disk) {
      geometry.sector_size = storage.integer("sector_size", geometry.sector_size, kPieceSize);
      geometry.profile = static_cast<Profile>(storage.index(
          "profile", names_of<Profile>(), static_cast<std::size_t>(geometry.profile)));
    }
    for (const RecordLayout& records : traits.layout) {
      if (records.shape.end() > geometry.size) {
        storage.reject("size",
                       "the subject's records need " + counted(records.shape.end(), "byte"));
      }
    }
  });
  return geometry;
}

/// In full, so that a reproducer means the same after the subject's defaults have changed.
Value write_storage(const Geometry& geometry) {
  Value storage = Value::object();
  storage.set("type", name_of(geometry.type));
  if (geometry.type == StorageType::flash) {
    return storage.set("blocks", geometry.size / geometry.block_size)
        .set("block_size", geometry.block_size)
        .set("program_size", geometry.program_size)
        .set("strict", geometry.strict)
        .set("in_order", geometry.in_order)
        .set("synchronous", geometry.synchronous);
  }
  storage.set("size", geometry.size);
  if (geometry.type == StorageType::external) {
    storage.set("record_size", geometry.record_size);
  } else if (geometry.type == StorageType::disk) {
    storage.set("sector_size", geometry.sector_size).set("profile", name_of(geometry.profile));
  }
  return storage;
}

/// `type` first and the rest by name, so that the order in a spec does not change its reproducers.
Value in_usual_order(const Value& value) {
  if (value.items().empty()) {
    return value;
  }
  if (value.type() == Value::Type::list) {
    Value list = Value::list();
    for (const Value& item : value.items()) {
      list.push(in_usual_order(item));
    }
    return list;
  }
  std::vector<std::string> keys = value.keys();
  std::sort(keys.begin(), keys.end());
  std::stable_partition(keys.begin(), keys.end(),
                        [](const std::string& key) { return key == "type"; });
  Value object = Value::object();
  for (const std::string& key : keys) {
    object.set(key, in_usual_order(*value.find(key)));
  }
  return object;
}

}  // namespace

void read_format(Settings& file) {
  const Value* format = file.find("format");
  if (format != nullptr && format->type() == Value::Type::integer && format->integer() > kFormat) {
    file.reject(
        "format",
        fmt::format("{} is newer than this program, which reads format {}; upgrade Cutpoint",
                    format->integer(), kFormat));
  }
  file.integer("format", kFormat, {1, kFormat});
  file.text("$schema", "");
  file.text("description", "");
}

TestConfig read_subject_and_storage(Settings& file) {
  TestConfig config{file.require("subject"), nullptr, {}};
  Spellings spellings;
  config.target = load_subject(config.subject);
  spellings.respell(config.subject, "subject");
  config.storage = read_storage(file, config.target->traits());
  return config;
}

TestConfig read_rig(Settings& file) {
  TestConfig config = read_subject_and_storage(file);
  file.require("property");
  config.property = static_cast<Property>(file.index("property", kPropertyNames, 0));
  if (config.property == Property::detection && !config.target->has_detector()) {
    file.reject("property", "this subject has no detector (`check`), so it cannot detect anything");
  }
  return config;
}

void write_rig(const TestConfig& config, Value& file) {
  file.set("subject", in_usual_order(config.subject))
      .set("storage", write_storage(config.storage))
      .set("property", name_of(config.property));
}

std::chrono::milliseconds read_timeout(Settings& settings) {
  return std::chrono::milliseconds(
      settings.integer("timeout_ms", kDefaultTimeout.count(), {100, 3'600'000}));
}

Verdict read_expect(Settings& file) {
  return file.choice<Verdict>("expect", {{"holds", Verdict::holds}, {"fails", Verdict::fails}});
}

std::string read_signature(Settings& settings) {
  const auto respelt = [](std::string_view typed, std::span<const std::string_view> names) {
    std::string lower(typed);
    std::transform(lower.begin(), lower.end(), lower.begin(),
                   [](unsigned char letter) { return std::tolower(letter); });
    return std::find(names.begin(), names.end(), lower) != names.end() ? lower : std::string(typed);
  };
  std::string signature = settings.text("signature", "");
  if (const std::size_t slash = signature.find('/'); slash != std::string::npos) {
    const std::string proper = respelt(signature.substr(0, slash), kPropertyNames) + "/" +
                               respelt(signature.substr(slash + 1), names_of<ViolationKind>());
    Spellings::note(settings.place_of("signature"), proper);
    signature = proper;
  }
  return signature;
}

Call read_call(Settings& step, const Vocabulary& vocabulary) {
  std::vector<std::string_view> names;
  for (const OperationType& type : vocabulary) {
    names.emplace_back(type.name);
  }
  step.require("op");
  Call call{static_cast<std::uint32_t>(step.index("op", names, 0))};
  const std::vector<Parameter>& parameters = vocabulary[call.type].parameters;
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const Parameter& parameter = parameters[i];
    if (parameter.is_key) {
      step.require(parameter.name);
    }
    const std::int64_t fallback = parameter.default_value();
    names.assign(parameter.labels.begin(), parameter.labels.end());
    call.arguments[i] = names.empty()
                            ? step.integer(parameter.name, fallback, {parameter.min, parameter.max})
                            : static_cast<std::int64_t>(step.index(
                                  parameter.name, names, static_cast<std::size_t>(fallback)));
  }
  return call;
}

Value write_call(const Call& call, const Vocabulary& vocabulary) {
  const OperationType& type = vocabulary.at(call.type);
  Value step = Value::object();
  step.set("op", type.name);
  for (std::size_t i = 0; i < type.parameters.size(); ++i) {
    const Parameter& parameter = type.parameters[i];
    step.set(parameter.name,
             parameter.labels.empty()
                 ? Value(call.arguments[i])
                 : parameter.labels.at(static_cast<std::size_t>(call.arguments[i])));
  }
  return step;
}

void read_steps(Settings& file, std::string_view key, const Settings::Reader& read) {
  if (const Value* list = file.find(key);
      list != nullptr && list->items().size() > kMaxScriptLength) {
    file.reject(key, "longer than the limit of " + counted(kMaxScriptLength, "operation"));
  }
  file.children(key, read);
}

void check_crash_count(const Settings& settings, std::string_view key, const TestConfig& config,
                       std::size_t crashes) {
  if (crashes > kMaxCrashes) {
    settings.reject(key, fmt::format("more than the limit of {} crashes", kMaxCrashes));
  }
  if (crashes > 1 && config.property == Property::detection) {
    settings.reject(key, "detection runs no recovery, so it takes one crash");
  }
  if (crashes > 1 && config.target->needs_one_process() && config.target->traits().global_state) {
    settings.reject(key,
                    "a subject with global state whose model has `after_recovery` takes one crash");
  }
}

}  // namespace cutpoint
