#include <fmt/core.h>
#include <gtest/gtest.h>

#include "cutpoint/formats/case_format.hpp"
#include "cutpoint/formats/matrix.hpp"
#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint {
namespace {

using test::error_of;
using Mistakes = std::vector<std::pair<std::string, std::string>>;

const std::string kClean = R"({
  "name": "café",
  "subject": {"type": "list", "pointers": [1, -2]},
  "property": "crash-recovery",
  "search": {"max_ops": 4}
})";

std::string replaced(std::string text, const std::string& old, const std::string& with) {
  for (std::size_t at = 0; (at = text.find(old, at)) != std::string::npos; at += with.size()) {
    text.replace(at, old.size(), with);
  }
  return text;
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  for (std::size_t i = 0; i < times; ++i) {
    all += text;
  }
  return all;
}

/// kClean in units of `width` bytes. Its one accented letter is U+00E9.
std::string widened(std::size_t width, bool big_endian, bool marked) {
  std::string bytes;
  const auto add = [&](unsigned code) {
    for (std::size_t i = 0; i < width; ++i) {
      bytes += static_cast<char>(code >> (8 * (big_endian ? width - 1 - i : i)));
    }
  };
  if (marked) {
    add(0xFEFF);
  }
  for (const char letter : replaced(kClean, "é", "\xE9")) {
    add(static_cast<unsigned char>(letter));
  }
  return bytes;
}

std::string spec_with(const std::string& keys) {
  return R"({"subject": {"type": "list"}, "property": "crash-recovery", )" + keys + "}";
}

std::string reproducer_with(const std::string& keys) {
  return spec_with(R"("script": [{"op": "insert", "key": 0, )" + keys + "}]");
}

template <class Read>
void expect_errors(const Mistakes& mistakes, Read read) {
  for (const auto& mistake : mistakes) {
    const std::string error = error_of([&] { read(mistake.first); });
    EXPECT_NE(error.find(mistake.second), std::string::npos)
        << mistake.first.substr(0, 200) << "\ngave:   " << error << "\nwanted: " << mistake.second;
  }
}

TEST(Input, JsonAsPeopleSaveItEqualsTheCleanFile) {
  std::vector<std::string> forms{"\xEF\xBB\xBF" + kClean,
                                 replaced(kClean, "\n", "\r\n"),
                                 replaced(kClean, "\n", " // a \"note\", and more\r"),
                                 "/* a\n note */" + kClean + "// the end",
                                 replaced(kClean, "4", "4.0"),
                                 replaced(kClean, "-2", "-0.2e1"),
                                 replaced(kClean, "é", "\\u00e9")};
  for (const std::size_t width : {2U, 4U}) {
    for (const bool big_endian : {false, true}) {
      forms.push_back(widened(width, big_endian, true));
      forms.push_back(widened(width, big_endian, false));
    }
  }
  for (const std::string& form : forms) {
    EXPECT_EQ(dump_json(parse_json(form)), dump_json(parse_json(kClean)));
  }
}

TEST(Input, AnyLetterCaseGivesTheSameSpecAndTheSameReproducer) {
  const std::string clean = R"({"property": "crash-recovery", "expect": "fails",
      "signature": "crash-recovery/unrecoverable",
      "subject": {"type": "hash", "chain": {"type": "list", "pointers": [1, -2]}},
      "search": {"mode": "exhaustive", "ops": ["delete", "insert"]}, "setup": [{"op": "insert", "key": 1}],
      "matrix": {"storage": ["main"], "subject.chain.write_order": ["naive"]}})";
  std::string loud = clean;
  for (const auto& word : Mistakes{{"crash-recovery", "Crash-Recovery"},
                                   {"fails", "FAILS"},
                                   {"hash", "Hash"},
                                   {"list", "LIST"},
                                   {"exhaustive", "Exhaustive"},
                                   {"insert", "INSERT"},
                                   {"main", "Main"},
                                   {"naive", "NAIVE"},
                                   {"unrecoverable", "UNRECOVERABLE"}}) {
    loud = replaced(loud, word.first, word.second);
  }
  EXPECT_EQ(dump_json(test::spec_from(loud).source), dump_json(test::spec_from(clean).source));
  const std::string saved = dump_json(write_reproducer(reproducer_of(test::check_json(clean))));
  EXPECT_EQ(dump_json(write_reproducer(reproducer_of(test::check_json(loud)))), saved);
  EXPECT_NE(saved.find(R"("expect": "fails")"), std::string::npos);
  const std::string shouted =
      replaced(replaced(saved, "\"list", "\"LIST"), "unrecoverable", "Unrecoverable");
  EXPECT_EQ(dump_json(write_reproducer(test::reproducer_from(shouted))), saved);
}

