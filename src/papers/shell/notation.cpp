#include "papers/shell/notation.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <iomanip>
#include <sstream>

#include "cutpoint/api/errors.hpp"

namespace cutpoint::shell {
namespace {

std::size_t position_of(std::string_view what, std::string_view text,
                        std::span<const std::string_view> names) {
  const auto found = std::find(names.begin(), names.end(), text);
  if (found == names.end()) {
    throw InputError(fmt::format("unknown {} \"{:.60}\"; {}", what, text, suggest(text, names)));
  }
  return static_cast<std::size_t>(found - names.begin());
}

template <class Items, class Name>
std::size_t find_named(std::string_view what, std::string_view text, const Items& items,
                       Name name) {
  std::vector<std::string_view> names;
  names.reserve(items.size());
  for (const auto& item : items) {
    names.push_back(std::invoke(name, item));
  }
  return position_of(what, text, names);
}

bool is_number(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::int64_t parse_argument(const Parameter& parameter, std::string_view text) {
  if (parameter.labels.empty()) {
    return parse_number(parameter.name, text, {parameter.min, parameter.max});
  }
  return static_cast<std::int64_t>(
      find_named(parameter.name, text, parameter.labels, std::identity{}));
}

std::string command_for(const Layout& layout, const FieldDamage& change) {
  const std::optional<WordPlace> place = locate(layout, change.offset);
  if (!place || change.offset % kWordSize != 0) {
    return fmt::format("set offset {} {}", change.offset, change.value);
  }
  const std::string file = place->file == layout.data() ? "" : place->file->record_name + ":";
  const bool named = place->word < place->file->fields.size();
  return fmt::format("set {}{} {} {}", file, place->record,
                     named ? place->field_name() : std::to_string(place->word),
                     place->describe_value(change.value));
}

std::string command_for(const Crash& crash) {
  std::string line =
      crash.moment.cut == kAfterReturn ? "crash" : fmt::format("crash {}", crash.moment.cut);
  line += crash.losses.empty() ? "" : " lose";
  for (const Loss& loss : crash.losses) {
    line += fmt::format(" {}", loss.write);
    line += loss.piece == kWholeWrite ? "" : fmt::format(":{}", loss.piece);
  }
  return line;
}

}  // namespace

std::vector<std::string> split_words(const std::string& line) {
  std::vector<std::string> words;
  std::istringstream stream(line);
  for (std::string word; !(stream >> std::ws).eof(); words.push_back(word)) {
    if (!(stream >> std::quoted(word))) {
      throw InputError("a quote is not closed");
    }
  }
  return words;
}

std::int64_t parse_number(std::string_view what, std::string_view text, Range range) {
  const bool hex = text.starts_with("0x");
  const char* end = text.data() + text.size();
  std::int64_t number = 0;
  const auto result = std::from_chars(text.data() + (hex ? 2 : 0), end, number, hex ? 16 : 10);
  if (result.ec != std::errc{} || result.ptr != end || number < range.min || number > range.max) {
    throw InputError(fmt::format("{}: expected a whole number from {} to {}, found \"{:.60}\"",
                                 what, range.min, range.max, text));
  }
  return number;
}

std::size_t parse_choice(std::string_view text, std::initializer_list<std::string_view> names) {
  return position_of("word", text, names);
}

Call parse_call(const Vocabulary& vocabulary, std::uint32_t type, Words arguments) {
  const std::vector<Parameter>& parameters = vocabulary[type].parameters;
  if (arguments.size() > parameters.size()) {
    throw InputError(
        fmt::format("too many arguments: `{}` takes {}", vocabulary[type].name, parameters.size()));
  }
  std::vector<std::optional<std::int64_t>> given(parameters.size());
  for (std::size_t position = 0; position < arguments.size(); ++position) {
    std::string_view text = arguments[position];
    std::size_t index = position;
    if (const std::size_t sign = text.find('='); sign != std::string_view::npos) {
      index = find_named("argument", text.substr(0, sign), parameters, &Parameter::name);
      text.remove_prefix(sign + 1);
    }
    if (given[index]) {
      throw InputError(parameters[index].name + " is given twice");
    }
    given[index] = parse_argument(parameters[index], text);
  }
  Call call{type};
  for (std::size_t index = 0; index < parameters.size(); ++index) {
    const Parameter& parameter = parameters[index];
    if (!given[index] && parameter.is_key) {
      throw InputError(fmt::format("`{}` needs its {}", vocabulary[type].name, parameter.name));
    }
    call.arguments[index] = given[index].value_or(parameter.default_value());
  }
  return call;
}

WordPlace parse_record(const Layout& layout, std::string_view text) {
  if (layout.empty()) {
    throw InputError("this subject has no record file");
  }
  const RecordLayout* file = layout.data();
  if (const std::size_t colon = text.find(':'); colon != std::string_view::npos) {
    file += find_named("file", text.substr(0, colon), layout, &RecordLayout::record_name);
    text.remove_prefix(colon + 1);
  }
  return {file, static_cast<RecordId>(
                    parse_number("record", text, {0, std::int64_t{file->shape.records} - 1}))};
}

std::uint64_t parse_word(const TestConfig& config, Words words) {
  const auto last_word = static_cast<std::int64_t>(config.storage.size - kWordSize);
  if (words.size() == 2 && words[0] == "offset" && config.storage.type != StorageType::disk) {
    return static_cast<std::uint64_t>(parse_number("offset", words[1], {0, last_word}));
  }
  const WordPlace place = parse_record(config.target->traits().layout, words[0]);
  std::string field;
  for (const std::string& word : words.subspan(1)) {
    field += (field.empty() ? "" : " ") + word;
  }
  const auto word = static_cast<std::uint32_t>(
      is_number(field)
          ? static_cast<std::size_t>(parse_number("word", field, {0, place.file->shape.words - 1}))
          : find_named("field", field, place.file->fields, &FieldLayout::name));
  const std::uint64_t offset = place.file->shape.offset_of(place.record, word);
  if (offset + kWordSize > config.storage.size) {
    throw InputError(place.record_name() + " lies past the end of the device");
  }
  return offset;
}

Loss parse_loss(std::string_view text) {
  const std::size_t colon = text.find(':');
  Loss loss{parse_number("write", text.substr(0, colon), {-INT32_MAX, INT32_MAX})};
  if (colon != std::string_view::npos) {
    loss.piece =
        static_cast<std::uint32_t>(parse_number("piece", text.substr(colon + 1), {0, INT32_MAX}));
  }
  return loss;
}

std::string type_of(const TestConfig& config) {
  const std::vector<std::string_view> names = subject_names();
  return std::string(names[Settings(config.subject, "subject").index("type", names, 0)]);
}

std::vector<std::string> commands_for(const Case& the_case) {
  const Scenario& scenario = the_case.scenario;
  const SubjectFactory& target = *the_case.rig.target;
  // A general command is written with a dot where an operation has its name.
  const auto general = [&](const std::string& line) {
    const auto hides = [&](const OperationType& type) { return type.name == split_words(line)[0]; };
    return std::any_of(target.vocabulary().begin(), target.vocabulary().end(), hides) ? "." + line
                                                                                      : line;
  };
  const char* judge = the_case.rig.property == Property::detection ? "check" : "correct";
  std::vector<std::string> lines;
  auto change = scenario.damage.begin();
  auto crash = scenario.crashes.begin();
  for (std::uint32_t steps = 0; steps <= scenario.script.size(); ++steps) {
    for (; change != scenario.damage.end() && change->after_steps == steps; ++change) {
      lines.push_back(general(command_for(target.traits().layout, *change)));
    }
    if (steps < scenario.script.size()) {
      lines.push_back(describe(target.vocabulary(), scenario.script[steps]));
    }
    for (; crash != scenario.crashes.end() && crash->moment.step == steps; ++crash) {
      lines.push_back(general(command_for(*crash)));
      lines.push_back(general(judge));
    }
  }
  if (!scenario.damage.empty()) {
    lines.push_back(general(judge));
  }
  return lines;
}

}  // namespace cutpoint::shell
