#include "cutpoint/formats/spec_format.hpp"

#include <fmt/core.h>

#include "cutpoint/api/spellings.hpp"
#include "cutpoint/formats/case_format.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/matrix.hpp"

namespace cutpoint {
namespace {

constexpr std::int64_t kMaxExhaustiveOps = 256;

Faults read_faults(Settings& given, const TestConfig& config) {
  Faults faults;
  faults.reorder = given.flag("reorder", false);
  faults.tear = given.flag("tear", false);
  const bool small_writes = !faults.tear && (config.storage.type == StorageType::main ||
                                             config.storage.type == StorageType::external);
  faults.max_pending = given.integer("max_pending", small_writes ? 22U : 12U, {0, 40});
  const auto crashes = given.integer("crashes", 1U, {0, kMaxCrashes});
  const auto errors = given.integer("errors", 1U, {0, 64});
  given.finish();

  // A fault that is asked for and then not injected would make "holds" say more than was checked.
  // One crash, the default, asks for nothing, unless it is all that `detection` is given.
  const bool asks_for_crashes = faults.reorder || faults.tear || crashes > 1;
  const bool asks_for_errors = given.find("errors") != nullptr && errors > 0;
  const bool names_only_crashes =
      given.find("crashes") != nullptr && crashes > 0 && !asks_for_errors;
  const bool crashing =
      config.property == Property::crash_recovery ||
      (config.property == Property::detection && (asks_for_crashes || names_only_crashes));
  const bool damaging = !crashing && config.property != Property::model;
  if (asks_for_crashes && !crashing) {
    given.reject("", fmt::format("property \"{}\" injects no crashes", name_of(config.property)));
  }
  if (asks_for_errors && !damaging) {
    given.reject("errors", "changed fields go with detection or correction, and not with crashes");
  }
  if ((crashing && crashes == 0) || (damaging && errors == 0)) {
    given.reject(crashing ? "crashes" : "errors", "with 0 nothing would be checked");
  }
  if (damaging && !config.target->has_damage_sites()) {
    given.reject("errors", "this subject names no fields to damage (`damage_sites`)");
  }
  faults.crashes = crashing ? crashes : 0;
  faults.errors = damaging ? errors : 0;
  check_crash_count(given, "crashes", config, faults.crashes);
  return faults;
}

std::vector<std::uint32_t> read_operation_names(Settings& given, const Vocabulary& vocabulary) {
  std::vector<std::string_view> names;
  for (const OperationType& type : vocabulary) {
    names.emplace_back(type.name);
  }
  std::vector<std::uint32_t> types;
  for (const std::string& name : given.texts("ops")) {
    const std::string key = fmt::format("ops[{}]", types.size());
    const Value one = Value::object().set(key, name);
    types.push_back(static_cast<std::uint32_t>(Settings(one, "search").index(key, names, 0)));
  }
  if (types.empty() && given.find("ops") != nullptr) {
    given.reject("ops", "name at least one operation");
  }
  return types;
}

Search read_search(Settings& given, const Vocabulary& vocabulary) {
  Search search;
  search.mode = given.choice<SearchMode>(
      "mode", {{"exhaustive", SearchMode::exhaustive}, {"random", SearchMode::random}});
  const bool random = search.mode == SearchMode::random;
  search.max_ops = given.integer("max_ops", random ? 20U : 3U,
                                 {0, random ? kMaxScriptLength : kMaxExhaustiveOps});
  search.keys = given.integer("keys", random ? 8U : 3U, {1, kMaxKey});
  search.cases = given.integer("cases", search.cases, {1, std::int64_t{1} << 40U});
  search.ops = read_operation_names(given, vocabulary);
  search.must_reach = given.texts("must_reach");
  return search;
}

Script read_script(Settings& file, std::string_view key, const Vocabulary& vocabulary) {
  Script script;
  read_steps(file, key, [&](Settings& step) { script.push_back(read_call(step, vocabulary)); });
  return script;
}

Spec read_spec(Combination combination, std::string_view default_name) {
  Spellings spellings;
  Settings file(combination.spec, "");
  // Every key is named first, so that a misspelt one is reported before what follows from it.
  for (const char* key :
       {"format", "$schema", "name", "description", "subject", "storage", "property", "faults",
        "search", "setup", "script", "matrix", "expect", "signature"}) {
    file.find(key);
  }
  file.finish();
  Spec spec{file.text("name", default_name), read_rig(file)};
  const Vocabulary& vocabulary = spec.rig.target->vocabulary();
  file.child("faults", [&](Settings& faults) { spec.faults = read_faults(faults, spec.rig); });
  file.child("search", [&](Settings& search) {
    spec.search = read_search(search, vocabulary);
    spec.rig.timeout = read_timeout(search);
  });
  spec.setup = read_script(file, "setup", vocabulary);
  if (file.find("script") != nullptr) {
    spec.script = read_script(file, "script", vocabulary);
  }
  spec.expect = {read_expect(file), read_signature(file)};
  if (!spec.expect.signature.empty() && spec.expect.verdict != Verdict::fails) {
    file.reject("signature", R"(it goes with "expect": "fails")");
  }
  spellings.respell(combination.spec, "");
  for (auto& choice : combination.choices) {
    spellings.respell(choice.second, choice.first);
  }
  spec.name += combination.choices.empty() ? "" : " [" + combination.label() + "]";
  spec.source = std::move(combination.spec.set("name", spec.name));
  return spec;
}

}  // namespace

std::vector<Spec> read_specs(const Value& file, std::string_view default_name) {
  Settings head(file, "");
  read_format(head);
  std::vector<Spec> specs;
  for (Combination& combination : expand_matrix(file)) {
    const std::string label = combination.label();
    try {
      specs.push_back(read_spec(std::move(combination), default_name));
    } catch (const InputError& error) {
      throw InputError(label.empty()
                           ? error.what()
                           : fmt::format("{} (with matrix values {})", error.what(), label));
    }
  }
  return specs;
}

std::vector<Spec> load_specs(const std::string& path) {
  return read_json_file(path, [&](const Value& file) { return read_specs(file, stem_of(path)); });
}

}  // namespace cutpoint
