#include <fmt/core.h>

#include <filesystem>

#include "cutpoint/base/text.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/judge/runner.hpp"
#include "papers/experiment/ledger.hpp"
#include "papers/shell/interpreter.hpp"

namespace cutpoint::shell {
namespace {

constexpr std::int64_t kMaxMangles = 1000;
constexpr std::int64_t kDefaultRange = 10;

PointId parse_point(std::string_view text) {
  return static_cast<PointId>(parse_number("point", text, {1, INT64_MAX}));
}

std::string describe(PointId point) {
  return fmt::format("point {}", static_cast<std::uint64_t>(point));
}

bool holds_reproducer(const std::string& path) {
  try {
    return read_json_file(path, is_reproducer);
  } catch (const InputError&) {
    return false;
  }
}

}  // namespace

void Interpreter::add_general_verbs(std::vector<Verb>& verbs) {
  const auto add = [&](const char* name, const char* arguments, const char* text,
                       void (Interpreter::*run)(Words)) {
    verbs.push_back({name, arguments, text, std::bind_front(run, this)});
  };
  using I = Interpreter;
  add("print", "", "prints the contents", &I::print_contents);
  add("record", "RECORD", "prints a record", &I::record);
  add("dump", "", "prints every record that is not blank", &I::dump);
  add("tree", "", "prints the selected instance and those inside it", &I::tree);
  add("select", "PATH", "selects an instance, such as 0/2, .. or /", &I::select);
  add("set", "RECORD FIELD... VALUE", "changes a word", &I::set);
  add("mangle", "[COUNT] [KIND] [RANGE]", "changes random words: listed, uniform or skewed",
      &I::mangle);
  add("mangles", "", "prints the damaged words and their true values", &I::list_mangles);
  add("crash", "[CUT] [lose WRITE...]", "cuts the last operation after CUT writes", &I::crash);
  add("check", "", "runs the detector", &I::check);
  add("correct", "", "runs the corrector, which is also the recovery from a crash", &I::correct);
  add("trace", "on|writes|off", "prints the device's reads and writes", &I::trace);
  add("establish", "", "establishes a recovery point", &I::establish);
  add("restore", "POINT [keep|discard]", "goes back to a point", &I::restore);
  add("discard", "POINT", "gives a point up", &I::discard);
  add("points", "", "prints the active points", &I::list_points);
  add("step", "[COUNT|all]", "takes the opened file's next steps", &I::step);
  add("steps", "", "prints the opened file's steps", &I::list_steps);
  add("save", "FILE", "saves the session as a reproducer", &I::save);
  add("help", "", "prints this", &I::help);
  add("quit", "", "leaves the shell", &I::quit);
}

void Interpreter::help(Words /*words*/) {
  for (const Verb& verb : verbs()) {
    print(fmt::format("{:<31} {}", verb.name + " " + verb.arguments, verb.help));
  }
}

void Interpreter::select(Words words) {
  selection_.select(words[0]);
  print(selection_.describe_tree().front());
}

void Interpreter::tree(Words /*words*/) {
  for (const std::string& line : selection_.describe_tree()) {
    print(line);
  }
}

void Interpreter::print_contents(Words /*words*/) {
  if (const structure::Part* part = selection_.part()) {
    show([part] {
      std::vector<structure::KeyedNode> entries;
      part->structure->list_entries(part->place, entries);
      std::vector<Key> keys(entries.size());
      std::transform(entries.begin(), entries.end(), keys.begin(),
                     std::mem_fn(&structure::KeyedNode::key));
      std::sort(keys.begin(), keys.end());
      return cutpoint::show(keys);
    });
  } else if (const Attempt contents = session_.specimen().show_contents(); contents.done()) {
    print(contents.message);
  } else {
    report(contents);
  }
}

void Interpreter::record(Words words) { print_record(parse_record(session_.layout(), words[0])); }

void Interpreter::dump(Words /*words*/) {
  if (session_.layout().empty()) {
    throw InputError("this subject has no record file");
  }
  for (const RecordLayout& file : session_.layout()) {
    const std::uint64_t end = std::min(file.shape.end(), session_.config().storage.size);
    for (RecordId record = 0; file.shape.offset_of(record + 1) <= end; ++record) {
      Word bits = 0;
      for (std::uint32_t word = 0; word < file.shape.words; ++word) {
        bits |= session_.simulator().peek(file.shape.offset_of(record, word));
      }
      if (bits != 0) {
        print_record({&file, record});
      }
    }
  }
}

void Interpreter::set(Words words) {
  const std::uint64_t offset = parse_word(session_.config(), words.first(words.size() - 1));
  const Word value = words.back() == "null"
                         ? kNullRecord
                         : static_cast<Word>(parse_number("value", words.back(), {0, UINT32_MAX}));
  const Word before = session_.simulator().peek(offset);
  session_.change_word(offset, value);
  print(experiment::describe(session_.layout(), {offset, before, value}));
}

void Interpreter::mangle(Words words) {
  const std::int64_t count = words.empty() ? 1 : parse_number("count", words[0], {1, kMaxMangles});
  constexpr std::array kKinds{MangleKind::uniform, MangleKind::skewed, MangleKind::listed};
  const MangleKind kind =
      words.size() < 2 ? MangleKind::listed
                       : kKinds.at(parse_choice(words[1], {name_of(kKinds[0]), name_of(kKinds[1]),
                                                           name_of(kKinds[2])}));
  const std::int64_t range =
      words.size() < 3 ? kDefaultRange : parse_number("range", words[2], {1, INT32_MAX});
  const std::vector<Mangle> made =
      session_.mangle(static_cast<std::uint32_t>(count), kind, static_cast<Word>(range));
  for (const Mangle& each : made) {
    print(experiment::describe(session_.layout(), each));
  }
  if (std::ssize(made) < count) {
    print("no other word is left to mangle");
  }
}

void Interpreter::list_mangles(Words /*words*/) {
  for (const Mangle& each : session_.mangles().mangles()) {
    print(experiment::describe(session_.layout(), each));
  }
  if (session_.mangles().empty()) {
    print("no mangles");
  }
}

void Interpreter::crash(Words words) {
  std::uint32_t cut = kAfterReturn;
  if (!words.empty() && words[0] != "lose") {
    cut = static_cast<std::uint32_t>(parse_number("cut", words[0], {0, INT32_MAX}));
    words = words.subspan(1);
  }
  if (!words.empty() && (words[0] != "lose" || words.size() == 1)) {
    throw InputError("usage: crash [CUT] [lose WRITE...]");
  }
  std::vector<Loss> losses;
  for (const std::string& word : words.subspan(words.empty() ? 0 : 1)) {
    losses.push_back(parse_loss(word));
  }
  const std::uint32_t writes = session_.crash(cut, losses);
  print(cut == kAfterReturn ? "crashed after it returned"
                            : fmt::format("crashed after write {} of {}", cut, writes));
}

void Interpreter::check(Words /*words*/) {
  if (const structure::Part* part = selection_.part()) {
    show([part] {
      const Finding damage = part->structure->check(part->place);
      return damage ? "damage found: " + *damage : "no damage found";
    });
    return;
  }
  const Attempt attempt = session_.specimen().detect();
  if (attempt.done()) {
    print(target().has_detector() ? "no damage found" : "the subject has no detector");
    compare_with_model();
  } else if (attempt.end == Attempt::End::damage) {
    print("damage found: " + attempt.message);
  } else {
    report(attempt);
  }
}

void Interpreter::correct(Words /*words*/) {
  const structure::Part* part = selection_.part();
  Attempt attempt;
  if (part == nullptr) {
    attempt = session_.recover();
  } else {
    bool wrote = false;
    std::tie(attempt, wrote) =
        session_.run_aside([part] { part->structure->correct(part->place); });
    if (wrote) {
      session_.forbid_saving("a reproducer cannot correct one part alone");
    }
  }
  print_io();
  if (attempt.end == Attempt::End::damage) {
    print("uncorrectable: " + attempt.message);
  } else if (!attempt.done()) {
    report(attempt);
  } else if (part != nullptr) {
    print("corrected");
  } else {
    const Attempt left = session_.specimen().detect();
    print(left.done() ? "corrected" : "wrong: it returned, but damage remains: " + left.message);
    session_.resume(compare_with_model());
  }
}

void Interpreter::trace(Words words) {
  const std::size_t choice = parse_choice(words[0], {"off", "writes", "on"});
  tracing_ = choice > 0;
  session_.keep_reads(choice > 1);
}

void Interpreter::establish(Words /*words*/) { print(describe(session_.establish())); }

void Interpreter::restore(Words words) {
  const PointId point = parse_point(words[0]);
  const bool keep = words.size() < 2 || parse_choice(words[1], {"keep", "discard"}) == 0;
  session_.restore(point, keep ? AfterRestore::keep : AfterRestore::discard);
  print("restored " + describe(point));
}

void Interpreter::discard(Words words) {
  const PointId point = parse_point(words[0]);
  session_.points().discard(point);
  print("discarded " + describe(point));
}

void Interpreter::list_points(Words /*words*/) {
  for (const PointId point : session_.points().active()) {
    print(describe(point));
  }
  if (session_.points().active().empty()) {
    print("no points");
  }
}

void Interpreter::step(Words words) {
  std::int64_t count = 1;
  if (!words.empty()) {
    count = words[0] == "all" ? INT64_MAX : parse_number("count", words[0], {1, INT32_MAX});
  }
  if (session_.steps_taken() == steps_.size()) {
    throw InputError(steps_.empty() ? "there are no steps: start the shell on a reproducer"
                                    : "there are no more steps");
  }
  selection_.select_whole();
  for (; count > 0 && session_.steps_taken() < steps_.size(); --count) {
    const std::string& line = steps_[session_.steps_taken()];
    print("> " + line);
    execute(line);
    ++session_.steps_taken();
  }
}

void Interpreter::list_steps(Words /*words*/) {
  for (std::size_t index = 0; index < steps_.size(); ++index) {
    print((index == session_.steps_taken() ? "> " : "  ") + steps_[index]);
  }
  if (session_.steps_taken() == steps_.size()) {
    print("> (end)");
  }
}

void Interpreter::save(Words words) {
  if (std::error_code ignored;
      std::filesystem::exists(words[0], ignored) && !holds_reproducer(words[0])) {
    throw InputError(words[0] + " exists and is not a reproducer, so it is left alone");
  }
  const Case the_case = session_.as_case();
  const Reproducer reproducer =
      experiment::as_it_ends(stem_of(words[0]), the_case, run(the_case.rig, the_case.scenario));
  const Value file = write_reproducer(reproducer);
  // Read back first, so that no file is left which `replay` would refuse.
  read_reproducer(file, "");
  write_file_atomically(words[0], dump_json(file));
  const bool fails = reproducer.expect.verdict == Verdict::fails;
  print(fmt::format("saved {}: {}", words[0],
                    fails ? "fails with " + reproducer.expect.signature
                          : fmt::format("{} holds", name_of(the_case.rig.property))));
}

}  // namespace cutpoint::shell
