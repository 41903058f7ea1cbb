#include <fmt/core.h>
#include <gtest/gtest.h>

#include <numeric>
#include <set>

#include "cutpoint/api/models/key_set.hpp"
#include "cutpoint/api/subject.hpp"
#include "cutpoint/judge/runner.hpp"
#include "cutpoint/report/html/arrangement.hpp"
#include "cutpoint/report/markup.hpp"
#include "cutpoint/report/run_report.hpp"
#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint {
namespace {

const std::string kHostile = "</script><hostile a=\"1\" b='2'>]]>&../\x01\x1b\xFF";
const std::string kAsText =
    R"(&lt;/script&gt;&lt;hostile a=&quot;1&quot; b=&#39;2&#39;&gt;]]&gt;&amp;../\x01\x1b\xff)";

/// Puts hostile text wherever a subject can put text, and never recovers.
class Awkward {
 public:
  using Model = KeySetModel;

  static Traits traits() {
    return {
        .also_on = {StorageType::flash},
        .layout = {{kHostile,
                    {0, 2, 4},
                    {{kHostile + "<hostile", FieldRole::pointer}, {"<hostile", FieldRole::key}}}}};
  }

  explicit Awkward(Device& device) : device_(&device) {}
  void format() { device_->write_word(4, 1); }
  bool apply(const Model::Op& op) {
    reach("<hostile label");
    device_->write_word(0, 1);
    device_->write_word(4, 2);
    return Model::apply(keys_, op);
  }
  static void recover() { throw Unrecoverable(kHostile); }
  Model::State contents() const { return keys_; }