TEST(Input, TheOrderOfASubjectsKeysDoesNotChangeItsReproducer) {
  const auto saved = [](const std::string& subject) {
    return dump_json(write_reproducer(test::reproducer_from(
        R"({"property": "model", "script": [], "subject": )" + subject + "}")));
  };
  EXPECT_EQ(
      saved(R"({"chain": {"pointers": [1, -2], "type": "list"}, "buckets": 3, "type": "hash"})"),
      saved(R"({"type": "hash", "buckets": 3, "chain": {"type": "list", "pointers": [1, -2]}})"));
}

TEST(Input, FreeTextKeepsItsCase) {
  const Spec spec =
      test::spec_from(spec_with(R"("name": "MAIN", "storage": "MAIN", "expect": "fails",
                                                  "signature": "crash-recovery/My-Own-Kind")"));
  EXPECT_EQ(spec.name, "MAIN");
  EXPECT_EQ(spec.expect.signature, "crash-recovery/My-Own-Kind");
}

TEST(Input, MalformedJsonNamesTheLine) {
  expect_errors(
      {{"", "the file is empty"},
       {"{\n\"a\": 1,\n}", "line 2, column 7: trailing comma"},
       {"[\"a\",\n]", "line 1, column 5: trailing comma"},
       {"[true , // \"a\", b\n /* , */ ]", "line 1, column 7: trailing comma"},
       {"{\"a\": 1\n\"b\": 2}", "line 2"},
       {"{\n'a': 1}", "line 2, column 1"},
       {"{\"a\": [1\n", "line 2"},
       {"{}\n{}", "line 2"},
       {"{\"a\": NaN}", "line 1"},
       {"[1e999]", "line 1"},
       {"{\"a\": {\"b\": 1,\n\"b\": 1}}", "a.b: duplicate key: it is given again on line 2"},
       {"{\n\"a\": \"caf\xE9\"}", "line 2: this is not valid UTF-8"},
       {std::string("{\"abc\":\n1}\0 junk", 16), "line 2: this is not valid"},
       {widened(2, false, true) + "x", "not valid UTF-16LE"}},
      [](const std::string& text) { parse_json(text); });
  EXPECT_EQ(error_of([] { parse_json("{\"a\": /* , */ }"); }).find("comma"), std::string::npos);
}

TEST(Input, AWrongSpecNamesTheKeyAndTheCause) {
  expect_errors(
      {{"[]", "top level: expected an object"},
       {R"({"subject": {"type": "list"}})", "property: this key is required"},
       {R"({"property": "model"})", "subject: this key is required"},
       {R"({"subject": {"type": "list"}, "propety": "model"})",
        R"(propety: unknown key; did you mean "property"?)"},
       {R"({"subject": {"type": "lsit"}, "property": "model"})",
        R"(subject.type: unknown value "lsit"; did you mean "list"?)"},
       {R"({"subject": {"type": "list", "pointer": [1]}, "property": "model"})",
        R"(subject.pointer: unknown key; did you mean "pointers"?)"},
       {R"({"subject": {"type": "list"}, "property": "model", "faults": {"tear": true}})",
        "injects no crashes"},
       {spec_with(R"("search": {"maxops": 4})"),
        R"(search.maxops: unknown key; did you mean "max_ops"?)"},
       {spec_with(R"("search": {"max_ops": "4"})"),
        R"(search.max_ops: expected a whole number, found "4")"},
       {spec_with(R"("search": {"max_ops": 4.5})"), "expected a whole number, found 4.5"},
       {spec_with(R"("search": {"keys": -1})"), "search.keys: -1 is outside the limits"},
       {spec_with(R"("search": {"keys": 18446744073709551615})"), "outside the limits"},
       {spec_with(R"("search": {"ops": ["insert", "delet"]})"),
        R"(search.ops[1]: unknown value "delet")"},
       {spec_with(R"("search": null)"), "search: expected an object, found null"},
       {spec_with(R"("faults": {"reorder": 1})"), "faults.reorder: expected true or false"},
       {spec_with(R"("faults": {"crashes": 0})"), "nothing would be checked"},
       {spec_with(R"("faults": {"errors": 1})"), "faults.errors"},
       {spec_with(R"("storage": "flash")"), "storage: this subject needs main or external storage"},
       {spec_with(R"("setup": [{"op": "insert"}])"), "setup[0].key: this key is required"},
       {spec_with(R"("script": {})"), "script: expected a list"},
       {spec_with(R"("signature": "crash-recovery/hang")"), "signature: it goes with"},
       {spec_with(R"("format": 2, "novelty": 1)"), "format: 2 is newer than this program"},
       {spec_with(R"("format": "1")"), "format: expected a whole number"},
       {spec_with(R"("matrix": {"keys": []})"), "matrix.keys: expected a list of one or more"},
       {spec_with(R"("matrix": {"keys": [1], "search.keys": [2]})"), "search.keys is given twice"},
       {spec_with(R"("matrix": {"property.x": [1]})"), "is not an object"},
       {spec_with(R"("matrix": {"keys": [1, 0]})"), "(with matrix values keys=0)"}},
      test::spec_from);
}

TEST(Input, AWrongReproducerNamesTheKeyAndTheCause) {
  const std::string damage = R"("damage": [{"offset": 8, "value": 1}])";
  expect_errors(
      {{spec_with(R"("name": "a spec")"), "if the file is a spec, use `check`"},
       {reproducer_with(R"("crashes": [{"cut": 99}])"), "script[0]: there is no cut 99"},
       {reproducer_with(R"("crashes": [{"cut": 1}, {"cut": 99}])"),
        "no cut 99: the recovery makes"},
       {reproducer_with(R"("crashes": [{"cut": "retrun"}])"),
        R"(cut: expected a number of writes, or "return")"},
       {reproducer_with(R"("crashes": [{"cut": 1}, {"cut": "return"}])"),
        "script[0].crashes[1].cut"},
       {reproducer_with(R"("crashes": [{}])"), "script[0].crashes[0].cut: this key is required"},
       {reproducer_with(R"("crashes": [{"cut": 2, "lost": [3]}])"),
        "lost[0]: 3 is outside the limits"},
       {reproducer_with(R"("crash": [{"cut": 1}])"), R"(did you mean "crashes"?)"},
       {reproducer_with(damage), "takes no damage"},
       {reproducer_with(R"("crashes": [{"cut": 1}], )" + damage), "crashes or damage, not both"},
       {reproducer_with(R"("damage": [{"offset": 99999999999, "value": 1}])"),
        "offset: 99999999999 is outside"}},
      [](const std::string& text) { replay(test::reproducer_from(text)); });
}

TEST(Input, EachLimitAdmitsItsOwnValueAndRefusesTheNext) {
  const auto at_limit = [](std::size_t limit, const std::string& error, const auto& read) {
    EXPECT_EQ(error_of([&] { read(limit); }), "") << error;
    EXPECT_NE(error_of([&] { read(limit + 1); }).find(error), std::string::npos) << error;
  };
  at_limit(64, "limit of 64 levels",
           [](std::size_t n) { parse_json(repeated("[", n) + repeated("]", n)); });
  at_limit(1'000'000, "limit of 1000000 values",
           [](std::size_t n) { parse_json("[" + repeated("0,", n - 2) + "0]"); });
  at_limit((1 << 20) - 2, "limit of 1 MiB",
           [](std::size_t n) { parse_json('"' + std::string(n, 'x') + '"'); });
  at_limit(1000, "limit of 1000 keys", [](std::size_t n) {
    std::string text = "{\"last\": 0";
    while (--n > 0) {
      text += fmt::format(",\"{}\": 0", n);
    }
    parse_json(text + "}");
  });
  at_limit(200'000, "limit of 200,000 operations", [](std::size_t n) {
    const Value file =
        Value::object().set("script", Value::list_of(std::vector<Value>(n, Value::object())));
    Settings settings(file, "");
    read_steps(settings, "script", [](Settings&) {});
  });
  at_limit(64, "limit of 4096 combinations", [](std::size_t n) {
    expand_matrix(parse_json(fmt::format(R"({{"matrix": {{"a": [{}0], "b": [{}0]}}}})",
                                         repeated("0,", 63), repeated("0,", n - 1))));
  });
  at_limit(std::size_t{16} << 30U, "storage.size", [](std::size_t n) {
    test::spec_from(spec_with(fmt::format(R"("storage": {{"size": {}}})", n)));
  });
  at_limit(16, "limit of 16 crashes", [](std::size_t n) {
    test::reproducer_from(
        reproducer_with(R"("crashes": [)" + repeated(R"({"cut": 1},)", n - 1) + R"({"cut": 1}])"));
  });
  const test::Scratch scratch;
  scratch.write("big", "");
  at_limit(32 << 20, "limit of 32 MiB", [&](std::size_t n) {
    std::filesystem::resize_file(scratch.path("big"), n);
    read_file(scratch.path("big"));
  });
}

