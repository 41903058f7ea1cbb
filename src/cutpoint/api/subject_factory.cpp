#include "cutpoint/api/subject_factory.hpp"

#include <map>

#include "cutpoint/api/errors.hpp"

namespace cutpoint {
namespace {

std::multimap<std::string_view, SubjectLoader>& registry() {
  static std::multimap<std::string_view, SubjectLoader> factories;
  return factories;
}

void check_vocabulary(const Vocabulary& vocabulary) {
  if (vocabulary.empty()) {
    throw InputError("subject: its model has no operations");
  }
  for (const OperationType& type : vocabulary) {
    for (const Parameter& parameter : type.parameters) {
      if (!parameter.is_key && parameter.tried.empty()) {
        throw InputError("subject: parameter \"" + parameter.name +
                         "\" has no values to try; make it with Parameter::number");
      }
    }
    if (type.parameters.size() > kMaxParameters || type.weight == 0) {
      throw InputError("subject: operation \"" + type.name +
                       "\" needs a weight above 0 and at most " + std::to_string(kMaxParameters) +
                       " parameters");
    }
  }
}

}  // namespace

bool register_subject(const char* name, SubjectLoader factory) {
  registry().emplace(name, factory);
  return true;
}

std::vector<std::string_view> subject_names() {
  std::vector<std::string_view> names;
  for (const auto& entry : registry()) {
    names.push_back(entry.first);
  }
  return names;
}

std::shared_ptr<const SubjectFactory> load_subject(const Value& subject,
                                                   std::vector<SettingInfo>* listing) {
  const std::vector<std::string_view> names = subject_names();
  Settings head(subject, "subject");
  head.require("type");
  const std::string_view name = names[head.index("type", names, 0)];
  if (registry().count(name) > 1) {
    head.reject("type", "this program has two subjects named \"" + std::string(name) + "\"");
  }
  Settings settings(subject, "subject", listing);
  settings.find("type");
  std::shared_ptr<const SubjectFactory> target = registry().find(name)->second(settings);
  settings.finish();
  check_vocabulary(target->vocabulary());
  return target;
}

}  // namespace cutpoint
