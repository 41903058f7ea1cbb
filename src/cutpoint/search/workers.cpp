#include "cutpoint/search/workers.hpp"

#include <malloc.h>

#include <atomic>

#include "cutpoint/process/wire.hpp"

namespace cutpoint {
namespace {

/// Positions in the job's list of units.
struct Queue {
  std::atomic<std::uint64_t> next{0};
  std::atomic<std::uint64_t> end{0};
};

constexpr int kHeapKept = 32 << 20;
constexpr std::uint64_t kIdle = ~std::uint64_t{0};

void work(const Job& job, Queue& queue, const Child::Send& send) {
  take_reached();
  // A subject that allocates afresh in each execution would otherwise give its pages back to the
  // kernel and fault them in again, for every state.
  mallopt(M_TRIM_THRESHOLD, kHeapKept);
  Runner runner(job.spec->rig, job.isolation);
  for (std::uint64_t position = 0; (position = queue.next++) < queue.end;) {
    heartbeat().unit = position;
    runner.stage().restart_count();
    heartbeat().beat();
    Explorer explorer(runner, job.spec->faults, job.seed);
    const std::optional<Failure> failure = job.strategy->run_unit(job.units[position], explorer);
    send(wire::Writer()(position, explorer.take_tally(), failure).bytes());
    if (failure) {
      break;
    }
  }
  heartbeat().unit = kIdle;
}

class Pool {
 public:
  Pool(const Job& job, std::size_t workers, Progress& progress)
      : job_(&job), progress_(&progress), done_(job.units.size()) {
    queue_->end = job.units.size();
    while (workers_.size() < std::min(workers, job.units.size())) {
      workers_.push_back(
          std::make_unique<Child>([this](const Child::Send& send) { work(*job_, *queue_, send); },
                                  job.spec->rig.timeout, Child::Output::discard));
      running_.push_back(workers_.back().get());
    }
  }

  /// A unit is done only by its own report, so a worker that vanishes cannot pass for success.
  bool is_busy() const { return first_undone_ < queue_->end && !running_.empty(); }

  void collect() {
    Child::wait_for_news(running_);
    std::erase_if(running_, [this](Child* worker) {
      while (const std::optional<Bytes> message = worker->take_message()) {
        record(*message);
      }
      const std::uint64_t position = worker->last_pulse().unit;
      if (worker->ending() && position < done_.size()) {
        stop_at(position, {0, std::nullopt, worker->last_pulse().lives, *worker->ending()});
      }
      return worker->ending().has_value();
    });
    while (first_undone_ < done_.size() && done_[first_undone_]) {
      ++first_undone_;
    }
  }

  const std::optional<Stop>& stop() const { return stop_; }

 private:
  void record(ByteView message) {
    wire::Reader in(message);
    const auto position = in.next<std::uint64_t>();
    auto tally = in.next<Tally>();
    auto failure = in.next<std::optional<Failure>>();
    done_.at(position) = true;
    if (failure) {
      stop_at(position, {0, std::move(failure), 0, {}, std::move(tally)});
    } else if (!progress_->is_finished(job_->units[position])) {  // it may be folded by now
      progress_->finished[job_->units[position]] = std::move(tally);
    }
  }

  void stop_at(std::uint64_t position, Stop stop) {
    if (position < queue_->end) {
      queue_->end = position;
      stop.unit = job_->units[position];
      stop_ = std::move(stop);
    }
  }

  const Job* job_;
  Progress* progress_;
  Shared<Queue> queue_;
  std::vector<std::unique_ptr<Child>> workers_;
  std::vector<Child*> running_;
  std::vector<bool> done_;
  std::uint64_t first_undone_ = 0;
  std::optional<Stop> stop_;
};

}  // namespace

std::optional<Stop> run_in_workers(const Job& job, std::size_t workers, Progress& progress,
                                   const std::function<bool()>& keep_going) {
  Pool pool(job, workers, progress);
  while (pool.is_busy() && keep_going()) {
    pool.collect();
  }
  return pool.stop();
}

}  // namespace cutpoint
