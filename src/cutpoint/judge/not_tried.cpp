#include "cutpoint/judge/not_tried.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace cutpoint {
namespace {

bool is_on(Exercise exercise, const Faults& faults) {
  switch (exercise) {
    case Exercise::reorder:
      return faults.reorder;
    case Exercise::tear:
      return faults.tear;
    case Exercise::kills:
      return faults.kills;
    case Exercise::in_format:
      return faults.in_format;
    case Exercise::restart:
      return faults.restart;
    case Exercise::garbage:
      return faults.garbage;
    case Exercise::io_errors:
      return faults.io_errors > 0;
    case Exercise::erase:
      break;
  }
  return false;
}

/// Phrases such as "tear, kills (why)", one for each reason.
class Omissions {
 public:
  void add(std::string_view name, std::string_view reason) {
    auto found = std::ranges::find(groups_, reason, &Group::reason);
    if (found == groups_.end()) {
      found = groups_.insert(found, {std::string(reason)});
    }
    found->names.emplace_back(name);
  }

  std::string summary() const {
    std::string text;
    for (const Group& group : groups_) {
      text += fmt::format("{}{} ({})", text.empty() ? "" : "; ", fmt::join(group.names, ", "),
                          group.reason);
    }
    return text;
  }

 private:
  struct Group {
    std::string reason;
    std::vector<std::string> names{};
  };
  std::vector<Group> groups_;
};

std::string_view why_idle(Exercise fault, const Spec& spec) {
  if (fault == Exercise::tear) {
    return "nothing to strike: no write spanned two pieces, so try larger values";
  }
  if (fault == Exercise::kills && (spec.faults.crashes < 2 || !spec.faults.reorder)) {
    return "they need `reorder` and 2 crashes";
  }
  if (fault == Exercise::in_format && spec.rig.target->traits().runs_programs) {
    return "a program's setup is never cut, so make it a step";
  }
  if (fault == Exercise::in_format && !spec.setup.empty()) {
    return "no cut falls before the end of `setup`";
  }
  return "nothing to strike";
}

std::string_view how_to_try(Exercise fault, const Spec& spec) {
  if (spec.rig.property != Property::crash_recovery) {
    return "set to true in `faults`";
  }
  const bool of_power_loss = is_on(fault, faults_in(Preset::power_loss));
  if (spec.rig.target->traits().runs_programs) {
    return of_power_loss ? "--faults power-loss" : "--faults all";
  }
  return of_power_loss ? R"("faults": "power-loss")" : R"("faults": "all")";
}

}  // namespace

std::vector<Exercise> list_not_tried(const Spec& spec, const Tally& tally) {
  std::vector<Exercise> faults;
  for (const Exercise fault : values_of<Exercise>()) {
    const bool applies = spec.rig.property == Property::crash_recovery
                             ? fault != Exercise::erase
                             : spec.faults.crashes > 0 && fault <= Exercise::tear;
    if (applies && !(is_on(fault, spec.faults) && tally.exercised.has(fault))) {
      faults.push_back(fault);
    }
  }
  return faults;
}

std::string describe_omissions(const Spec& spec, const Tally& tally) {
  const StorageType storage = spec.rig.storage.type;
  const bool has_calls = storage == StorageType::disk || storage == StorageType::flash;
  Omissions omissions;
  for (const Exercise fault : list_not_tried(spec, tally)) {
    if (is_on(fault, spec.faults)) {
      omissions.add(name_of(fault), why_idle(fault, spec));
    } else if (has_calls || (fault != Exercise::garbage && fault != Exercise::io_errors)) {
      omissions.add(name_of(fault), how_to_try(fault, spec));
    }
  }
  if (spec.rig.property == Property::model) {
    omissions.add("crashes", R"("property": "crash-recovery")");
  }
  const std::string_view longer = spec.script ? "not in the script" : "raise `search.max_ops`";
  if (storage == StorageType::flash && spec.faults.crashes > 0 &&
      !tally.exercised.has(Exercise::erase)) {
    omissions.add("an erase after format", longer);
  }
  const Vocabulary& vocabulary = spec.rig.target->vocabulary();
  for (std::uint32_t type = 0; type < vocabulary.size(); ++type) {
    if (!tally.operations.contains(vocabulary[type].name)) {
      omissions.add("the operation " + vocabulary[type].name,
                    spec.search.generates(type) ? longer : "add to `search.ops`");
    }
  }
  return omissions.summary();
}

}  // namespace cutpoint
