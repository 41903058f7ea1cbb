#include "cutpoint/judge/bounds.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cutpoint/base/text.hpp"
#include "cutpoint/judge/script_walk.hpp"

namespace cutpoint {

namespace {

bool has_keys(const Vocabulary& vocabulary) {
  return std::any_of(vocabulary.begin(), vocabulary.end(), [](const OperationType& type) {
    return std::any_of(type.parameters.begin(), type.parameters.end(),
                       [](const Parameter& parameter) { return parameter.is_key; });
  });
}

/// Such as ", size 1/20", for each number of which exhaustive search tries only some values.
std::string describe_values(const Spec& spec) {
  const Vocabulary& vocabulary = spec.rig.target->vocabulary();
  std::string text;
  for (std::uint32_t type = 0; type < vocabulary.size(); ++type) {
    for (const Parameter& parameter : vocabulary[type].parameters) {
      if (!spec.search.generates(type) || parameter.is_key || !parameter.labels.empty()) {
        continue;
      }
      const std::string values =
          spec.search.mode == SearchMode::random
              ? fmt::format(", {} {} to {}", parameter.name, parameter.min, parameter.max)
              : fmt::format(", {} {}", parameter.name,
                            fmt::join(values_tried(parameter, spec.search), "/"));
      text += text.find(values) == std::string::npos ? values : "";
    }
  }
  return text;
}

std::string describe_scripts(const Spec& spec, const Tally& tally) {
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
    text += describe_values(spec);
    if (tally.longest_script > search.max_ops) {
      text +=
          fmt::format(", and grown ones of up to {}", counted(tally.longest_script, "operation"));
    }
    for (std::size_t i = 0; i < search.ops.size(); ++i) {
      text += (i == 0 ? ", only " : "/") + spec.rig.target->vocabulary()[search.ops[i]].name;
    }
    text += spec.rig.target->narrows_scripts() ? ", as narrowed by the model" : "";
    text += search.mode == SearchMode::random && spec.rig.target->generates_calls()
                ? ", with the operations and keys of the model's own generator"
                : "";
  }
  return spec.setup.empty() ? text : fmt::format("{}, after {} of setup", text, spec.setup.size());
}

std::string describe_errors(const Spec& spec) {
  const Faults& faults = spec.faults;
  if (spec.rig.property != Property::corruption) {
    return counted(faults.errors, "changed field");
  }
  const char* sector = spec.rig.storage.type == StorageType::flash ? "block" : "sector";
  std::string kinds = faults.flipped_bits == 8 ? ", a flipped bit"
                      : faults.flipped_bits > 0
                          ? fmt::format(", a flip of {} of each byte's 8 bits", faults.flipped_bits)
                          : "";
  kinds += faults.zeroed_sectors ? fmt::format(", a zeroed {}", sector) : "";
  kinds += faults.garbled_sectors ? fmt::format(", a garbled {}", sector) : "";
  return fmt::format("{} ({})", counted(faults.errors, "error"), kinds.substr(2));
}

std::string describe_faults(const Spec& spec, const Tally& tally) {
  const Faults& faults = spec.faults;
  const bool sampled = spec.search.mode == SearchMode::random || tally.sampled_cuts > 0;
  const char* how = sampled ? "a sample" : "every choice";
  if (faults.errors > 0) {
    return fmt::format(
        "{} of {}up to {}", how,
        faults.crashes == 0
            ? ""
            : fmt::format("a cut{}{} and then ", faults.reorder ? ", reordered," : "",
                          faults.tear ? (faults.reorder ? " torn," : ", torn,") : ""),
        describe_errors(spec));
  }
  std::string text;
  if (faults.crashes > 0) {
    text = fmt::format("{}{}{}{}{}{}", counted(faults.crashes, "cut"),
                       faults.reorder ? ", reordered" : "", faults.tear ? ", torn" : "",
                       faults.garbage ? ", with garbage" : "", faults.kills ? ", or kills" : "",
                       tally.exercised.has(Exercise::in_format) ? ", in format too" : "");
  }
  if (faults.io_errors > 0) {
    text += (text.empty() ? "" : ", and ") + counted(faults.io_errors, "failed call");
  }
  return text.empty()
             ? "no faults"
             : fmt::format("{} of up to {}{}", how, text, faults.restart ? ", then a restart" : "");
}

}  // namespace

std::string describe_bounds(const Spec& spec, const Tally& tally) {
  const Geometry& storage = spec.rig.storage;
  return fmt::format(
      "{} storage{}; {}; {}{}", name_of(storage.type),
      storage.profile == Profile::posix ? "" : fmt::format(" as {}", name_of(storage.profile)),
      describe_scripts(spec, tally), describe_faults(spec, tally),
      tally.sampled_cuts > 0 && tally.bound > 0
          ? fmt::format(", with every state that loses, or keeps, up to {}",
                        counted(tally.bound, "piece"))
          : "");
}

std::vector<std::string> notes_on_bounds(const Spec& spec, const Tally& tally) {
  std::vector<std::string> notes;
  if (tally.sampled_cuts > 0) {
    notes.push_back(fmt::format(
        "not exhaustive: {} had more than {} pending writes or pieces, which were sampled",
        counted(tally.sampled_cuts, "cut"), spec.faults.max_pending));
  }
  if (spec.faults.crashes > 0 && tally.reached.contains(kWroteWhileRead)) {
    notes.emplace_back(
        "`contents` or `check` wrote to the device after an operation, and no cut falls among "
        "those "
        "writes");
  }
  return notes;
}

std::string vacuity(const Spec& spec, const Tally& tally) {
  if (spec.faults.crashes > 0 && tally.part_way == 0) {
    return spec.rig.target->traits().runs_programs
               ? "no step changed the directory; commands run in a scratch copy of it, so name its "
                 "files by relative paths"
               : "no update was cut part-way: no operation of any script wrote to the device";
  }
  if (spec.faults.crashes == 0 && spec.faults.io_errors > 0 &&
      !tally.exercised.has(Exercise::io_errors)) {
    return "no call failed: no operation of any script made a call that can";
  }
  if (spec.rig.property == Property::corruption &&
      std::all_of(tally.damage.files.begin(), tally.damage.files.end(),
                  [](const auto& file) { return file.second.layers.empty(); }) &&
      (spec.search.mode == SearchMode::exhaustive || tally.states == 0)) {
    return "nothing was damaged: the subject read no stored byte when it started";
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

}  // namespace cutpoint
