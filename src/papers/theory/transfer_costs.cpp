#include "papers/theory/transfer_costs.hpp"

#include <algorithm>
#include <cmath>

namespace cutpoint::costs {
namespace {

constexpr std::uint64_t kTableEntries = 64;

double real(std::uint64_t count) { return static_cast<double>(count); }
double ratio(std::uint64_t a, std::uint64_t b) { return real(a) / real(b); }

/// The appendix's double sum in closed form. A page stays until the `misses`-th miss, so the hits
/// in that time are negative binomial, and each alters this page with chance `change / slots`.
double altered(double change, std::uint64_t slots, std::uint64_t pages, std::uint64_t misses) {
  if (change == 0) {
    return 0;
  }
  const double hit = ratio(slots, pages);
  const double spared = (1 - hit) / (1 - hit * (1 - change / real(slots)));
  return 1 - (1 - change) * std::pow(spared, real(misses));
}

double segment_transfers(const Parameters& p, double altered_chance) {
  return (1 - ratio(p.segment_slots, p.segments)) * (1 + altered_chance) * p.mean_chain();
}

double integrated_total(const Parameters& p, Pattern pattern) {
  return pattern == Pattern::model1 ? model1_directory(p) + model1_segments(p) : model2_segments(p);
}

/// A directly indexed file has no table to swap.
double indexed_total(const Parameters& p, Pattern pattern, double share_direct) {
  const bool once = pattern == Pattern::model1;
  return (once ? model1_directory(p) : 0) + bit_map(p) +
         (1 - share_direct) * (once ? model1_tables(p) : model2_tables(p));
}

double best_indexed_total(const Machine& machine, Pattern pattern, double change,
                          double share_direct) {
  double best = HUGE_VAL;
  for (std::uint64_t slots = 1; slots <= machine.most_table_slots(); ++slots) {
    best =
        std::min(best, indexed_total(parameters_of(machine, slots, change), pattern, share_direct));
  }
  return best;
}

}  // namespace

std::uint64_t Machine::most_table_slots() const {
  return core_bits / (kTableEntries * address_bits) - 1;
}

double Machine::resident_map(std::uint64_t table_slots) const {
  return (real(core_bits) - real(table_slots * kTableEntries * address_bits)) /
         real(std::uint64_t{2} << address_bits);
}

double Parameters::mean_chain() const {
  double mean = 0;
  for (std::size_t index = 0; index < chains.size(); ++index) {
    mean += chains[index] * real(index + 1);
  }
  return mean;
}

Parameters parameters_of(const Machine& machine, std::uint64_t table_slots, double change) {
  return {.change = change,
          .segment_change = change,
          .segment_slots = machine.segment_slots,
          .segments = machine.segments,
          .table_slots = table_slots,
          .active_files = machine.active_files,
          .resident_map = machine.resident_map(table_slots)};
}

double c1(const Parameters& p) { return altered(p.segment_change, p.segment_slots, p.segments, 1); }

double c2(const Parameters& p) {
  return altered(p.change, p.table_slots, p.active_files, p.table_slots);
}

double c3(const Parameters& p) {
  return altered(p.segment_change, p.segment_slots, p.segments, p.segment_slots);
}

double model1_directory(const Parameters& p) { return 1 + p.change; }
double model1_segments(const Parameters& p) { return segment_transfers(p, c1(p)); }
double model1_tables(const Parameters& p) { return 1 + p.change; }
double model2_segments(const Parameters& p) { return segment_transfers(p, c3(p)); }

double model2_tables(const Parameters& p) {
  return (1 - ratio(p.table_slots, p.active_files)) * (1 + c2(p));
}

double bit_map(const Parameters& p) { return 2 * p.change * (1 - p.resident_map); }

double restart_integrated(const Parameters& p) {
  return ratio(p.files, p.page_entries) * (1 + 3 * (ratio(p.segments, p.segment_slots) - 1));
}

double restart_indexed(const Parameters& p) {
  return ratio(p.files, p.page_entries) +
         ratio(p.files, p.table_slots) *
             (real(p.table_slots) + 2 * (ratio(p.segments, p.segment_slots) - 1));
}

double update_integrated(const Parameters& p) { return 3 * ratio(p.segments, p.segment_slots); }
double update_indexed(const Parameters& p) { return 3 * ratio(p.tables, p.table_slots); }

std::vector<Overhead> compare_designs(const Machine& machine, Pattern pattern, double change) {
  const Parameters halved = parameters_of(machine, 16, change);
  Parameters overflowing = halved;
  overflowing.chains = {0.6, 0.3, 0.1};
  overflowing.segment_change = 0.9 * change;
  return {{"II, best k", best_indexed_total(machine, pattern, change, 0)},
          {"II, k = 16", indexed_total(halved, pattern, 0)},
          {"IM, no overflow", integrated_total(halved, pattern)},
          {"IM, overflow", integrated_total(overflowing, pattern)},
          {"II with 75% DI", best_indexed_total(machine, pattern, change, 0.75)}};
}

}  // namespace cutpoint::costs
