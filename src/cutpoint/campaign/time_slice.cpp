#include "cutpoint/campaign/time_slice.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include "cutpoint/campaign/fuzzer.hpp"
#include "cutpoint/process/wire.hpp"

namespace cutpoint::campaign {
namespace {

using Clock = std::chrono::steady_clock;
using Phase = TimeSliceState::Phase;

constexpr std::chrono::milliseconds kReportEvery{250};
/// A worker that has grown past this ends its turn early, so that a leak cannot fill the machine.
constexpr long kMostKibibytes = 1L << 20U;

std::vector<std::string> flags_of(const FuzzTarget& target, const TimeSlice& plan) {
  std::vector<std::string> flags{
      fmt::format("-seed={}", plan.seed), fmt::format("-max_len={}", target.facts().longest_input),
      "-features_dir=" + plan.folder + "/features", "-artifact_prefix=" + plan.folder + "/"};
  // Deaths and hangs are left to the campaign, which has `run` judge them.
  for (const char* off :
       {"verbosity", "reload", "print_funcs", "timeout", "rss_limit_mb", "detect_leaks",
        "handle_abrt", "handle_bus", "handle_fpe", "handle_ill", "handle_int", "handle_segv",
        "handle_term", "handle_usr1", "handle_usr2", "handle_xfsz"}) {
    flags.push_back(fmt::format("-{}=0", off));
  }
  flags.push_back(plan.folder + "/new");
  flags.push_back(plan.corpus);
  return flags;
}

class Worker {
 public:
  Worker(const FuzzTarget& target, const TimeSlice& plan, TimeSliceState& state,
         const Child::Send& send)
      : target_(&target),
        plan_(&plan),
        state_(&state),
        send_(&send),
        tester_(target.make_tester(plan.isolated)),
        seeds_(target.seeds()) {}

  /// libFuzzer has no way to stop, and is writing no file while it waits here, so turns end here.
  void test(ByteView input) {
    heartbeat().beat();
    state_->input_size = input.size();
    std::copy(input.begin(), input.end(), state_->input.begin());
    state_->phase = Phase::in_case;
    const std::string signature = tester_->test(input);
    if (plan_->known.contains(signature)) {
      ++met_again_[signature];
    } else if (!signature.empty()) {
      end(Phase::failed, signature);
    }
    state_->phase = Phase::in_libfuzzer;
    const Clock::time_point now = Clock::now();
    if (state_->stop || now > end_) {
      end(Phase::finished, "");
    }
    if (now > next_report_) {
      next_report_ = now + kReportEvery;
      report("");
      keep_memory_flat();
    }
  }

  /// Seeds go in as mutations, so that libFuzzer adds those that are worth it to the corpus.
  Bytes mutate(ByteView input, ByteView other, std::uint32_t seed) {
    if (!state_->corpus_loaded) {
      state_->corpus_loaded = true;
      end_ = Clock::now() + std::chrono::duration_cast<Clock::duration>(plan_->length);
    }
    if (const std::size_t next = state_->next_seed; next < seeds_.size()) {
      state_->next_seed = next + 1;
      return seeds_[next];
    }
    return target_->mutate(input, other, seed);
  }

 private:
  void report(const std::string& signature) {
    (*send_)(
        wire::Writer()(tester_->take_tally(), signature, std::exchange(met_again_, {})).bytes());
  }

  [[noreturn]] void end(Phase phase, const std::string& signature) {
    report(signature);
    state_->phase = phase;
    _exit(0);
  }

  void keep_memory_flat() {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    if (usage.ru_maxrss > kMostKibibytes && state_->corpus_loaded) {
      end(Phase::finished, "");
    }
    // What the subject prints is captured in memory.
    if (ftruncate(STDOUT_FILENO, 0) == 0) {
      lseek(STDOUT_FILENO, 0, SEEK_SET);
    }
  }

  const FuzzTarget* target_;
  const TimeSlice* plan_;
  TimeSliceState* state_;
  const Child::Send* send_;
  std::unique_ptr<Tester> tester_;
  std::vector<Bytes> seeds_;
  ReachCounts met_again_;
  Clock::time_point end_ = Clock::time_point::max();
  Clock::time_point next_report_ = Clock::now();
};

}  // namespace

void run_time_slice(const FuzzTarget& target, const TimeSlice& plan, TimeSliceState& state,
                    const Child::Send& send) {
  take_reached();
  Worker worker(target, plan, state, send);
  linked_fuzzer->run(flags_of(target, plan),
                     {[&](ByteView input) { worker.test(input); },
                      [&](ByteView input, ByteView other, std::uint32_t seed) {
                        return worker.mutate(input, other, seed);
                      }});
}

}  // namespace cutpoint::campaign
