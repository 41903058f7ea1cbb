// The headline: local correction of a 7-spiral on every subset of the writes that follow the
// central change of one insertion, by Cutpoint through an ordinary spec, by SPIN, and by a bare
// loop.

#include <array>
#include <bit>
#include <ctime>
#include <future>

#include "command.hpp"
#include "cutpoint/formats/json.hpp"
#include "measure.hpp"
#include "release.hpp"

namespace cutpoint::bench {
namespace {

constexpr int kK = 7;
constexpr int kBack = kK - 1;
constexpr int kPending = kK * (kK - 1) / 2;
constexpr double kSubsets = 1 << kPending;
constexpr int kRuns = 5;

/// Only copies, votes and compares. Nodes are numbered as in spiral.pml.
template <int kData>
class BareLoop {
 public:
  BareLoop() {
    for (int node = 0; node < kNodes; ++node) {
      for (int field = 0; field < kK; ++field) {
        after_[node][field] = (node + (field == kBack ? kNodes - kK : field + 1)) % kNodes;
      }
    }
    pending_.push_back({(kNew + kK) % kNodes, kBack, kNew - 1});
    for (int field = 1; field < kBack; ++field) {
      for (int node = kNew - field - 1; node < kNew; ++node) {
        pending_.push_back({node, field, (node + field + 2) % kNodes});
      }
    }
  }

  void run() const {
    for (std::uint32_t lost = 0; lost < 1U << kPending; ++lost) {
      Image image = after_;
      for (std::uint32_t rest = lost; rest != 0; rest &= rest - 1) {
        const OldValue& write = pending_[std::countr_zero(rest)];
        image[write.node][write.field] = write.value;
      }
      if (!correct(image) || image != after_) {
        throw std::runtime_error("the bare loop miscorrected");
      }
    }
  }

 private:
  static constexpr int kNodes = kK + kData + 1;
  static constexpr int kNew = kK + kData / 2;
  using Image = std::array<std::array<int, kK>, kNodes>;
  struct OldValue {
    int node;
    int field;
    int value;
  };

  static int elect(const Image& image, const int* last_k) {
    const auto constructive = [&](int index) {
      const int landing = image[last_k[index]][kBack];
      return index == 0 ? landing : image[landing][index - 1];
    };
    for (int index = 0; index < kK; ++index) {
      const int candidate = constructive(index);
      int votes = 1;
      for (int field = 0; field < kBack; ++field) {
        votes += image[candidate][field] == last_k[kBack - field] ? 1 : 0;
      }
      for (int later = index + 1; votes < kK && later < kK; ++later) {
        votes += constructive(later) == candidate ? 1 : 0;
      }
      if (votes >= kK && candidate >= kK - 1) {
        return candidate;
      }
    }
    return -1;
  }

  static bool correct(Image& image) {
    std::array<int, kNodes + kK> ring{};
    int size = 0;
    for (; size < kK; ++size) {
      ring[size] = kK - 1 - size;
    }
    for (int next = 0; (next = elect(image, &ring[size - kK])) != kK - 1; ring[size++] = next) {
      if (next < 0 || size == kNodes) {
        return false;
      }
    }
    std::copy_n(ring.begin(), kK, ring.begin() + size);
    for (int at = 0; at < size; ++at) {
      image[ring[at]][kBack] = ring[at + kK];
      for (int field = 0; field < kBack; ++field) {
        image[ring[at + kK]][field] = ring[at + kBack - field];
      }
    }
    return true;
  }