TEST(Input, TheMatrixGivesEachCombinationInOrder) {
  std::vector<std::string> found;
  for (const Spec& spec : read_specs(parse_json(spec_with(R"("search": {"keys": 7}, "matrix":
           {"pointers": [[1], [1, -1]], "search": {"max_ops": [2, 5]}, "reorder": [true]})")),
                                     "m")) {
    found.push_back(fmt::format("{} {} {} {} {}", spec.name,
                                to_text(*spec.rig.subject.find("pointers")), spec.search.max_ops,
                                spec.search.keys, spec.faults.reorder));
  }
  EXPECT_EQ(found, (std::vector<std::string>{
                       "m [pointers=[1] max_ops=2 reorder=true] [1] 2 7 true",
                       "m [pointers=[1] max_ops=5 reorder=true] [1] 5 7 true",
                       "m [pointers=[1,-1] max_ops=2 reorder=true] [1,-1] 2 7 true",
                       "m [pointers=[1,-1] max_ops=5 reorder=true] [1,-1] 5 7 true"}));
}

TEST(Input, OneBadFileDoesNotHideTheRest) {
  const test::Scratch scratch;
  scratch.write("my spécs/a bad.json", "{,}");
  scratch.write("my spécs/b é.JSON", spec_with(R"("search": {"max_ops": 1})"));
  scratch.write("empty/notes.txt", "");
  const test::Outcome outcome =
      scratch.cutpoint("check empty missing.json 'my spécs' --json --jobs 1");
  EXPECT_EQ(outcome.code, 2);
  EXPECT_EQ(outcome.first("name"), Value("b é"));
  EXPECT_EQ(outcome.first("verdict"), Value("holds"));
  EXPECT_EQ(outcome.json().find("errors")->items().size(), 3U);
  for (const char* part : {"empty: the folder holds no specs", "missing.json: cannot read it",
                           "my spécs/a bad.json: line 1, column 2"}) {
    EXPECT_NE(outcome.err.find(part), std::string::npos) << outcome.err;
  }
}

}  // namespace
}  // namespace cutpoint
