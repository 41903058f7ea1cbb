// The headline: local correction of a 7-spiral on every subset of the writes that follow the
// central change of one insertion, by Cutpoint through an ordinary spec, by SPIN, and by a bare
// loop.

#include <array>
#include <bit>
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
constexpr int kRuns = 7;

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

struct Speed {
  double states = 0;
  double per_second = 0;
  double mebibytes = 0;
};

Speed run_cutpoint(const Workshop& shop, const Value& spec, int jobs) {
  write_file_atomically(shop.path("spec.json"), dump_json(spec));
  Finished run;
  const double seconds = best_seconds(1, [&] {
    run = shop.run(fmt::format("exec {} check spec.json --json --fresh --jobs {}", kProgram, jobs));
  });
  const double states =
      parse_json(run.output).find("results")->items().at(0).find("states")->real();
  return {states, states / seconds, run.peak_mebibytes};
}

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

/// Only the search is timed, not the building of SPIN's verifier.
Speed run_spin(const Workshop& shop, int data_nodes) {
  shop.run(fmt::format(
      "spin -DDATA={} -a {} && gcc -O2 -w -DSAFETY -DNOFAIR -DNOBOUNDCHECK -o pan pan.c",
      data_nodes, shell_word(CUTPOINT_SOURCE_DIR "/ci/benchmarks/spiral.pml")));
  Finished run;
  const double seconds = best_seconds(kRuns, [&] { run = shop.run("exec ./pan -w23 -n"); });
  if (run.output.find("errors: 0") == std::string::npos ||
      run.output.find(fmt::format("{} states, stored", 2 << kPending)) == std::string::npos) {
    throw std::runtime_error("SPIN did not check every subset:\n" + run.output);
  }
  return {kSubsets, kSubsets / seconds, run.peak_mebibytes};
}

template <int kData>
void compare(const Workshop& shop) {
  fmt::print("A 7-spiral of {} data nodes and 7 headers, one insertion in the middle\n", kData);
  const BareLoop<kData> loop;
  const Speed spin = run_spin(shop, kData);
  const auto run_two_loops = [&] {
    std::future<void> other = std::async(std::launch::async, [&] { loop.run(); });
    loop.run();
    other.get();
  };
  const auto faster = [](Speed a, Speed b) { return a.per_second > b.per_second ? a : b; };
  double bare = 0;
  double two_bare = 0;
  Speed one;
  Speed two;
  // In turns, so that a slow spell of the machine falls on both sides of each ratio.
  for (int round = 0; round < kRuns; ++round) {
    bare = std::max(bare, kSubsets / best_seconds(1, [&] { loop.run(); }));
    two_bare = std::max(two_bare, 2 * kSubsets / best_seconds(1, run_two_loops));
    one = faster(one, run_cutpoint(shop, spiral_spec(kData), 1));
    two = faster(two, run_cutpoint(shop, spiral_spec(kData), 2));
  }
  fmt::print(
      "  states a second: bare loop {:.0f}; SPIN {:.0f} in {:.0f} MiB; Cutpoint {:.0f} in {:.0f} "
      "MiB\n",
      bare, spin.per_second, spin.mebibytes, one.per_second, one.mebibytes);
  fmt::print("  time for a state, against the bare loop: SPIN {:.1f}x, Cutpoint {:.1f}x\n",
             bare / spin.per_second, bare / one.per_second);
  print_at_least("Cutpoint's states a second on one core, against SPIN's",
                 one.per_second / spin.per_second, 5);
  print_at_least("two cores, against one", two.per_second / one.per_second, 1.8);
  fmt::print("  what the machine allows: two bare loops, against one: {:.2f}x\n", two_bare / bare);
  print_at_most("Cutpoint's peak memory, against 64 MiB", one.mebibytes / 64, 1);
  compare_with_release(shop, "one core", spiral_spec(kData), kRuns);
}

void compare_memory(const Workshop& shop) {
  const auto scripts_of = [&](int max_ops) {
    return run_cutpoint(shop,
                        parse_json(R"({"subject": {"type": "list"}, "property": "crash-recovery"})")
                            .set("search", Value::object().set("max_ops", max_ops).set("keys", 4)),
                        1);
  };
  const Speed fewer = scripts_of(4);
  const Speed more = scripts_of(5);
  fmt::print("Every script on the double-linked list, to 5 operations against 4\n");
  print_at_most(fmt::format("peak memory, for {:.0f} times the states", more.states / fewer.states),
                more.mebibytes / fewer.mebibytes, 1.05);
}

}  // namespace
}  // namespace cutpoint::bench

int main() {
  const cutpoint::bench::Workshop shop;
  cutpoint::bench::compare<14>(shop);
  cutpoint::bench::compare<7>(shop);
  cutpoint::bench::compare_memory(shop);
}
