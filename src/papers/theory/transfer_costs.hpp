#pragma once

#include <cstdint>
#include <string>
#include <vector>

/// Smith and Holden's cost model: expected transfers between core and disk under an integrated map
/// (IM) and under indirect indexing (II). Comments give the paper's symbols and equations.
namespace cutpoint::costs {

/// A machine of the paper's Table 1.
struct Machine {
  std::uint32_t address_bits = 0;   ///< log2 b
  std::uint64_t core_bits = 0;      ///< for index tables and the map together
  std::uint64_t segment_slots = 0;  ///< s
  std::uint64_t segments = 0;       ///< S
  std::uint64_t active_files = 0;   ///< a

  /// The greatest k that leaves the map as much core as one index table takes.
  std::uint64_t most_table_slots() const;
  /// m: the share of the two-bit map that fits in the core that k index tables leave.
  double resident_map(std::uint64_t table_slots) const;
};

inline constexpr Machine kMachineA{14, 32 << 10, 4, 32, 64};
inline constexpr Machine kMachineB{17, 38 << 10, 4, 304, 64};

struct Parameters {
  double change = 0;                ///< c: a reference changes the file's storage
  double segment_change = 0;        ///< c*: a reference to a segment alters it
  std::vector<double> chains{1};    ///< p1, p2, ...: a reference passes through so many segments
  std::uint64_t segment_slots = 1;  ///< s
  std::uint64_t segments = 1;       ///< S
  std::uint64_t table_slots = 1;    ///< k
  std::uint64_t active_files = 1;   ///< a
  double resident_map = 0;          ///< m
  std::uint64_t tables = 1;         ///< K
  std::uint64_t files = 1;          ///< F
  std::uint64_t page_entries = 1;   ///< f

  double mean_chain() const;
};

Parameters parameters_of(const Machine& machine, std::uint64_t table_slots, double change);

/// The appendix's chances that what is displaced has been altered.
double c1(const Parameters& p);
double c2(const Parameters& p);
double c3(const Parameters& p);

/// For each reference, in model 1: a file is referred to once, and then not for a long time.
double model1_directory(const Parameters& p);
double model1_segments(const Parameters& p);  ///< (1)
double model1_tables(const Parameters& p);    ///< (2)
/// In model 2, each active file is as likely as any other to be the next.
double model2_segments(const Parameters& p);  ///< (4)
double model2_tables(const Parameters& p);    ///< (5)
/// (3) and (6), which are the same.
double bit_map(const Parameters& p);

double restart_integrated(const Parameters& p);  ///< (7)
double restart_indexed(const Parameters& p);     ///< (8)
/// The leading terms of a global update: 3S/s and 3K/k.
double update_integrated(const Parameters& p);
double update_indexed(const Parameters& p);

enum class Pattern : std::uint8_t { model1, model2 };

struct Overhead {
  std::string design;
  double transfers = 0;  ///< for each reference, in all
};

/// The five curves of one plot of Figure 1, at one value of c.
std::vector<Overhead> compare_designs(const Machine& machine, Pattern pattern, double change);

}  // namespace cutpoint::costs
