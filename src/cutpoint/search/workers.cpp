#include "cutpoint/search/workers.hpp"

#include <malloc.h>

#include <atomic>

#include "cutpoint/process/wire.hpp"
#include "cutpoint/search/unit_runner.hpp"

namespace cutpoint {
namespace {

/// Positions in the job's list of units.
struct Queue {
  std::atomic<std::uint64_t> next{0};
  std::atomic<std::uint64_t> end{0};
};

constexpr int kHeapKept = 32 << 20;
constexpr std::uint64_t kIdle = ~std::uint64_t{0};

/// `again` is the position of a unit that killed an earlier worker.
void work(const Job& job, Queue& queue, std::optional<std::uint64_t> again,
          const Child::Send& send) {
  take_reached();
  // A subject that allocates afresh in each execution would otherwise give its pages back to the
  // kernel and fault them in again, for every state.
  mallopt(M_TRIM_THRESHOLD, kHeapKept);
  bool careful = again.has_value();
  std::optional<UnitRunner> runner(std::in_place, job,
                                   careful ? Isolation::always() : job.isolation);
  for (std::uint64_t position = again ? *again : queue.next++; position < queue.end;
       position = queue.next++) {
    heartbeat().unit = position;
    const UnitOutcome outcome = runner->run(job.units[position]);
    send(wire::Writer()(position, outcome).bytes());
    if (outcome.failure) {
      break;
    }
    // Deaths come in runs, and each one in this process costs a unit.
    if (careful && !outcome.met_a_death) {
      careful = false;
      runner.emplace(job, job.isolation);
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
      start_worker(std::nullopt);
    }
  }

  /// A unit is done only by its own report, so a worker that vanishes cannot pass for success.
  bool is_busy() const { return first_undone_ < queue_->end && !workers_.empty(); }

  void collect() {
    std::vector<Child*> running;
    for (const std::unique_ptr<Child>& worker : workers_) {
      running.push_back(worker.get());
    }
    Child::wait_for_news(running);
    for (Child* worker : running) {
      while (const std::optional<Bytes> message = worker->take_message()) {
        record(*message);
      }
      const std::uint64_t position = worker->last_pulse().unit;
      if (worker->ending() && position < done_.size()) {
        on_death(position, {0, std::nullopt, worker->last_pulse().lives, *worker->ending()});
      }
    }
    std::erase_if(workers_, [](const auto& worker) { return worker->ending().has_value(); });
    while (first_undone_ < done_.size() && done_[first_undone_]) {
      ++first_undone_;
    }
  }

  const std::optional<Stop>& stop() const { return stop_; }

 private:
  void start_worker(std::optional<std::uint64_t> again) {
    workers_.push_back(
        std::make_unique<Child>([&](const Child::Send& send) { work(*job_, *queue_, again, send); },
                                job_->spec->rig.timeout, Child::Output::discard));
  }

  /// Where the search goes past failures, a new worker runs the unit again with isolation.
  void on_death(std::uint64_t position, Stop stop) {
    const bool shared_a_process = job_->isolation.after_lives == Isolation::never().after_lives;
    if (job_->policy.needs_causes() && shared_a_process && !done_[position] &&
        deaths_.emplace(position, stop.ending).second) {
      start_worker(position);
    } else {
      stop.lives_survived = job_->policy.needs_causes() ? 0 : stop.lives_survived;
      stop_at(position, std::move(stop));
    }
  }

  void record(ByteView message) {
    wire::Reader in(message);
    const auto position = in.next<std::uint64_t>();
    auto outcome = in.next<UnitOutcome>();
    done_.at(position) = true;
    const auto death = deaths_.extract(position);
    if (death && !outcome.met_a_death) {
      stop_at(position, {0, std::nullopt, 0, death.mapped()});  // fresh processes do not explain it
    } else if (outcome.failure) {
      stop_at(position, {0,
                         std::move(outcome.failure),
                         0,
                         {},
                         std::move(outcome.tally),
                         std::move(outcome.sightings)});
    } else if (!progress_->is_finished(job_->units[position])) {  // it may be folded by now
      progress_->finished[job_->units[position]] = std::move(outcome.tally);
      for (Sighting& sighting : outcome.sightings) {
        progress_->sightings.add(std::move(sighting));
      }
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
  std::map<std::uint64_t, Ending> deaths_;  ///< of the units that are being run again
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