  Image after_{};
  std::vector<OldValue> pending_;
};

Value spiral_spec(int data_nodes) {
  const auto insert = [](int key) { return Value::object().set("op", "insert").set("key", key); };
  Value setup = Value::list();
  for (int node = 0; node < data_nodes; ++node) {
    setup.push(insert(2 * node));
  }
  return parse_json(
             R"({"subject": {"type": "list", "pointers": [1, 2, 3, 4, 5, 6, -7], "corrector": "local"},
                        "property": "crash-recovery", "faults": {"reorder": true}})")
      .set("setup", setup)
      .set("script", Value::list().push(insert(data_nodes / 2 * 2 - 1)));
}

void build_verifier(const Workshop& shop, int data_nodes) {
  shop.run(fmt::format(
      "spin -DDATA={} -a {} && gcc -O2 -w -DSAFETY -DNOFAIR -DNOBOUNDCHECK -o pan pan.c",
      data_nodes, shell_word(CUTPOINT_SOURCE_DIR "/ci/benchmarks/spiral.pml")));
}

Finished run_verifier(const Workshop& shop) {
  Finished run = shop.run("exec ./pan -w23 -n");
  if (run.output.find("errors: 0") == std::string::npos ||
      run.output.find(fmt::format("{} states, stored", 2 << kPending)) == std::string::npos) {
    throw std::runtime_error("SPIN did not check every subset:\n" + run.output);
  }
  return run;
}

/// Ratios on one core are of CPU time, and those of two cores against one are of elapsed time.
template <int kData>
void compare(const Workshop& shop) {
  fmt::print("A 7-spiral of {} data nodes and 7 headers, one insertion in the middle\n", kData);
  const BareLoop<kData> loop;
  const Value spec = spiral_spec(kData);
  build_verifier(shop, kData);
  const auto run_two_loops = [&] {
    std::future<void> other = std::async(std::launch::async, [&] { loop.run(); });
    loop.run();
    other.get();
  };
  Rounds bare_rate;
  Rounds spin_rate;
  Rounds rate;
  Rounds against_bare;
  Rounds against_spin;
  Rounds two_cores;
  Rounds two_loops;
  Finished spin;
  CheckRun one;
  // In turns, so that a slow spell of the machine falls on both sides of each ratio.
  for (int round = 0; round < kRuns; ++round) {
    const double two_bare_elapsed = best_seconds(1, run_two_loops);
    const std::clock_t start = std::clock();
    const double bare_elapsed = best_seconds(1, [&] { loop.run(); });
    const double bare = kSubsets * CLOCKS_PER_SEC / static_cast<double>(std::clock() - start);
    const double elapsed = best_seconds(1, [&] { one = check_with(shop, kProgram, spec); });
    spin = run_verifier(shop);
    two_cores.add(elapsed / best_seconds(1, [&] { check_with(shop, kProgram, spec, 2); }));
    two_loops.add(2 * bare_elapsed / two_bare_elapsed);
    bare_rate.add(bare);
    spin_rate.add(kSubsets / spin.cpu_seconds);
    rate.add(one.states_a_second());
    against_bare.add(bare / one.states_a_second());
    against_spin.add(one.states_a_second() * spin.cpu_seconds / kSubsets);
  }
  fmt::print(
      "  states a second: bare loop {:.0f}; SPIN {:.0f} in {:.0f} MiB; Cutpoint {:.0f} in {:.0f} "
      "MiB\n",
      bare_rate.median(), spin_rate.median(), spin.peak_mebibytes, rate.median(),
      one.peak_mebibytes);
  print_at_most("median time for a state, against the bare loop", against_bare.median(), 1.5);
  against_bare.print_range();
  print_at_least("median states a second on one core, against SPIN", against_spin.median(), 5);
  against_spin.print_range();
  print_at_least("two cores, against one", two_cores.median(), 1.8);
  two_cores.print_range();
  fmt::print("  what the machine allows: two bare loops, against one: {:.2f}x\n",
             two_loops.median());
  two_loops.print_range();
  print_at_most("Cutpoint's peak memory, against 64 MiB", one.peak_mebibytes / 64, 1);
  compare_with_release(shop, "one core", spec, kRuns);
}

void compare_memory(const Workshop& shop) {
  const auto scripts_of = [&](int max_ops) {
    return check_with(shop, kProgram,
                      parse_json(R"({"subject": {"type": "list"}, "property": "crash-recovery"})")
                          .set("search", Value::object().set("max_ops", max_ops).set("keys", 4)));
  };
  const CheckRun fewer = scripts_of(4);
  const CheckRun more = scripts_of(5);
  fmt::print("Every script on the double-linked list, to 5 operations against 4\n");
  print_at_most(
      fmt::format("peak memory, for {:.0f} times the states", more.states() / fewer.states()),
      more.peak_mebibytes / fewer.peak_mebibytes, 1.05);
}

}  // namespace
}  // namespace cutpoint::bench

int main() {
  const cutpoint::bench::Workshop shop;
  cutpoint::bench::compare<14>(shop);
  cutpoint::bench::compare<7>(shop);
  cutpoint::bench::compare_memory(shop);
}
