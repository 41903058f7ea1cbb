#include <fmt/core.h>

#include <algorithm>

#include "cli/command.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/judge/case.hpp"

namespace cutpoint::cli {
namespace {

std::string describe_operation(const OperationType& type) {
  std::string parameters;
  for (const Parameter& parameter : type.parameters) {
    parameters += (parameters.empty() ? "" : ", ") + parameter.name;
  }
  return fmt::format("{}({})", type.name, parameters);
}

Value describe_subject(std::string_view name) {
  std::vector<SettingInfo> infos;
  const std::shared_ptr<const SubjectFactory> target =
      load_subject(Value::object().set("type", name), &infos);
  const Traits& traits = target->traits();
  Value storage = Value::list();
  storage.push(name_of(traits.storage.type));
  for (const StorageType type : traits.also_on) {
    storage.push(name_of(type));
  }
  Value settings = Value::list();
  for (const SettingInfo& info : infos) {
    settings.push(Value::object()
                      .set("key", info.key)
                      .set("values", info.values)
                      .set("default", info.fallback)
                      .set("help", info.help));
  }
  Value operations = Value::list();
  for (const OperationType& type : target->vocabulary()) {
    operations.push(describe_operation(type));
  }
  return Value::object()
      .set("type", name)
      .set("summary", traits.summary)
      .set("storage", storage)
      .set("operations", operations)
      .set("settings", settings);
}

void print_subject(const Value& subject) {
  const auto text = [](const Value& object, std::string_view key) {
    return to_text(*object.find(key));
  };
  fmt::print("{}  {}\n", text(subject, "type"), text(subject, "summary"));
  for (const char* key : {"storage", "operations"}) {
    std::string line;
    for (const Value& item : subject.find(key)->items()) {
      line += (line.empty() ? "" : ", ") + item.text();
    }
    fmt::print("  {:<16} {}\n", fmt::format("({})", key), line);
  }
  for (const Value& setting : subject.find("settings")->items()) {
    const bool has_default = setting.find("default")->type() != Value::Type::null;
    fmt::print("  {:<16} {}{}\n", text(setting, "key"), text(setting, "values"),
               has_default ? "; default " + text(setting, "default") : "");
    if (const std::string help = text(setting, "help"); !help.empty()) {
      fmt::print("  {:<16} {}\n", "", help);
    }
  }
  fmt::print("\n");
}

class List final : public Command {
 public:
  Usage usage() override {
    return {"list",
            "Show the subjects, with their operations and settings",
            "ct-tree",
            {{"SUBJECT", "Show only these", &names_}, {"--json", "Print them as JSON", &json_}}};
  }

  ExitCode run() override {
    const std::vector<std::string_view> all = subject_names();
    Value subjects = Value::list();
    for (const std::string& name :
         names_.empty() ? std::vector<std::string>(all.begin(), all.end()) : names_) {
      subjects.push(describe_subject(name));
    }
    if (json_) {
      fmt::print("{}", dump_json(Value::object().set("subjects", subjects)));
    } else {
      std::for_each(subjects.items().begin(), subjects.items().end(), print_subject);
    }
    return ExitCode::expected;
  }

 private:
  std::vector<std::string> names_;
  bool json_ = false;
};

[[maybe_unused]] const bool kListRegistered = register_command<List>();

}  // namespace
}  // namespace cutpoint::cli
