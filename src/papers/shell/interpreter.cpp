#include "papers/shell/interpreter.hpp"

#include <fmt/core.h>

#include "cutpoint/api/models/key_set.hpp"
#include "cutpoint/api/typed_reference_model.hpp"

namespace cutpoint::shell {
namespace {

bool fits(const std::string& usage, std::size_t count) {
  std::size_t needed = 0;
  bool optional = false;
  const std::vector<std::string> words = split_words(usage);
  for (const std::string& word : words) {
    optional = optional || word.starts_with('[');
    needed += optional ? 0 : 1;
  }
  return count >= needed && (count <= words.size() || usage.find("...") != std::string::npos);
}

std::string describe_key_reply(KeySetModel::Kind kind, bool reply) {
  switch (kind) {
    case KeySetModel::Kind::insert:
      return reply ? "inserted" : "already there";
    case KeySetModel::Kind::erase:
      return reply ? "deleted" : "not found";
    default:
      return reply ? "found" : "not found";
  }
}

std::string usage_of(const OperationType& type) {
  std::string usage;
  for (const Parameter& parameter : type.parameters) {
    std::string name = parameter.name;
    std::transform(name.begin(), name.end(), name.begin(),
                   [](unsigned char letter) { return std::toupper(letter); });
    usage += (usage.empty() ? "" : " ") + (parameter.is_key ? name : "[" + name + "]");
  }
  return usage;
}

}  // namespace

Interpreter::Interpreter(const TestConfig& config, std::vector<std::string> steps)
    : type_(type_of(config)),
      session_(config),
      selection_(config, session_.simulator().device()),
      steps_(std::move(steps)) {}

void Interpreter::execute(const std::string& line) {
  const std::size_t start = line.find_first_not_of(" \t\r\n\v\f");
  if (start == std::string::npos || line[start] == '#') {
    return;
  }
  const std::vector<std::string> words = split_words(line);
  const std::vector<Verb> all = verbs();
  std::vector<std::string_view> names;
  for (const Verb& verb : all) {
    if (verb.name == words[0]) {
      if (!fits(verb.arguments, words.size() - 1)) {
        throw InputError(fmt::format("usage: {}{}{}", verb.name, verb.arguments.empty() ? "" : " ",
                                     verb.arguments));
      }
      verb.run(std::span(words).subspan(1));
      return;
    }
    names.push_back(verb.name);
  }
  throw InputError(
      fmt::format("unknown command \"{:.60}\"; {}", words[0], suggest(words[0], names)));
}

std::vector<Interpreter::Verb> Interpreter::verbs() {
  std::vector<Verb> all;
  add_own_verbs(all);
  const std::size_t own = all.size();
  add_general_verbs(all);
  // A general command whose name the subject has taken stays within reach.
  for (Verb& general : std::span(all).subspan(own)) {
    const auto same = [&](const Verb& verb) { return verb.name == general.name; };
    if (std::any_of(all.data(), all.data() + own, same)) {
      general.name = "." + general.name;
    }
  }
  return all;
}

void Interpreter::add_own_verbs(std::vector<Verb>& verbs) {
  const Vocabulary& vocabulary = target().vocabulary();
  for (std::uint32_t type = 0; type < vocabulary.size(); ++type) {
    verbs.push_back({vocabulary[type].name, usage_of(vocabulary[type]),
                     "an operation of the subject",
                     [this, type](Words words) { operate(type, words); }});
  }
  for (const ShellCommand& command : shell_commands()) {
    if (command.subject_type == type_) {
      verbs.push_back({command.name, command.arguments, command.help,
                       [this, &command](Words words) { run_own(command, words); }});
    }
  }
  if (const structure::Part* instance = selection_.instance()) {
    for (const structure::ShellReport& report : instance->structure->reports()) {
      verbs.push_back({report.name, "", report.help, [this, instance, report](Words /*words*/) {
                         show([&] { return report.run(instance->place); });
                       }});
    }
  }
}

void Interpreter::operate(std::uint32_t type, Words arguments) {
  const Call call = parse_call(target().vocabulary(), type, arguments);
  const structure::Part* part = selection_.part();
  if (part == nullptr || target().vocabulary()[type].name != "search") {
    apply(call);
    return;
  }
  show([&] {
    const RecordId node = part->structure->find(part->place, static_cast<Key>(call.arguments[0]));
    return node == kNullRecord ? "not found" : fmt::format("found in node {}", node);
  });
}

void Interpreter::apply(const Call& call) {
  const Attempt attempt = session_.apply(call);
  print_io();
  const auto* keys =
      dynamic_cast<const detail::TypedReferenceModel<KeySetModel>*>(&session_.specimen().model());
  if (!attempt.done()) {
    report(attempt);
  } else if (keys != nullptr) {
    print(describe_key_reply(keys->op().kind, keys->reply()));
  } else {
    const std::string reply = session_.specimen().model().describe_reply();
    const std::string& name = target().vocabulary()[call.type].name;
    const bool empty_handed = reply == "none";
    if (empty_handed && (name == "search" || name == "delete")) {
      print("not found");
    } else {
      print(empty_handed || reply.empty() ? "ok" : reply);
    }
  }
}

void Interpreter::run_own(const ShellCommand& command, Words arguments) {
  const auto [attempt, wrote] = session_.run_aside([&] { command.run(*this, arguments); });
  if (!attempt.done()) {
    throw InputError(attempt.message);
  }
  if (wrote) {
    print_io();
    session_.abandon_model();
    session_.forbid_saving(fmt::format("`{}` wrote what no script can", command.name));
  }
}

void Interpreter::show(const std::function<std::string()>& look) {
  std::string text;
  if (const Attempt attempt = session_.specimen().guard([&] { text = look(); }); !attempt.done()) {
    report(attempt);
    return;
  }
  for (std::size_t start = 0; start < text.size();) {
    const std::size_t end = std::min(text.find('\n', start), text.size());
    print(std::string_view(text).substr(start, end - start));
    start = end + 1;
  }
}

void Interpreter::report(const Attempt& attempt) {
  switch (attempt.end) {
    case Attempt::End::refused:
      return print("refused: " + attempt.message);
    case Attempt::End::damage:
      return print("stopped by damage: " + attempt.message);
    case Attempt::End::wrong_reply:
      return print(session_.is_modelled()
                       ? "wrong: it " + attempt.message
                       : attempt.message.substr(0, attempt.message.rfind(" where the model")));
    default:
      return print("failed: " + attempt.message);
  }
}

bool Interpreter::compare_with_model() {
  experiment::Specimen& specimen = session_.specimen();
  if (!session_.is_modelled()) {
    return false;
  }
  if (specimen.agrees()) {
    return true;
  }
  std::string allowed;
  for (std::size_t index = 0; index < specimen.model().allowed_count(); ++index) {
    allowed += (index == 0 ? "" : " or ") + specimen.model().describe_allowed(index);
  }
  const Attempt contents = specimen.show_contents();
  print(fmt::format("wrong: the model allows {}, but the contents {} {}", allowed,
                    contents.done() ? "are" : "cannot be read:", contents.message));
  return false;
}

void Interpreter::print_io() {
  if (tracing_) {
    for (const std::string& line : session_.describe_io()) {
      print("  " + line);
    }
  }
}

void Interpreter::print_record(const WordPlace& place) {
  const RecordShape& shape = place.file->shape;
  if (shape.offset_of(place.record + 1) > session_.config().storage.size) {
    throw InputError(place.record_name() + " lies past the end of the device");
  }
  // With a part selected, only its words are shown.
  const structure::Part* part =
      place.file == session_.layout().data() ? selection_.part() : nullptr;
  WordPlace word = place;
  word.word = part == nullptr ? 0 : part->place.first_word;
  const std::size_t end =
      word.word + (part == nullptr ? shape.words : part->structure->shape().fields.size());
  std::string line = place.record_name();
  for (const char* separator = ": "; word.word < end; ++word.word, separator = ", ") {
    line += fmt::format(
        "{}{} = {}", separator, word.field_name(),
        word.describe_value(session_.simulator().peek(shape.offset_of(place.record, word.word))));
  }
  print(line);
}

void Interpreter::print(std::string_view line) { fmt::print("{}\n", printable(line)); }

}  // namespace cutpoint::shell
