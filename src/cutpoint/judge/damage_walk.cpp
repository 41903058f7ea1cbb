#include "cutpoint/judge/damage_walk.hpp"

namespace cutpoint {

bool DamageWalk::judge_and_watch(DamageTrial trial) {
  const bool was_watching = simulator_->notes_reads();
  reads_.clear();
  reads_.swap(simulator_->reads());
  simulator_->note_reads(true);
  const bool go_on = judge_(trial);
  simulator_->note_reads(was_watching);
  reads_.swap(simulator_->reads());

  read_everything_ = reads_.empty();
  std::erase_if(reads_, [this](const DeviceRead& read) {
    read_everything_ = read_everything_ || read.kind == DeviceRead::Kind::everything;
    return read.kind != DeviceRead::Kind::bytes || read.size == 0;
  });
  return go_on;
}

}  // namespace cutpoint