 private:
  Device* device_;
  Model::State keys_;
};
CUTPOINT_SUBJECT("awkward", Awkward);

using test::count_of;

/// Inserts the keys. `last` goes into the last step.
Case inserting(const std::string& head, const std::vector<int>& keys, const std::string& last) {
  std::string script;
  for (const int key : keys) {
    script += fmt::format(R"({}{{"op": "insert", "key": {})", script.empty() ? "" : "}, ", key);
  }
  return test::reproducer_from(fmt::format(R"({{{}, "script": [{}, {}}}]}})", head, script, last))
      .the_case;
}

FailureReport story_of(const Case& the_case) {
  return report_failure(the_case.rig, the_case.scenario);
}

std::string page_of(const Case& the_case) {
  return format_html({{{replay({"case", the_case}), story_of(the_case)}}});
}

const std::string kDouble = R"("subject": {"type": "list"}, "property": "crash-recovery")";
const std::string kModified =
    R"("subject": {"type": "list", "pointers": [1, -2]}, "property": "crash-recovery")";

TEST(Markup, KeepsTextAndSpellsOutWhatXmlForbids) {
  EXPECT_EQ(escape(kHostile), kAsText);
  EXPECT_EQ(escape("é€😀"), "é€😀");
  EXPECT_EQ(escape("a\nb"), "a\\x0ab");
  EXPECT_EQ(escape_lines("a\nb\r"), "a\nb\\x0d");
  // Overlong, a surrogate, a non-character, past the last code point, a C1 control, cut short.
  for (const std::string bad :
       {"\xC0\xBC", "\xED\xA0\x80", "\xEF\xBF\xBF", "\xF4\x90\x80\x80", "\xC2\x9B", "\xE2\x82"}) {
    EXPECT_EQ(count_of(escape(bad), "\\x"), bad.size());
  }
  EXPECT_EQ(escape("\xE2<b"), "\\xe2&lt;b");
}

TEST(Reports, HostileTextStaysTextEverywhere) {
  Result result =
      test::check_json(R"({"subject": {"type": "awkward"}, "property": "crash-recovery"})");
  Scenario& scenario = result.failure.value().scenario;
  scenario = {{{0, {0}}}, {{{0, false, 1}}}};
  FailureReport story = report_failure(result.rig, scenario);
  story.violation->allowed = {kHostile};
  story.violation->observed = story.violation->output = kHostile;
  result.name = result.bounds = result.reproducer_path = kHostile;
  result.expect = {Verdict::fails, kHostile};
  result.notes = {kHostile};
  result.rig.subject.set(kHostile, kHostile);
  result.tally.reached[kHostile] = result.tally.operations[kHostile] = 1;
  const RunReport report{
      {{result, story}, {{.name = kHostile, .rig = result.rig, .error = kHostile}}},
      {kHostile},
      false,
      kHostile};

  const std::string page = format_html(report);
  EXPECT_EQ(count_of(page, "</script>"), 1U);
  EXPECT_EQ(count_of(page, "<svg"), 4U);
  for (const std::string& text : {page, format_junit(report)}) {
    EXPECT_GE(count_of(text, kAsText), 10U);
    EXPECT_EQ(count_of(text, "<hostile") + count_of(text, "]]>"), 0U);
    EXPECT_EQ(text.find_first_of("\x01\x1b\xFF"), std::string::npos);
  }
}

TEST(Reports, NoNameMovesAFileOutOfItsFolder) {
  const test::Scratch scratch;
  const std::vector<std::string> names{"../../up",         scratch.path("absolute"), "..", "",
                                       R"(a\u0000/../\n)", std::string(5000, 'x')};
  for (std::size_t i = 0; i < names.size(); ++i) {
    scratch.write(fmt::format("specs/{}.json", i),
                  fmt::format(R"({{"name": "{}", {}}})", names[i], kModified));
  }
  scratch.write("specs/\xFF\n.json", "{" + kModified + "}");
  EXPECT_EQ(scratch.cutpoint("check specs --out a/b/out --jobs 1").code, 1);
  EXPECT_EQ(scratch
                .shell("find . -type f ! -path './specs/*' ! -name .out ! -name .err -printf "
                       "'%h\\n' | uniq -c | xargs")
                .out,
            "7 ./a/b/out\n");
  EXPECT_EQ(scratch.cutpoint("replay a/b/out").code, 1);
}

TEST(Reports, NothingUndecidedShowsAsAPass) {
  const test::Scratch scratch;
  scratch.write("s/bad.json", "{");
  scratch.write("s/fails.json", "{" + kModified + "}");
  scratch.write("s/holds.json", "{" + kDouble + R"(, "search": {"max_ops": 1}})");
  scratch.write("s/idle.json", "{" + kDouble + R"(, "search": {"ops": ["search"]}})");
  scratch.write("s/sturdy.json",
                "{" + kDouble + R"(, "search": {"max_ops": 1}, "expect": "fails"})");
  scratch.write("huge.json", "{" + kDouble + R"(, "search": {"max_ops": 12, "keys": 6}})");
  const auto expect_reports = [&](const std::string& command, int code, const std::string& totals,
                                  const std::string& headline) {
    EXPECT_EQ(scratch.cutpoint(command + " --html r.html --junit r.xml").code, code) << command;
    const std::string xml = scratch.read("r.xml");
    EXPECT_EQ(count_of(xml, totals), 2U) << xml;
    EXPECT_EQ(fmt::format(R"(tests="{}" failures="{}" errors="{}" skipped="{}")",
                          count_of(xml, "<testcase "), count_of(xml, "<failure "),
                          count_of(xml, "<error "), count_of(xml, "<skipped ")),
              totals);
    EXPECT_EQ(count_of(scratch.read("r.html"), "<h1>" + headline + "</h1>"), 1U) << command;
  };
  expect_reports("check s --jobs 1", 2, R"(tests="5" failures="2" errors="2" skipped="0")",
                 "2 errors, 2 unexpected results, 1 result as expected");
  const std::string one_skipped = R"(tests="1" failures="0" errors="0" skipped="1")";
  expect_reports("check huge.json --jobs 1 --time 1ms", 3, one_skipped, "1 incomplete result");
  expect_reports("check s/holds.json --jobs 1 --json --shard 0/2 >0", 0, one_skipped,
                 "1 incomplete result");
  scratch.cutpoint("check s/holds.json --jobs 1 --json --shard 1/2 >1");
  expect_reports("merge 0 1", 0, R"(tests="1" failures="0" errors="0" skipped="0")",
                 "1 result as expected");
  expect_reports("merge 0", 2, R"(tests="1" failures="0" errors="1" skipped="0")", "1 error");
  expect_reports("replay cutpoint-out/fails-*.json", 1,
                 R"(tests="1" failures="1" errors="0" skipped="0")", "1 unexpected result");
}

TEST(Reports, AReportThatCannotBeWrittenIsAnErrorAndDestroysNothing) {
  const test::Scratch scratch;
  const std::string spec = "{" + kDouble + R"(, "search": {"max_ops": 1}})";
  scratch.write("a.json", spec);
  for (const std::string flag : {"--html a.json", "--junit a.json/below"}) {
    const test::Outcome outcome = scratch.cutpoint("check a.json --json --jobs 1 " + flag);
    EXPECT_EQ(outcome.code, 2);
    EXPECT_EQ(outcome.first("verdict"), Value("holds"));
    EXPECT_EQ(scratch.read("a.json"), spec);
  }
}

TEST(FailureReport, SnapshotsAgreeWithTheWritesAtEveryCut) {
  const std::uint32_t writes = story_of(inserting(kDouble, {1, 0}, R"("crashes": [{"cut": 0}])"))
                                   .crashes.at(0)
                                   .writes_in_call;
  std::set<Snapshot> recovered;
  for (std::uint32_t cut = 0; cut <= writes; ++cut) {
    const CrashReport scene =
        story_of(inserting(kDouble, {1, 0}, fmt::format(R"("crashes": [{{"cut": {}}}])", cut)))
            .crashes.at(0);
    const FaultEffect& episode = scene.episode;
    const auto after = [](Snapshot image, std::span<const WriteNote> notes) {
      for (const WriteNote& note : notes) {
        for (const WordChange& word : note.words) {
          set_word(image, word.offset, word.after);
        }
      }
      return image;
    };
    EXPECT_EQ(episode.sequel, RecoveryOutcome::passed);
    EXPECT_EQ(after(episode.before, std::span(scene.writes).first(cut)), episode.struck);
    EXPECT_EQ(after(episode.start, scene.writes), episode.finish);
    EXPECT_EQ(after(episode.struck, episode.response), episode.after);
    recovered.insert(episode.after);
  }
  EXPECT_GE(recovered.size(), 2U);
}

/// Stores nothing, and refuses to work once it has been recovered.
template <bool kInRecovery>
struct GivesUp {
  using Model = KeySetModel;

