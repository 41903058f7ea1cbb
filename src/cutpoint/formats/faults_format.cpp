#include "cutpoint/formats/faults_format.hpp"

#include <fmt/core.h>

#include "cutpoint/formats/case_format.hpp"

namespace cutpoint {
namespace {

constexpr std::int64_t kMaxFailedCalls = 8;

Preset read_preset(Settings& given, std::string_view key) {
  return static_cast<Preset>(given.index(key, names_of<Preset>(), 0));
}

Faults read_overrides(Settings& given, Preset preset, StorageType storage) {
  Faults faults = faults_in(preset);
  faults.reorder = given.flag("reorder", faults.reorder);
  faults.tear = given.flag("tear", faults.tear);
  const bool small_writes =
      !faults.tear && (storage == StorageType::main || storage == StorageType::external);
  faults.max_pending = given.integer("max_pending", small_writes ? 22U : 12U, {0, 40});
  faults.crashes = given.integer("crashes", faults.crashes, {0, kMaxCrashes});
  faults.errors = given.integer("errors", 1U, {0, 64});
  faults.kills = given.flag("kills", faults.kills);
  faults.in_format = given.flag("in_format", faults.in_format);
  faults.restart = given.flag("restart", faults.restart);
  faults.garbage = given.flag("garbage", faults.garbage);
  faults.io_errors = given.integer("io_errors", faults.io_errors, {0, kMaxFailedCalls});
  faults.flipped_bits = given.integer("flipped_bits", faults.flipped_bits, {0, 8});
  faults.zeroed_sectors = given.flag("zeroed_sectors", true);
  faults.garbled_sectors = given.flag("garbled_sectors", true);
  given.flag("after_crash", false);
  given.finish();
  return faults;
}

/// The faults of `corruption`, or of `correction` with a crash.
Faults fit_to_recovery_from_damage(Faults faults, Settings& given, const TestConfig& config) {
  const bool corrupts = config.property == Property::corruption;
  if (!corrupts && config.property != Property::correction) {
    given.reject("after_crash", "this goes with correction or corruption");
  }
  if (faults.crashes > 1 || faults.kills || faults.in_format || faults.restart ||
      faults.io_errors > 0) {
    given.reject(
        "", R"(damage goes with at most one cut, as in {"after_crash": true, "reorder": true, )"
            R"("tear": true}, and with none of kills, in_format, restart and io_errors)");
  }
  const bool crashing = given.flag("after_crash", false) || faults.reorder || faults.tear ||
                        faults.garbage || (given.find("crashes") != nullptr && faults.crashes > 0);
  if (crashing && (faults.crashes == 0 || !given.flag("after_crash", true))) {
    given.reject("", "these keys both ask for a crash and rule one out");
  }
  if (faults.errors == 0 ||
      (faults.flipped_bits == 0 && !faults.zeroed_sectors && !faults.garbled_sectors)) {
    given.reject(faults.errors == 0 ? "errors" : "flipped_bits", "with 0 nothing would be checked");
  }
  if (!corrupts && !config.target->has_damage_sites()) {
    given.reject("errors", "this subject names no fields to damage (`damage_sites`)");
  }
  if (const std::string& lack = config.target->traits().hides_contents; corrupts && !lack.empty()) {
    given.reject("", "corruption compares contents, so " + lack);
  }
  faults.crashes = crashing ? 1 : 0;
  return faults;
}

/// A fault that is asked for and then not injected would make "holds" say more than was checked.
Faults fit_to_property(Faults faults, Settings& given, const TestConfig& config) {
  for (const char* key : {"flipped_bits", "zeroed_sectors", "garbled_sectors"}) {
    if (given.find(key) != nullptr && config.property != Property::corruption) {
      given.reject(key, "this goes with the property \"corruption\"");
    }
  }
  if (config.property == Property::corruption || given.flag("after_crash", false)) {
    return fit_to_recovery_from_damage(faults, given, config);
  }
  const bool needs_recovery =
      faults.kills || faults.in_format || faults.restart || faults.io_errors > 0;
  // One crash, the default, asks for nothing, unless it is all that `detection` is given.
  const bool asks_for_crashes =
      faults.reorder || faults.tear || faults.garbage || faults.crashes > 1 || needs_recovery;
  const bool asks_for_errors = given.find("errors") != nullptr && faults.errors > 0;
  const bool names_only_crashes =
      given.find("crashes") != nullptr && faults.crashes > 0 && !asks_for_errors;
  const bool crashing =
      config.property == Property::crash_recovery ||
      (config.property == Property::detection && (asks_for_crashes || names_only_crashes));
  const bool damaging = !crashing && config.property != Property::model;
  if (asks_for_crashes && !crashing) {
    given.reject("", fmt::format("property \"{}\" injects no crashes", name_of(config.property)));
  }
  if (needs_recovery && config.property == Property::detection) {
    given.reject("",
                 "detection runs no recovery, so it takes none of kills, in_format, restart and "
                 "io_errors");
  }
  if (asks_for_errors && !damaging) {
    given.reject("errors", "changed fields go with detection or correction, and not with crashes");
  }
  if ((crashing && faults.crashes == 0 && faults.io_errors == 0) ||
      (damaging && faults.errors == 0)) {
    given.reject(crashing ? "crashes" : "errors", "with 0 nothing would be checked");
  }
  if (damaging && !config.target->has_damage_sites()) {
    given.reject("errors",
                 "this subject names no fields to damage (`damage_sites`); the property "
                 "\"corruption\" needs none");
  }
  faults.crashes = crashing ? faults.crashes : 0;
  faults.errors = damaging ? faults.errors : 0;
  const bool starts_again = faults.restart || faults.io_errors > 0;
  check_crash_count(given, "crashes", config,
                    faults.crashes + (starts_again && faults.crashes == 1 ? 1 : 0));
  return faults;
}

}  // namespace

FaultChoice read_faults(Settings& file, const TestConfig& config) {
  FaultChoice choice;
  const auto read_object = [&](Settings& given) {
    choice.faults =
        fit_to_property(read_overrides(given, choice.preset, config.storage.type), given, config);
  };
  if (const Value* given = file.find("faults");
      given != nullptr && given->type() == Value::Type::text) {
    choice.preset = read_preset(file, "faults");
    const Value no_overrides = Value::object();
    Settings settings(no_overrides, file.place_of("faults"));
    read_object(settings);
  } else {
    file.child("faults", [&](Settings& settings) {
      choice.preset = read_preset(settings, "preset");
      read_object(settings);
    });
  }
  return choice;
}

}  // namespace cutpoint
