#include "cutpoint/judge/cause.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <set>

namespace cutpoint {

namespace {

/// An assertion in a helper is told apart by the helper's caller, but not by all the ways there.
constexpr std::size_t kFramesOfADeath = 2;
constexpr std::size_t kDeepRecursion = 16;

bool is_digit(char letter) { return std::isdigit(static_cast<unsigned char>(letter)) != 0; }
bool is_hex(char letter) { return std::isxdigit(static_cast<unsigned char>(letter)) != 0; }
bool is_in_word(char letter) { return std::isalnum(static_cast<unsigned char>(letter)) != 0; }

void add_mask(std::string& text) {
  const std::size_t last = text.find_last_not_of(" ,.+-");
  if (last != std::string::npos && text[last] == '#') {
    text.resize(last + 1);
  } else {
    text.resize(text.size() - (text.ends_with('-') || text.ends_with('+') ? 1 : 0));
    text += '#';
  }
}

bool is_number(std::string_view word) {
  constexpr std::size_t kLongerThanWords = 8;
  return is_digit(word[0]) || (std::all_of(word.begin(), word.end(), is_hex) &&
                               (word.size() >= kLongerThanWords || word == "ff" ||
                                std::any_of(word.begin(), word.end(), is_digit)));
}

/// Without the program's name and the source file's path, which differ from build to build.
std::string_view last_words(std::string_view detail) {
  for (const std::string_view start : {"Assertion ", "assertion "}) {
    if (const std::size_t at = detail.find(start); at != std::string_view::npos) {
      return detail.substr(at);
    }
  }
  return detail;
}

std::string without_folders(std::string text) {
  for (std::size_t slash = 0; (slash = text.rfind('/')) != std::string::npos;) {
    const std::size_t start = text.find_last_of(" (", slash) + 1;
    text.erase(start, slash + 1 - start);
  }
  return text;
}

std::string place_of_death(const Violation& violation) {
  CallStack stack = resolve(violation.stack);
  // A stack overflows in whichever function happens to be on top.
  std::map<std::string, std::size_t> calls;
  for (const StackFrame& frame : stack) {
    ++calls[frame.function];
  }
  for (const auto& entry : calls) {
    if (entry.second >= kDeepRecursion && violation.is(ViolationKind::signal)) {
      return "deep in " + entry.first;
    }
  }
  stack.resize(std::min(stack.size(), kFramesOfADeath));
  return fingerprint_of(stack);
}

}  // namespace

std::string cause_name(std::string_view text) {
  std::string name(text);
  std::transform(name.begin(), name.end(), name.begin(),
                 [](unsigned char letter) { return std::tolower(letter); });
  return name;
}

std::string mask_numbers(std::string_view text) {
  std::string masked;
  while (!text.empty()) {
    const auto size = static_cast<std::size_t>(
        std::find_if_not(text.begin(), text.end(), is_in_word) - text.begin());
    const std::string_view word = text.substr(0, std::max<std::size_t>(size, 1));
    text.remove_prefix(word.size());
    if (size > 0 && is_number(word)) {
      add_mask(masked);
      continue;
    }
    for (const char letter : word) {
      masked += !is_digit(letter) ? std::string(1, letter) : masked.ends_with('#') ? "" : "#";
    }
  }
  return masked;
}

std::string symptom_of(const TestConfig& config, const Violation& violation) {
  if (config.target->traits().runs_programs) {
    return "";  // their words quote temporary names and hashes
  }
  const std::string& detail = violation.detail;
  if (violation.is(ViolationKind::hang)) {
    return violation.activity;  // where in its loop the timeout finds it is a matter of chance
  }
  if (violation.is(ViolationKind::signal)) {
    // What it printed last may be anything.
    return detail.substr(0, detail.find(" after printing")) + place_of_death(violation);
  }
  if (violation.is(ViolationKind::abort)) {
    const std::string place = place_of_death(violation);
    const bool asserted = last_words(detail) != detail;
    return place +
           (asserted || place.empty() ? without_folders(mask_numbers(last_words(detail))) : "");
  }
  if (violation.is(ViolationKind::sanitizer)) {
    // Its summary has the sanitizer and the error, and then a place whose form depends on options.
    const std::string place = place_of_death(violation);
    return place.empty() ? mask_numbers(without_folders(detail))
                         : detail.substr(0, detail.find(' ', detail.find(' ') + 1)) + place;
  }
  if (violation.is(ViolationKind::wrong_reply) || violation.is(ViolationKind::lost_acknowledged)) {
    return "";  // these words are the engine's, and quote the data
  }
  return violation.is(ViolationKind::state_not_allowed) && !violation.observed.empty()
             ? ""
             : mask_numbers(detail);
}

std::string fingerprint_of(const CallStack& resolved) {
  std::string text;
  std::set<std::string> seen;  // how deep a recursion goes depends on the data
  for (const StackFrame& frame : resolved) {
    const std::string part = fmt::format("<{} {}+{}", frame.file.substr(frame.file.rfind('/') + 1),
                                         frame.function, frame.offset);
    text += seen.insert(part).second ? part : "";
  }
  return text;
}

bool has_signature(Property property, const Violation& violation, std::string_view signature) {
  return signature == signature_of(property, violation) ||
         (!violation.former_kind.empty() &&
          signature == signature_of(property, {violation.former_kind}));
}

}  // namespace cutpoint
