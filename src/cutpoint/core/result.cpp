#include "cutpoint/core/result.hpp"

#include <fmt/core.h>

#include "cutpoint/core/text.hpp"

namespace cutpoint {
namespace {

bool has_keys(const Vocabulary& vocabulary) {
  return std::any_of(vocabulary.begin(), vocabulary.end(), [](const OperationType& type) {
    return std::any_of(type.parameters.begin(), type.parameters.end(),
                       [](const Parameter& parameter) { return parameter.is_key; });
  });
}

std::string describe_scripts(const Spec& spec) {
  const Search& search = spec.search;
  std::string text;
  if (spec.script) {
    text = "one script of " + counted(spec.script->size(), "operation");
  } else {
    text = fmt::format(
        "{} of up to {}",
        search.mode == SearchMode::random ? "a random sample of scripts" : "every script",
        counted(search.max_ops, "operation"));
    text += has_keys(spec.rig.target->vocabulary()) ? " over " + counted(search.keys, "key") : "";
    for (std::size_t i = 0; i < search.ops.size(); ++i) {
      text += (i == 0 ? ", only " : "/") + spec.rig.target->vocabulary()[search.ops[i]].name;
    }
    text += spec.rig.target->narrows_scripts() ? ", as narrowed by the model" : "";
  }
  return spec.setup.empty() ? text : fmt::format("{}, after {} of setup", text, spec.setup.size());
}

std::string describe_faults(const Spec& spec, const Tally& tally) {
  const Faults& faults = spec.faults;
  const bool sampled = spec.search.mode == SearchMode::random || tally.sampled_cuts > 0;
  const char* how = sampled ? "a sample" : "every choice";
  if (faults.errors > 0) {
    return fmt::format("{} of up to {}", how, counted(faults.errors, "changed field"));
  }
  if (faults.crashes == 0) {
    return "no faults";
  }
  return fmt::format("{} of up to {}{}{}", how, counted(faults.crashes, "cut"),
                     faults.reorder ? ", reordered" : "", faults.tear ? ", torn" : "");
}

/// Why a finished search without a failure shows nothing, or "".
std::string vacuity(const Spec& spec, const Tally& tally) {
  if (spec.faults.crashes > 0 && tally.part_way == 0) {
    return "no update was cut part-way: no operation of any script wrote to the device";
  }
  if (spec.faults.errors > 0 && tally.states == 0) {
    return "nothing was damaged: the subject named no field";
  }
  if (spec.faults.errors == 0 && tally.changes == 0) {
    return "nothing was checked: no operation changed the contents";
  }
  for (const std::string& label : spec.search.must_reach) {
    if (!tally.reached.contains(label)) {
      return fmt::format("search.must_reach: \"{}\" was never reached", label);
    }
  }
  return "";
}

}  // namespace

Tally& Tally::operator+=(const Tally& other) {
  cases += other.cases;
  states += other.states;
  part_way += other.part_way;
  changes += other.changes;
  refusals += other.refusals;
  sampled_cuts += other.sampled_cuts;
  add_counts(operations, other.operations);
  add_counts(reached, other.reached);
  return *this;
}

void Progress::fold() {
  for (; failing_unit != folded_units && finished.contains(folded_units); ++folded_units) {
    folded += finished.extract(folded_units).mapped();
  }
}

void Progress::start_again() { *this = {.unit_count = unit_count, .isolated = isolated}; }

Result conclude(const Spec& spec, const Progress& progress, std::optional<Failure> failure,
                Shard shard) {
  Result result{.name = spec.name, .rig = spec.rig, .expect = spec.expect};
  result.tally = progress.folded;
  bool complete = true;
  const std::uint64_t end =
      progress.failing_unit ? *progress.failing_unit + 1 : progress.unit_count;
  for (std::uint64_t unit = shard.index; unit < end; unit += shard.count) {
    complete = complete && progress.is_finished(unit);
    if (const auto entry = progress.finished.find(unit); entry != progress.finished.end()) {
      result.tally += entry->second;
    }
  }
  result.bounds = fmt::format("{} storage; {}; {}", name_of(spec.rig.storage.type),
                              describe_scripts(spec), describe_faults(spec, result.tally));
  const bool whole = shard.count == 1;
  result.exhaustive = spec.search.mode == SearchMode::exhaustive && complete && whole &&
                      result.tally.sampled_cuts == 0;
  if (result.tally.sampled_cuts > 0) {
    result.notes.push_back(fmt::format(
        "not exhaustive: {} had more than {} pending writes or pieces, which were sampled",
        counted(result.tally.sampled_cuts, "cut"), spec.faults.max_pending));
  }
  if (spec.faults.crashes > 0 && result.tally.reached.contains(kWroteWhileRead)) {
    result.notes.emplace_back(
        "`contents` or `check` wrote to the device, and no cut falls among such writes");
  }

  if (failure) {
    result.verdict = Verdict::fails;
    result.expected = spec.expect.welcomes(signature_of(spec.rig.property, failure->violation));
    result.length_found = failure->scenario.script.size();
    result.failure = std::move(failure);
  } else if (!complete) {
    result.notes.emplace_back("the search was cut short before these bounds");
  } else if (!whole) {
    result.verdict = Verdict::holds;
    result.expected = true;
    result.notes.push_back(fmt::format("shard {}/{} only: merge all the shards for the verdict",
                                       shard.index, shard.count));
  } else if (result.error = vacuity(spec, result.tally); result.error.empty()) {
    result.verdict = Verdict::holds;
    result.expected = spec.expect.verdict == Verdict::holds;
  } else {
    result.exhaustive = false;
  }
  return result;
}

Reproducer reproducer_of(const Result& result) {
  const Failure& failure = result.failure.value();
  return {result.name,
          {result.rig, failure.scenario},
          {result.expected ? Verdict::fails : Verdict::holds,
           signature_of(result.rig.property, failure.violation)},
          failure.violation.message};
}

}  // namespace cutpoint
