#include "cutpoint/formats/spec_format.hpp"

#include <fmt/core.h>

#include "cutpoint/api/spellings.hpp"
#include "cutpoint/formats/case_format.hpp"
#include "cutpoint/formats/faults_format.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/matrix.hpp"

namespace cutpoint {
namespace {

constexpr std::int64_t kMaxExhaustiveOps = 256;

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
  search.max_ops = given.integer("max_ops", random ? kRandomOps : 3U,
                                 {0, random ? kMaxScriptLength : kMaxExhaustiveOps});
  search.keys = given.integer("keys", random ? kRandomKeys : 3U, {1, kMaxKey});
  search.cases = given.integer("cases", search.cases, {1, std::int64_t{1} << 40U});
  search.ops = read_operation_names(given, vocabulary);
  search.must_reach = given.texts("must_reach");
  search.plain = given.flag("plain", false);
  return search;
}

Script read_script(Settings& file, std::string_view key, const Vocabulary& vocabulary) {
  Script script;
  read_steps(file, key, [&](Settings& step) { script.push_back(read_call(step, vocabulary)); });
  return script;
}

/// Words and records are judged faster one by one than by noting what is read of them.
Shortcuts shortcuts_for(const Spec& spec) {
  const StorageType type = spec.rig.storage.type;
  // Damage can make a recovery read places that it does not read of the crash image alone.
  const bool helps = !spec.search.plain && spec.faults.errors == 0 &&
                     (type == StorageType::disk || type == StorageType::flash);
  // The end of a generated script is the middle of a longer one, which a fixed script lacks.
  return {.follows_reads = helps, .compares_last = helps && !spec.script};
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
  const FaultChoice chosen = read_faults(file, spec.rig);
  spec.faults = chosen.faults;
  file.child("search", [&](Settings& search) {
    spec.search = read_search(search, vocabulary);
    spec.rig.timeout = read_timeout(search);
  });
  spec.setup = read_script(file, "setup", vocabulary);
  if (file.find("script") != nullptr) {
    spec.script = read_script(file, "script", vocabulary);
  }
  spec.search.tries_largest = chosen.preset != Preset::kill;
  spec.faults.shortcuts = shortcuts_for(spec);
  spec.faults.enumerates_damage = spec.search.plain;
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
