#include <gtest/gtest.h>

#include <cmath>

#include "papers/subjects/file_system/workload.hpp"
#include "papers/theory/overhead_figure.hpp"
#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint::costs {
namespace {

double choose(int n, int r) {
  return std::exp(std::lgamma(n + 1) - std::lgamma(r + 1) - std::lgamma(n - r + 1));
}

/// The appendix's sums, term by term, for 1 - c1, 1 - c2 or 1 - c3.
double unaltered_by_series(double change, int slots, int pages, int misses,
                           bool as_printed = false) {
  const double hit = static_cast<double>(slots) / pages;
  double sum = 0;
  for (int m = 0; m < 150; ++m) {
    const double p_m = choose(misses + m - 1, m) * std::pow(1 - hit, misses) * std::pow(hit, m);
    for (int n = 0; n <= m; ++n) {
      sum += p_m * choose(m, n) * std::pow(1.0 / slots, as_printed ? m : n) *
             std::pow(1 - 1.0 / slots, m - n) * std::pow(1 - change, n + 1);
    }
  }
  return sum;
}

TEST(FileCosts, ClosedFormsEqualTheAppendixSums) {
  for (const int slots : {1, 4, 16}) {
    Parameters p = parameters_of(kMachineA, static_cast<std::uint64_t>(slots), 0.3);
    p.segment_slots = p.table_slots;
    p.segment_change = 0.2;
    EXPECT_NEAR(1 - c1(p), unaltered_by_series(0.2, slots, 32, 1), 1e-9);
    EXPECT_NEAR(1 - c2(p), unaltered_by_series(0.3, slots, 64, slots), 1e-9);
    EXPECT_NEAR(1 - c3(p), unaltered_by_series(0.2, slots, 32, slots), 1e-9);
  }
}

TEST(FileCosts, TheSecondQnAsPrintedIsNoDistribution) {
  EXPECT_NEAR(unaltered_by_series(0, 4, 32, 4), 1, 1e-9);
  EXPECT_LT(unaltered_by_series(0, 4, 32, 4, true), 0.8);
}

TEST(FileCosts, EquationOneEqualsItsBinomialSum) {
  Parameters p = parameters_of(kMachineA, 16, 0.4);
  p.chains = {0.6, 0.3, 0.1};
  double sum = 0;
  for (int i = 1; i <= 3; ++i) {
    for (int j = 1; j <= i; ++j) {
      sum += p.chains[static_cast<std::size_t>(i - 1)] * choose(i, j) * std::pow(4.0 / 32, i - j) *
             std::pow(28.0 / 32, j) * j * (1 + c1(p));
    }
  }
  EXPECT_NEAR(model1_segments(p), sum, 1e-12);
}

TEST(FileCosts, MachinesGiveTableOne) {
  EXPECT_EQ(kMachineA.most_table_slots(), 35U);
  EXPECT_EQ(kMachineB.most_table_slots(), 34U);
  for (const double k : {1, 16, 34}) {
    EXPECT_DOUBLE_EQ(kMachineA.resident_map(static_cast<std::uint64_t>(k)), (512 - 14 * k) / 512);
    EXPECT_DOUBLE_EQ(kMachineB.resident_map(static_cast<std::uint64_t>(k)), (608 - 17 * k) / 4096);
  }
}

TEST(FileCosts, UpdateAndRestartCostWhatSectionSevenSays) {
  EXPECT_DOUBLE_EQ(update_integrated(parameters_of(kMachineA, 16, 0)), 24);
  EXPECT_DOUBLE_EQ(update_integrated(parameters_of(kMachineB, 16, 0)), 228);

  Parameters p = parameters_of(kMachineA, 33, 0);
  p.tables = p.files = 20'000;
  p.page_entries = 200;
  EXPECT_NEAR(update_indexed(p), 1800, 20);
  EXPECT_DOUBLE_EQ(restart_integrated(p), 100 * 22);
  EXPECT_NEAR(restart_indexed(p), 100 + 20'000 + 20'000 * 14 / 33.0, 1e-6);
}

double transfers_of(const Machine& machine, Pattern pattern, double change, const char* design) {
  for (const Overhead& overhead : compare_designs(machine, pattern, change)) {
    if (overhead.design == design) {
      return overhead.transfers;
    }
  }
  throw std::logic_error(design);
}

TEST(FileCosts, FigureOneShowsWhatTheTextSays) {
  for (const Machine& machine : {kMachineA, kMachineB}) {
    const auto lead_of_ii = [&](Pattern pattern, double change, const char* rival) {
      return transfers_of(machine, pattern, change, rival) -
             transfers_of(machine, pattern, change, "II, best k");
    };
    for (int percent = 0; percent <= 100; percent += 10) {
      const double change = percent / 100.0;
      EXPECT_LT(lead_of_ii(Pattern::model1, change, "IM, no overflow"), 0) << change;
      EXPECT_EQ(lead_of_ii(Pattern::model2, change, "IM, no overflow") > 0, percent <= 20)
          << change;
      EXPECT_GT(lead_of_ii(Pattern::model2, change / 2, "IM, overflow"), 0) << change;
      EXPECT_GE(lead_of_ii(Pattern::model2, change, "II, k = 16"), 0);
      EXPECT_LT(lead_of_ii(Pattern::model2, change, "II with 75% DI"), 0);
    }
  }
}

TEST(FileCosts, TheFigureHasFourPlotsOfFiveCurves) {
  const std::string svg = draw_overhead_figure();
  EXPECT_EQ(test::count_of(svg, "<polyline"), 20U);
  // Plot (a) starts with II at 2 of its 5 transfers: 144 from the top of 240.
  EXPECT_EQ(svg.substr(svg.find("points=\""), 17), "points=\"0.0,144.0");
  EXPECT_EQ(svg.find("nan"), std::string::npos);
}

TEST(FileCosts, CountedTransfersAreWithinThreePercentOfEquationsFourToSix) {
  for (const Machine& machine : {kMachineA, kMachineB}) {
    for (const double change : {0.2, 0.8}) {
      for (const bool overflows : {false, true}) {
        Parameters p = parameters_of(machine, overflows ? 32 : 16, change);
        p.chains = overflows ? std::vector{0.6, 0.3, 0.1} : std::vector{1.0};
        const file_system::CountedTransfers count = file_system::count_transfers(p, 60'000, 1);
        p.segment_change = change / p.mean_chain();
        EXPECT_NEAR(count.segments.counted / model2_segments(p), 1, 0.03);
        EXPECT_NEAR(count.tables.counted / model2_tables(p), 1, 0.03);
        EXPECT_NEAR(count.bit_map.counted / bit_map(p), 1, 0.03);
      }
    }
  }
}

TEST(FileCosts, TheCommandPrintsAndDraws) {
  const test::Scratch scratch;
  const Value printed =
      scratch.cutpoint("costs --configuration B --change 0.5 --references 20000 --svg f.svg --json")
          .json();
  EXPECT_EQ(printed.find("formulas")->find("update_im")->real(), 228);
  EXPECT_EQ(printed.find("formulas")->find("eq2")->real(), 1.5);
  EXPECT_NEAR(printed.find("counted")->find("eq6")->find("counted")->real(), 1 - 336.0 / 4096,
              0.03);
  EXPECT_EQ(scratch.read("f.svg"), draw_overhead_figure());
}

TEST(FileCosts, TheCommandNamesABadFlag) {
  const test::Scratch scratch;
  for (const std::string flags :
       {"--change 1.5", "--change nan", "--chains 0.5,0.4", "--segments 0", "--segment-slots 33",
        "--table-slots 40", "--configuration C"}) {
    const test::Outcome outcome = scratch.cutpoint("costs " + flags);
    EXPECT_EQ(outcome.code, 2) << flags;
    EXPECT_NE(outcome.err.find(flags.substr(0, flags.find(' ')) + ":"), std::string::npos)
        << outcome.err;
  }
}

}  // namespace
}  // namespace cutpoint::costs
