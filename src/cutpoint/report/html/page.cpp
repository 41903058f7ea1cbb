#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/base/text.hpp"
#include "cutpoint/judge/scenario_edits.hpp"
#include "cutpoint/report/damage_map.hpp"
#include "cutpoint/report/difference.hpp"
#include "cutpoint/report/folded_output.hpp"
#include "cutpoint/report/html/episode.hpp"
#include "cutpoint/report/html/script.hpp"
#include "cutpoint/report/html/style.hpp"
#include "cutpoint/report/markup.hpp"
#include "cutpoint/report/run_report.hpp"
#include "cutpoint/report/text_lines.hpp"
#include "cutpoint/report/text_report.hpp"

namespace cutpoint {
namespace {

constexpr std::size_t kStepsAround = 12;
constexpr std::size_t kLongestText = 4000;

std::string_view class_of(ResultStatus status) {
  switch (status) {
    case ResultStatus::error:
      return "error";
    case ResultStatus::unexpected:
      return "unexpected";
    case ResultStatus::incomplete:
      return "incomplete";
    case ResultStatus::expected:
      break;
  }
  return "expected";
}

std::string_view promise_of(Property property) {
  switch (property) {
    case Property::crash_recovery:
      return "Wherever a crash cuts the writes, recovery must bring back a correct structure that "
             "has lost nothing it promised to keep.";
    case Property::detection:
      return "A structure that is damaged, or half updated, must not pass its own check.";
    case Property::correction:
      return "When stored fields are changed behind its back, the structure must put them right.";
    case Property::corruption:
      return "When stored bytes are damaged, the store must give the right contents or report it.";
    case Property::model:
      break;
  }
  return "With no fault at all, the structure must behave like a simple reference model.";
}

std::string clipped(std::string_view text) {
  return escape_lines(text.substr(0, kLongestText)) + (text.size() > kLongestText ? " …" : "");
}

std::string code(std::string_view text) { return "<code>" + clipped(text) + "</code>"; }

std::string fact(std::string_view label, std::string_view markup) {
  return fmt::format("<dt>{}</dt><dd>{}</dd>\n", label, markup);
}

std::string format_counts(std::string_view title, const ReachCounts& counts) {
  std::uint64_t most = 1;
  for (const auto& entry : counts) {
    most = std::max(most, entry.second);
  }
  std::string rows;
  for (const auto& entry : counts) {
    rows += fmt::format(
        "<tr><td>{}</td><td><meter max=\"{}\" value=\"{}\"></meter></td><td>{}</td></tr>\n",
        escape(entry.first), most, entry.second, counted(entry.second, "time"));
  }
  return rows.empty() ? ""
                      : fmt::format("<div><h4>{}</h4><table class=\"counts\">\n{}</table></div>\n",
                                    title, rows);
}

std::string format_subject(const Value& subject) {
  std::string text;
  for (const std::string& key : subject.keys()) {
    text += code(key + ": " + to_text(*subject.find(key))) + " ";
  }
  return text;
}

std::string format_search(const Result& result) {
  const Tally& tally = result.tally;
  std::string checked = counted(tally.cases, "script") + " of operations";
  if (tally.states > 0) {
    checked +=
        ", and " + counted(tally.states, "crashed or damaged state") + describe_covered(tally);
  }
  if (!result.failure || (result.went_past_failures && !result.stopped_at_failure)) {
    checked += result.exhaustive ? ": everything within the bounds" : ": not exhaustive";
  }
  std::string facts = fact("Subject", format_subject(result.rig.subject)) +
                      fact("Bounds", escape(result.bounds)) + fact("Checked", checked);
  facts += result.omissions.empty() ? "" : fact("Not tried", escape(result.omissions));
  if (tally.changes + tally.part_way + tally.refusals > 0) {
    facts += fact("Exercised",
                  fmt::format("{} of the contents, {} part-way through an update, {}",
                              counted(tally.changes, "change"), counted(tally.part_way, "cut"),
                              counted(tally.refusals, "refusal")));
  }
  if (result.robustness) {
    facts += fact("Measured", describe_robustness(*result.robustness)) +
             fact("Map", html::format_lines(draw_damage_map(result)));
  }
  for (const std::string& note : result.notes) {
    facts += fact("Note", escape(note));
  }
  facts += result.stopped_at_failure && result.failure ? fact("Note", kMayBeMore) : "";
  return fmt::format("<h3>What was tried</h3>\n<dl>{}</dl>\n<div class=\"tallies\">{}{}</div>\n",
                     facts, format_counts("Operations", tally.operations),
                     format_counts("Places reached", tally.reached));
}

/// A long script is shown only at its ends and around its faults.
std::string format_script(const TestConfig& config, const Scenario& scenario,
                          const FailureReport* story) {
  std::map<std::size_t, std::string_view> faults;  // by the number of steps before each
  for (const FailedCall& call : scenario.failed_calls) {
    faults[call.step + 1] = "failed call";
  }
  for (const Crash& crash : scenario.crashes) {
    faults[steps_begun_at(crash.moment)] = crash.moment.in_format ? "crash in format"
                                           : crash.kill           ? "kill"
                                                                  : "crash";
  }
  for (const FieldDamage& change : scenario.damage) {
    faults[change.after_steps] = "damage";
  }
  if (scenario.has_damage() && (scenario.damage.empty() || !scenario.crashes.empty())) {
    faults[scenario.script.size()] = scenario.crashes.empty() ? "damage" : "crash and damage";
  }
  std::string items;
  constexpr std::string_view kGap = "<li class=\"gap\">…</li>";
  for (std::size_t done = 0; done <= scenario.script.size(); ++done) {
    const auto fault = faults.lower_bound(done);
    const std::size_t next = fault == faults.end() ? scenario.script.size() : fault->first;
    if (done > kStepsAround && next - done >= kStepsAround) {
      items += items.ends_with(kGap) ? "" : kGap;
    } else if (done > 0) {
      items += "<li>" + escape(describe_step(config, scenario, story, done - 1)) + "</li>";
    }
    if (fault != faults.end() && fault->first == done) {
      items += fmt::format("<li class=\"fault\">{}</li>", fault->second);
    }
  }
  items +=
      scenario.restart || !scenario.failed_calls.empty() ? "<li class=\"fault\">restart</li>" : "";
  return items.empty() ? "none: it fails from the start"
                       : "<ol class=\"script\">" + items + "</ol>";
}

std::string format_restart(const FaultEffect& restart) {
  if (restart.sequel == RecoveryOutcome::none) {
    return "";
  }
  std::vector<std::string> lines;
  for (const WriteNote& note : restart.response) {
    if (note.number <= kWritesWithStacks) {
      lines.push_back(
          fmt::format("{}  {}  {}   {}", note.number, note.place, note.change, site_of(note)));
    }
  }
  return fmt::format("<h3>A restart, which loses nothing</h3>\n<p>It {}, after {}.</p>{}\n",
                     restart.sequel == RecoveryOutcome::passed ? "passed" : "failed",
                     counted(restart.response.size(), "write"),
                     lines.empty() ? "" : html::format_lines(lines));
}

std::string format_story(const TestConfig& config, const Scenario& scenario,
                         const FailureReport& story) {
  const auto call_at = [&](std::uint32_t step) {
    return code(describe(config.target->vocabulary(), scenario.script.at(step)));
  };
  std::string text;
  auto failed = story.failed_calls.begin();
  const auto add_failed_calls = [&](std::size_t steps_begun) {
    for (; failed != story.failed_calls.end() && failed->call.step < steps_begun; ++failed) {
      text += fmt::format(
          "<h3>In {}, {}</h3>\n{}\n", call_at(failed->call.step), describe_failed_call(*failed),
          failed->stack.empty() ? "" : html::format_lines(describe_stack(failed->stack)));
    }
  };
  for (const CrashReport& scene : story.crashes) {
    const CrashPoint& moment = scene.moment;
    add_failed_calls(steps_begun_at(moment));
    text += fmt::format("<h3>A {} in {}, {}</h3>\n{}", scene.kill ? "kill" : "crash",
                        moment.in_recovery ? "recovery"
                        : moment.in_format ? "format"
                                           : call_at(moment.step),
                        describe_cut(scene), html::format_crash(config, scene));
  }
  add_failed_calls(scenario.script.size());
  text += format_restart(story.restart);
  std::vector<std::string> errors;
  for (const Corruption& corruption : scenario.corruptions) {
    errors.push_back(describe_corruption(config.storage, corruption));
  }
  for (std::size_t index = 0; !story.crashes.empty() && index < story.damage.size(); ++index) {
    errors.push_back(story.damage[index].place + "  " + story.damage[index].change);
  }
  if (!errors.empty()) {
    text += "<h3>Damage before the next start</h3>\n" + html::format_lines(errors);
  } else if (story.damage_episode.sequel != RecoveryOutcome::none) {
    text += fmt::format("<h3>Damage to {}</h3>\n{}", counted(story.damage.size(), "field"),
                        html::format_damage(config, scenario, story));
  }
  return text + html::format_ending(config, story.ending);
}

std::string format_contents(const Result& result, const Violation& violation,
                            const FailureReport* story, bool has_difference) {
  std::string allowed;
  for (const std::string& state : violation.allowed) {
    allowed += allowed.size() > kLongestText ? "" : (allowed.empty() ? "" : " or ") + code(state);
  }
  if (allowed.empty()) {
    return "";
  }
  const bool recovered = result.rig.property == Property::crash_recovery && story != nullptr &&
                         !story->crashes.empty() &&
                         story->crashes.back().episode.sequel != RecoveryOutcome::passed;
  const std::string facts =
      fact("Allowed", allowed) + fact(recovered ? "Recovered" : "Found",
                                      violation.observed.empty()
                                          ? "nothing: it failed before its contents were read"
                                          : code(violation.observed));
  return !has_difference || has_short_contents(violation)
             ? facts
             : fact("Contents",
                    "<details><summary>In full</summary><dl>" + facts + "</dl></details>");
}

std::string format_failure(const RunReport& report, const Result& result, const FoundFailure& found,
                           const FailureReport* story) {
  const Failure& failure = found.failure;
  // A failure that comes from a shard has only its kind and message.
  const bool told = story != nullptr && story->violation;
  const Violation& violation = told ? *story->violation : failure.violation;
  const auto lines = [](std::string_view label, const std::vector<std::string>& text) {
    return text.empty() ? "" : fact(label, html::format_lines(text));
  };
  const std::vector<std::string> difference = describe_difference(result.rig, violation);
  std::string facts = lines("Difference", difference);
  facts += fact("Failure", "<b>" + clipped(failure.violation.message) + "</b>");
  facts += found.origin.cause.site.empty() ? "" : fact("Site", code(found.origin.cause.site));
  facts += found.origin.profiles.empty()
               ? ""
               : fact("Possible on",
                      list_names(found.origin.profiles) +
                          (found.origin.is_race_on_ext4 ? "; " + std::string(kRaceOnExt4) : ""));
  facts += fact("Operations", format_script(result.rig, failure.scenario, story));
  facts += format_contents(result, violation, story, !difference.empty());
  facts += lines("It printed", fold_output(violation.output));
  facts += lines("Stack", describe_stack(resolve(violation.stack)));
  if (const std::string advice = told ? advice_on_source_lines(result.rig, *story) : "";
      !advice.empty()) {
    facts += fact("Note", escape(advice));
  }

  std::string again = fact("Signature", code(signature_of(result.rig.property, failure.violation)));
  again += found.origin.cause.name.empty() ? "" : fact("Cause", code(found.origin.cause.name));
  if (!found.reproducer_path.empty()) {
    again +=
        fact("Replay", code(shell_word(report.program) +
                            (result.rig.target->traits().runs_programs ? " replay --allow-commands "
                                                                       : " replay ") +
                            shell_word(found.reproducer_path)));
  }
  if (found.length_found > failure.scenario.script.size()) {
    again += fact("Shrunk", "from " + counted(found.length_found, "operation"));
  }
  return fmt::format(
      "<dl>{}</dl>\n{}<h3>To see it again</h3>\n<dl>{}</dl>\n", facts,
      told && violation.kind == failure.violation.kind
          ? format_story(result.rig, failure.scenario, *story)
      : found.known
          ? ""
          : "<p>The case went differently when it was run again, so its writes are not shown.</p>",
      again);
}

/// Where the search went past failures: a list of the causes, and a section for each.
std::string format_failures(const RunReport& report, const RunReport::Entry& entry) {
  const Result& result = entry.result;
  const std::vector<FoundFailure> failures = failures_of(result);
  const std::vector<const FailureReport*> stories = entry.stories();
  if (!result.went_past_failures) {
    return failures.empty() ? "" : format_failure(report, result, failures[0], stories[0]);
  }
  std::string list;
  std::string sections;
  for (std::size_t i = 0; i < failures.size(); ++i) {
    const FoundFailure& found = failures[i];
    const Cause& cause = found.origin.cause;
    const std::string id = fmt::format("cause-{}-{}", &entry - report.entries.data(), i + 1);
    const std::string_view remark = found.known ? " (known)" : found.expected ? " (expected)" : "";
    list += fmt::format("<li><a href=\"#{}\">{}</a>{}{}</li>\n", id,
                        clipped(found.failure.violation.message),
                        cause.site.empty() ? "" : " " + code(cause.site), remark);
    std::string title = describe_place_among_causes(result, i);
    title[0] = 'C';
    sections += fmt::format("<section class=\"cause\" id=\"{}\"><h3>{}{}</h3>\n{}</section>\n", id,
                            title, remark, format_failure(report, result, found, stories[i]));
  }
  return "<ol class=\"causes\">\n" + list + "</ol>\n" + sections;
}

std::string remark_on(const Result& result, ResultStatus standing) {
  if (standing == ResultStatus::error || standing == ResultStatus::incomplete) {
    return "no verdict";
  }
  if (result.expected && !result.failures.empty() && result.failures[0].known) {
    return "known";
  }
  if (result.expect.verdict == Verdict::holds) {
    return "";
  }
  const std::string& signature = result.expect.signature;
  return result.expected ? "as expected"
                         : "but it was expected to fail" +
                               (signature.empty() ? "" : " with " + escape(signature));
}

std::string format_entry(const RunReport& report, const RunReport::Entry& entry) {
  const Result& result = entry.result;
  const ResultStatus standing = report.standing(result);
  const std::string_view kind = class_of(standing);
  const bool decided = standing == ResultStatus::expected || standing == ResultStatus::unexpected;
  return fmt::format(
      "<details class=\"result {}\"{}><summary><span class=\"badge\">{}</span> <h2>{}</h2> "
      "<span class=\"remark\">{} <i>{}</i></span></summary>\n<p "
      "class=\"promise\">{}</p>\n{}{}{}</details>\n",
      kind, standing != ResultStatus::expected || report.entries.size() == 1 ? " open" : "",
      decided ? name_of(result.verdict) : kind, escape(result.name), name_of(result.rig.property),
      remark_on(result, standing), promise_of(result.rig.property),
      result.error.empty()
          ? ""
          : "<dl>" + fact("Error", "<b>" + escape(result.error) + "</b>") + "</dl>",
      format_failures(report, entry), format_search(result));
}

std::string headline(const RunReport& report) {
  std::string text;
  const auto add = [&](ResultStatus standing, std::string_view noun, std::string_view rest) {
    if (const std::size_t count = report.count(standing); count > 0) {
      text += fmt::format("{}{}{}", text.empty() ? "" : ", ", counted(count, noun), rest);
    }
  };
  add(ResultStatus::error, "error", "");
  add(ResultStatus::unexpected, "unexpected result", "");
  add(ResultStatus::incomplete, "incomplete result", "");
  add(ResultStatus::expected, "result", " as expected");
  return text;
}

}  // namespace

std::string format_html(const RunReport& report) {
  std::string body;
  for (const std::string& error : report.errors) {
    body += fmt::format("<div class=\"result error\"><span class=\"badge\">error</span> {}</div>\n",
                        escape(error));
  }
  for (const ResultStatus standing : {ResultStatus::error, ResultStatus::unexpected,
                                      ResultStatus::incomplete, ResultStatus::expected}) {
    for (const RunReport::Entry& entry : report.entries) {
      body += report.standing(entry.result) == standing ? format_entry(report, entry) : "";
    }
  }
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" "
      "content=\"default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>Cutpoint: {0}</title>\n<style>{1}</style></head>\n"
      "<body><header><p>Cutpoint " CUTPOINT_VERSION
      "</p><h1>{0}</h1></header>\n"
      "<main>\n{2}</main>\n<script>{3}</script></body></html>\n",
      headline(report), html::kStyle, body, html::kScript);
}

}  // namespace cutpoint