  explicit GivesUp(Device& /*device*/) {}
  void format() { formatted = true; }
  static void recover() {
    if (kInRecovery) {
      throw Unrecoverable("operation 1 is lost");
    }
  }
  bool apply(const Model::Op& /*op*/) const {
    if (!formatted) {
      throw Unrecoverable("it is not formatted");
    }
    return false;
  }
  static Model::State contents() { return {}; }

  bool formatted = false;
};
CUTPOINT_SUBJECT("gives-up-in-recovery", GivesUp<true>);
CUTPOINT_SUBJECT("gives-up-later", GivesUp<false>);

TEST(FailureReport, RecoveryIsNotBlamedForALaterOperation) {
  for (const auto& [type, sequel] : {std::pair{"gives-up-in-recovery", RecoveryOutcome::failed},
                                     std::pair{"gives-up-later", RecoveryOutcome::passed}}) {
    const std::string file = fmt::format(
        R"({{"subject": {{"type": "{}"}}, "property": "crash-recovery", "script": [
            {{"op": "search", "key": 0, "crashes": [{{"cut": 0}}]}}, {{"op": "search", "key": 0}}]}})",
        type);
    const FailureReport story = story_of(test::reproducer_from(file).the_case);
    EXPECT_EQ(story.violation.value().kind, "unrecoverable") << type;
    EXPECT_EQ(story.crashes.at(0).episode.sequel, sequel) << type;
  }
}

TEST(FailureReport, OnlyWhatCanBeLostIsToldAsLost) {
  const auto fate = [](const std::string& loss, std::size_t write) {
    return story_of(inserting(kModified, {0}, R"("crashes": [{"cut": 4, )" + loss + "}]"))
        .crashes.at(0)
        .writes.at(write - 1)
        .fate;
  };
  EXPECT_EQ(fate(R"("lost": [3])", 3), Fate::lost);
  EXPECT_EQ(fate(R"("lost": [1])", 1), Fate::landed);  // a sync follows it
  EXPECT_EQ(fate(R"("torn": [{"write": 3, "missing": [99]}])", 3), Fate::landed);
}

