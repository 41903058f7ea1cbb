// How fast a list's crash states are judged, and how correction grows with a list's length.

#include <fmt/core.h>

#include "measure.hpp"
#include "papers/subjects/list/specimen.hpp"
#include "release.hpp"
#include "support/harness.hpp"

namespace {

using namespace cutpoint;

void report_crash_states(std::string_view pointers) {
  const std::string text = test::list_spec(fmt::format(R"("pointers": [{}])", pointers),
                                           R"(, "search": {"max_ops": 4, "keys": 5})");
  const Spec spec = test::spec_from(text);
  Result result;
  const double seconds = bench::best_seconds(3, [&] { result = check(spec); });
  if (result.verdict != Verdict::holds) {
    throw std::logic_error("the benchmark's spec does not hold");
  }
  fmt::print("  {:<62} {:9.0f} crash states a second\n",
             fmt::format("({}), 4 operations on 5 keys, one core", pointers),
             static_cast<double>(result.tally.states) / seconds);
  bench::compare_with_release(bench::Workshop(), fmt::format("({})", pointers), parse_json(text),
                              7);
}

/// The error is in the pointer that walks follow, halfway along.
double seconds_to_correct_one_error(const list::ListDesign& design, std::uint32_t length) {
  list::ListSpecimen specimen(design, length);
  const list::UniformList& list = specimen.list();
  const RecordId node = list.nodes()[length / 2];
  const std::uint32_t word = list.placement().first_word + list::kFirstPointerField;
  const double seconds = bench::best_seconds(50, [&] {
    list.file().set(node, word, node + 7);
    specimen.subject().recover();
  });
  if (list.check()) {
    throw std::logic_error("the list was not corrected");
  }
  return seconds;
}

void report_growth(std::string_view corrector, const list::ListDesign& design) {
  bench::print_at_most(
      fmt::format("{} {}: one error in 100,000 nodes against 10,000",
                  theory::describe(design.pointers()), corrector),
      seconds_to_correct_one_error(design, 100'000) / seconds_to_correct_one_error(design, 10'000),
      15);
}

}  // namespace

int main() {
  fmt::print("Robust lists\n");
  report_crash_states("1,-1");
  report_crash_states("1,2,-1,-2");
  report_growth("global", list::ListDesign({1, -1}));
  report_growth("global", list::ListDesign({1, 2, -1, -2}));
  report_growth("local", list::ListDesign({1, 2, -3}, list::Corrector::local));
}
