#include "cutpoint/formats/reproducer_format.hpp"

#include <fmt/core.h>
#include <strings.h>

#include <map>
#include <utility>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/formats/case_format.hpp"
#include "cutpoint/formats/damage_format.hpp"
#include "cutpoint/formats/failure_format.hpp"
#include "cutpoint/formats/json.hpp"

namespace cutpoint {
namespace {

constexpr Range kWriteNumber{-INT32_MAX, INT32_MAX};
constexpr const char* kReturn = "return";

std::uint32_t read_cut(Settings& given, bool in_recovery) {
  const Value& cut = given.require("cut");
  if (!in_recovery && strcasecmp(cut.text().c_str(), kReturn) == 0) {
    return kAfterReturn;
  }
  if (cut.type() == Value::Type::text) {
    given.reject("cut", in_recovery ? "a crash in recovery takes a number of writes"
                                    : R"(expected a number of writes, or "return")");
  }
  return given.integer("cut", 0U, {0, INT32_MAX});
}

Crash read_crash(Settings& given, std::uint32_t step, bool in_recovery) {
  Crash crash{{step, in_recovery, read_cut(given, in_recovery)}};
  const Range issued{kWriteNumber.min, std::min<std::int64_t>(crash.moment.cut, kWriteNumber.max)};
  for (const std::int64_t write : given.integers("lost", {}, issued)) {
    crash.losses.push_back({write});
  }
  given.children("torn", [&](Settings& torn) {
    torn.require("write");
    torn.require("missing");
    const auto write = torn.integer<std::int64_t>("write", 0, issued);
    for (const std::int64_t piece : torn.integers("missing", {}, {0, INT32_MAX})) {
      crash.losses.push_back({write, static_cast<std::uint32_t>(piece)});
    }
  });
  std::sort(crash.losses.begin(), crash.losses.end());
  crash.kill = given.flag("kill", false);
  crash.garbage = given.integer("garbage", 0U, {0, INT32_MAX});
  if (crash.kill && (!crash.losses.empty() || crash.garbage != 0)) {
    given.reject("kill", "a kill loses nothing, and leaves no garbage");
  }
  return crash;
}

Value write_crash(const Crash& crash) {
  Value lost = Value::list();
  std::map<std::int64_t, std::vector<std::uint32_t>> missing;
  for (const Loss& loss : crash.losses) {
    if (loss.piece == kWholeWrite) {
      lost.push(loss.write);
    } else {
      missing[loss.write].push_back(loss.piece);
    }
  }
  Value torn = Value::list();
  for (const auto& entry : missing) {
    torn.push(
        Value::object().set("write", entry.first).set("missing", Value::list_of(entry.second)));
  }
  Value out = Value::object();
  out.set("cut", crash.moment.cut == kAfterReturn ? Value(kReturn) : Value(crash.moment.cut));
  if (!lost.items().empty()) {
    out.set("lost", lost);
  }
  if (!torn.items().empty()) {
    out.set("torn", torn);
  }
  if (crash.kill) {
    out.set("kill", true);
  }
  if (crash.garbage != 0) {
    out.set("garbage", crash.garbage);
  }
  return out;
}

void read_format_crashes(Settings& top, const TestConfig& config, Scenario& scenario) {
  top.children("format_crashes", [&](Settings& given) {
    Crash crash = read_crash(given, 0, !scenario.crashes.empty());
    if (crash.moment.cut == kAfterReturn) {
      given.reject("cut", "a crash in format takes a number of writes");
    }
    crash.moment.in_format = true;
    scenario.crashes.push_back(std::move(crash));
    check_crash_count(top, "format_crashes", config, scenario.crashes.size());
  });
  scenario.in_format = top.flag("in_format", false) || !scenario.crashes.empty();
}

void read_failed_calls(Settings& step, std::uint32_t index, Scenario& scenario) {
  step.children("failed_calls", [&](Settings& given) {
    given.require("call");
    scenario.failed_calls.push_back(
        {index, given.integer("call", 1U, {1, INT32_MAX}),
         static_cast<CallError>(given.index("error", names_of<CallError>(), 0))});
  });
  std::sort(scenario.failed_calls.begin(), scenario.failed_calls.end());
}

void read_step(Settings& step, const TestConfig& config, Scenario& scenario) {
  // Damage to the empty structure has no operation to stand beside.
  if (step.find("op") != nullptr || step.find("damage") == nullptr) {
    const auto index = static_cast<std::uint32_t>(scenario.script.size());
    scenario.script.push_back(read_call(step, config.target->vocabulary()));
    read_failed_calls(step, index, scenario);
    bool in_recovery = false;
    step.children("crashes", [&](Settings& crash) {
      scenario.crashes.push_back(read_crash(crash, index, std::exchange(in_recovery, true)));
      check_crash_count(step, "crashes", config, scenario.crashes.size());
    });
  }
  step.children("damage", [&](Settings& change) {
    change.text("field", "");
    change.require("offset");
    change.require("value");
    const auto last_word = static_cast<std::int64_t>(config.storage.size - kWordSize);
    scenario.damage.push_back({static_cast<std::uint32_t>(scenario.script.size()),
                               change.integer("value", 0U, {0, UINT32_MAX}),
                               change.integer<std::uint64_t>("offset", 0, {0, last_word})});
  });
}

void check_faults_fit(const Settings& file, Property property, const Scenario& scenario) {
  const bool crashes = !scenario.crashes.empty();
  const bool damage = !scenario.damage.empty();
  if (crashes && damage && property != Property::correction) {
    file.reject("script", "a case has crashes or damage, not both, unless it is of correction");
  }
  if (!scenario.corruptions.empty() && property != Property::corruption) {
    file.reject("corruptions", "these go with the property \"corruption\"");
  }
  const bool kills = std::any_of(scenario.crashes.begin(), scenario.crashes.end(),
                                 [](const Crash& crash) { return crash.kill; });
  if (property != Property::crash_recovery &&
      (kills || scenario.in_format || scenario.restart || !scenario.failed_calls.empty())) {
    file.reject("property",
                "kills, cuts in format, restarts and failed calls go with crash-recovery");
  }
  if ((crashes && property == Property::model) ||
      (damage && property != Property::correction && property != Property::detection)) {
    file.reject("script", fmt::format("property \"{}\" takes no {}", name_of(property),
                                      damage ? "damage" : "crashes"));
  }
}

void append_to(Value& step, std::string_view key, Value item) {
  if (step.find(key) == nullptr) {
    step.set(key, Value::list());
  }
  step.find(key)->push(std::move(item));
}

Value write_script(const Case& the_case) {
  const SubjectFactory& target = *the_case.rig.target;
  std::vector<Value> steps{Value::object()};  // the first holds damage before any operation
  for (const Call& call : the_case.scenario.script) {
    steps.push_back(write_call(call, target.vocabulary()));
  }
  for (const FailedCall& failed : the_case.scenario.failed_calls) {
    append_to(steps.at(failed.step + 1), "failed_calls",
              Value::object().set("call", failed.call).set("error", name_of(failed.error)));
  }
  for (const Crash& crash : the_case.scenario.crashes) {
    if (!crash.moment.in_format) {
      append_to(steps.at(crash.moment.step + 1), "crashes", write_crash(crash));
    }
  }
  for (const FieldDamage& change : the_case.scenario.damage) {
    append_to(steps.at(change.after_steps), "damage",
              Value::object()
                  .set("field", describe_word(target.traits().layout, change.offset))
                  .set("offset", change.offset)
                  .set("value", change.value));
  }
  return Value::list_of(std::span(steps).subspan(steps[0].keys().empty() ? 1 : 0));
}

/// All that `write_scenario` can write.
constexpr auto kScenarioKeys = std::to_array<std::string_view>(
    {"in_format", "format_crashes", "script", "restart", "corruptions"});

void write_scenario(const Case& the_case, Value& file) {
  const Scenario& scenario = the_case.scenario;
  if (scenario.in_format) {
    file.set("in_format", true);
  }
  for (const Crash& crash : scenario.crashes) {
    if (crash.moment.in_format) {
      append_to(file, "format_crashes", write_crash(crash));
    }
  }
  file.set("script", write_script(the_case));
  if (scenario.restart) {
    file.set("restart", true);
  }
  for (const Corruption& corruption : scenario.corruptions) {
    append_to(file, "corruptions", write_corruption(corruption));
  }
}

}  // namespace

bool is_reproducer(const Value& file) {
  const Value* script = file.find("script");
  return file.find("failure") != nullptr || file.find("format_crashes") != nullptr ||
         file.find("corruptions") != nullptr ||
         (script != nullptr &&
          std::any_of(script->items().begin(), script->items().end(), [](const Value& step) {
            return step.find("crashes") != nullptr || step.find("damage") != nullptr ||
                   step.find("failed_calls") != nullptr;
          }));
}

Reproducer read_reproducer(const Value& file, std::string_view default_name) {
  Settings top(file, "");
  read_format(top);
  if (file.find("script") == nullptr && !is_reproducer(file) && file.find("subject") != nullptr) {
    top.reject("script", "a reproducer needs this key; if the file is a spec, use `check`");
  }
  Reproducer reproducer{top.text("name", default_name), {read_rig(top), {}}};
  Case& the_case = reproducer.the_case;
  the_case.rig.timeout = read_timeout(top);
  reproducer.expect.verdict = read_expect(top);
  top.require("script");
  read_format_crashes(top, the_case.rig, the_case.scenario);
  the_case.scenario.restart = top.flag("restart", false);
  read_steps(top, "script",
             [&](Settings& step) { read_step(step, the_case.rig, the_case.scenario); });
  top.children("corruptions", [&](Settings& given) {
    the_case.scenario.corruptions.push_back(read_corruption(given));
  });
  check_faults_fit(top, the_case.rig.property, the_case.scenario);
  top.child("failure", [&](Settings& failure) {
    reproducer.expect.signature = read_signature(failure);
    reproducer.message = failure.text("message", "");
    reproducer.origin = read_failure_origin(failure, file);
  });
  top.finish();
  if (!is_reproducer(file) && the_case.rig.property != Property::model) {
    // Its script alone would pass, with none of the faults that `check` tries on it.
    top.reject("script", "it has no fault and no `failure`; if the file is a spec, use `check`");
  }
  return reproducer;
}

Value write_reproducer(const Reproducer& reproducer) {
  const TestConfig& config = reproducer.the_case.rig;
  Value file = Value::object();
  file.set("format", kFormat).set("name", reproducer.name);
  write_rig(config, file);
  if (config.timeout != kDefaultTimeout) {
    file.set("timeout_ms", config.timeout.count());
  }
  file.set("expect", name_of(reproducer.expect.verdict));
  write_scenario(reproducer.the_case, file);
  Value failure = Value::object();
  failure.set("signature", reproducer.expect.signature).set("message", reproducer.message);
  write_failure_origin(reproducer.origin, config, failure);
  return file.set("failure", std::move(failure));
}

Value with_case_of(const Value& file, const Reproducer& other) {
  const auto is_replaced = [](std::string_view key) {
    return key == "failure" || std::ranges::count(kScenarioKeys, key) > 0;
  };
  const Value written = write_reproducer(other);
  Value merged = Value::object();
  for (const std::string& key : file.keys()) {
    if (const Value* value = (is_replaced(key) ? written : file).find(key)) {
      merged.set(key, *value);
    }
  }
  for (const std::string& key : written.keys()) {
    if (is_replaced(key)) {
      merged.set(key, *written.find(key));
    }
  }
  return merged;
}

Reproducer load_reproducer(const std::string& path) {
  return read_json_file(path,
                        [&](const Value& file) { return read_reproducer(file, stem_of(path)); });
}

std::string save_reproducer(const Reproducer& reproducer, const std::string& folder) {
  const std::string text = dump_json(write_reproducer(reproducer));
  std::string path =
      fmt::format("{}{}{}-{:08x}.json", folder, folder.empty() || folder.ends_with('/') ? "" : "/",
                  safe_file_name(reproducer.name), hash_text(text) & 0xFFFFFFFFU);
  write_file_atomically(path, text);
  return path;
}

}  // namespace cutpoint