TEST(FailureReport, DamageIsUndoneInThePictureWhereverItFalls) {
  Case the_case = inserting(R"("subject": {"type": "list"}, "property": "correction")", {1, 2},
                            R"("damage": [])");
  const std::uint64_t identifier = the_case.rig.target->traits().layout[0].shape.offset_of(1, 1);
  the_case.scenario.damage = {{2, 7, identifier}};
  const FaultEffect last = story_of(the_case).damage_episode;
  EXPECT_EQ(last.struck.at(identifier - kWordSize).at(1), 7U);
  EXPECT_NE(last.before, last.struck);
  EXPECT_EQ(last.before, last.after);

  the_case.scenario.damage[0].after_steps = 1;
  const FailureReport early = story_of(the_case);
  EXPECT_EQ(early.damage_episode.struck.at(identifier - kWordSize).at(1), 7U);
  EXPECT_EQ(early.damage_episode.before.at(identifier - kWordSize).at(1),
            last.before.at(identifier - kWordSize).at(1));
  EXPECT_EQ(early.violation.has_value(), run(the_case.rig, the_case.scenario).has_value());
}

TEST(Page, NamesTheWrongFieldsAndStaysSmallForALargeList) {
  const std::string crash = R"("crashes": [{"cut": 6}])";
  const std::string small = page_of(inserting(kModified, {0}, crash));
  EXPECT_EQ(count_of(small, "<li>node 1 count is 0, not 1</li>"), 2U);
  EXPECT_EQ(count_of(small, "never made"), 2U);
  EXPECT_EQ(count_of(small, "Only the records nearest"), 0U);

  std::vector<int> keys(300);
  std::iota(keys.begin(), keys.end(), 1);
  const std::string large = page_of(inserting(kModified, keys, R"("crashes": [{"cut": 7}])"));
  EXPECT_EQ(count_of(large, "count is 299, not 300"), 2U);
  EXPECT_EQ(count_of(large, "Only the records nearest"), 1U);
  EXPECT_LT(large.size(), 200'000U);
}

/// The key of each record, with its place, once these keys are in.
std::map<Word, html::Spot> spots_by_key(const std::string& subject, const std::vector<int>& keys,
                                        std::size_t key_word) {
  const Case the_case = inserting(R"("property": "crash-recovery", "subject": )" + subject, keys,
                                  R"("crashes": [{"cut": 0}])");
  const Snapshot image = story_of(the_case).crashes.at(0).episode.finish;
  std::map<Word, html::Spot> spots;
  for (const auto& entry : html::arrange(the_case.rig.target->traits().layout, image)) {
    if (const std::vector<Word>& words = image.at(entry.first);
        words.size() > std::max<std::size_t>(key_word, 1)) {
      spots[words[key_word]] = entry.second;
    }
  }
  spots.erase(0);  // the headers
  return spots;
}

TEST(Page, AListIsARowAndATreeHangsByItsChildrenAndNotItsThreads) {
  const std::vector<int> keys{4, 2, 6, 1, 3, 5, 7};
  const auto list = spots_by_key(R"({"type": "list", "pointers": [1, -2]})", keys, 0);
  const auto tree = spots_by_key(R"({"type": "ct-tree"})", keys, 3);
  std::vector<std::size_t> layers;
  for (Word key = 1; key <= 7; ++key) {
    EXPECT_EQ(list.at(key).layer, 0U);
    EXPECT_EQ(list.at(key).column, list.at(1).column + key - 1);
    EXPECT_TRUE(key == 1 || tree.at(key).column > tree.at(key - 1).column);
    layers.push_back(tree.at(key).layer);
  }
  EXPECT_EQ(layers, (std::vector<std::size_t>{3, 2, 3, 1, 3, 2, 3}));
}

}  // namespace
}  // namespace cutpoint
