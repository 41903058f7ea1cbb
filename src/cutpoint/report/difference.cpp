#include "cutpoint/report/difference.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>

#include "cutpoint/base/text.hpp"

namespace cutpoint {
namespace {

constexpr std::size_t kMostDifferences = 6;
constexpr std::size_t kShortContents = 72;
constexpr std::size_t kLongestItem = 100;

using Items = std::vector<std::string_view>;

/// Where `separator` next stands outside all brackets and quotes.
std::size_t find_outside(std::string_view text, std::string_view separator) {
  int depth = 0;
  bool quoted = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto is_one_of = [&](std::string_view letters) {
      return !quoted && letters.find(text[at]) != letters.npos;
    };
    quoted = quoted != (text[at] == '"');
    depth += is_one_of("[{(<") ? 1 : is_one_of("]})>") && depth > 0 ? -1 : 0;
    if (depth == 0 && !quoted && text.substr(at).starts_with(separator)) {
      return at;
    }
  }
  return text.npos;
}

/// The items of a container, as `show` writes one.
std::optional<Items> items_in(std::string_view state) {
  if (!state.starts_with('[') || find_outside(state, "]") != state.size() - 1) {
    return std::nullopt;
  }
  Items items;
  for (state = state.substr(1, state.size() - 2); !state.empty();) {
    const std::size_t end = std::min(find_outside(state, ", "), state.size());
    items.push_back(state.substr(0, end));
    state.remove_prefix(std::min(end + 2, state.size()));
  }
  return items;
}

std::string shortened(std::string_view text) {
  return std::string(text.substr(0, kLongestItem)) + (text.size() > kLongestItem ? "..." : "");
}

/// Those of `items` that `others` has no match for, each match being used once.
Items unmatched(const Items& items, const Items& others) {
  std::map<std::string_view, std::size_t> matches;
  for (const std::string_view other : others) {
    ++matches[other];
  }
  Items left;
  for (const std::string_view item : items) {
    if (std::size_t& count = matches[item]; count > 0) {
      --count;
    } else {
      left.push_back(item);
    }
  }
  return left;
}

std::vector<std::string> compare_items(const Items& allowed, const Items& found) {
  const auto key_of = [](std::string_view item) {
    const std::size_t end = find_outside(item, ": ");
    return end == item.npos ? std::string_view() : item.substr(0, end);
  };
  const auto value_of = [&](std::string_view item) {
    return shortened(item.substr(key_of(item).size() + 2));
  };
  const auto named = [](std::string_view key) {
    return fmt::format("{}{}", key.find_first_not_of("0123456789") == key.npos ? "key " : "", key);
  };
  const Items extra = unmatched(found, allowed);
  std::map<std::string_view, std::string_view> extra_by_key;
  for (const std::string_view item : extra) {
    extra_by_key.emplace(key_of(item), item);
  }
  std::vector<std::string> lines;
  for (const std::string_view item : unmatched(allowed, found)) {
    const std::string_view key = key_of(item);
    if (key.empty()) {
      lines.push_back(shortened(item) + " is missing");
    } else if (const auto other = extra_by_key.extract(key)) {
      lines.push_back(fmt::format("{} is {}; it should be {}", named(key), value_of(other.mapped()),
                                  value_of(item)));
    } else {
      lines.push_back(fmt::format("{} is missing; it should be {}", named(key), value_of(item)));
    }
  }
  for (const std::string_view item : extra) {
    if (const std::string_view key = key_of(item); key.empty()) {
      lines.push_back(shortened(item) + " should not be there");
    } else if (extra_by_key.contains(key)) {
      lines.push_back(fmt::format("{} is {}; it should not be there", named(key), value_of(item)));
    }
  }
  const auto apart = std::mismatch(allowed.begin(), allowed.end(), found.begin(), found.end());
  if (lines.empty() && apart.first != allowed.end()) {
    lines.push_back(fmt::format("the order differs: item {} is {}; it should be {}",
                                apart.first - allowed.begin() + 1, shortened(*apart.second),
                                shortened(*apart.first)));
  }
  return lines;
}

/// For a state with a `to_text` of its own: the parts between commas that differ.
std::string compare_text(std::string_view allowed, std::string_view found) {
  constexpr std::size_t kContext = 24;
  const auto same_start = static_cast<std::size_t>(
      std::mismatch(allowed.begin(), allowed.end(), found.begin(), found.end()).first -
      allowed.begin());
  const std::size_t comma = allowed.substr(0, same_start).rfind(", ");
  const std::size_t start =
      std::max(comma == allowed.npos ? 0 : comma + 2, same_start - std::min(same_start, kContext));
  allowed.remove_prefix(start);
  found.remove_prefix(start);
  const auto same_end = static_cast<std::size_t>(
      std::mismatch(allowed.rbegin(), allowed.rend(), found.rbegin(), found.rend()).first -
      allowed.rbegin());
  const std::size_t rest =
      same_end - std::min(same_end, allowed.substr(allowed.size() - same_end).find(", "));
  return fmt::format("it has {}; that should be {}",
                     shortened(found.substr(0, found.size() - rest)),
                     shortened(allowed.substr(0, allowed.size() - rest)));
}

}  // namespace

std::vector<std::string> describe_difference(const TestConfig& config, const Violation& violation) {
  const bool is_prose =
      config.target->traits().runs_programs && !violation.observed.starts_with('"');
  return is_prose ? std::vector<std::string>() : describe_difference(violation);
}

std::vector<std::string> describe_difference(const Violation& violation) {
  if (violation.observed.empty()) {
    return {};
  }
  const std::optional<Items> found = items_in(violation.observed);
  std::vector<std::string> nearest;
  for (const std::string& state : violation.allowed) {
    if (state == violation.observed) {
      return {};  // the model objects to something else
    }
    const std::optional<Items> allowed = items_in(state);
    std::vector<std::string> lines = allowed && found
                                         ? compare_items(*allowed, *found)
                                         : std::vector{compare_text(state, violation.observed)};
    if (nearest.empty() || lines.size() < nearest.size()) {
      nearest = std::move(lines);
    }
  }
  if (nearest.size() > kMostDifferences) {
    const std::size_t left_out = nearest.size() - kMostDifferences + 1;
    nearest.resize(kMostDifferences);
    nearest.back() = "and " + counted(left_out, "more difference");
  }
  if (!nearest.empty() && violation.allowed.size() > 1) {
    nearest.back() +=
        fmt::format("   (against the nearest of {} allowed states)", violation.allowed.size());
  }
  return nearest;
}

bool has_short_contents(const Violation& violation) {
  std::size_t allowed = 0;
  for (const std::string& state : violation.allowed) {
    allowed += state.size();
  }
  return std::max(allowed, violation.observed.size()) <= kShortContents;
}

}  // namespace cutpoint
