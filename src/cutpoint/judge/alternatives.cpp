#include "cutpoint/judge/alternatives.hpp"

#include <utility>

namespace cutpoint {

void Alternatives::add_open_at_kill(const ReferenceModel& allowed) {
  // The model of a program keeps them itself.
  for (std::size_t i = 0; i < allowed.allowed_count() && !target_->traits().runs_programs; ++i) {
    add(allowed, i, lasts_on_return() ? Life::until_promise : Life::frozen);
  }
}

void Alternatives::begin(const ReferenceModel& model, const Call& call) {
  syncs_ = target_->vocabulary()[call.type].syncs && !model.skips_operation();
  for (Branch& branch : branches_) {
    if (branch.life != Life::frozen && !model.skips_operation()) {
      branch.allowed_before = branch.model->allowed_count();
      branch.model->begin(call);
    }
  }
}

void Alternatives::acknowledge(const ReferenceModel& model) {
  if (branches_.empty()) {
    return;
  }
  if (syncs_ || (lasts_on_return() && model.changed_state())) {
    promised_ = true;
    std::erase_if(branches_, [](const Branch& branch) { return branch.life != Life::lasting; });
  }
  for (Branch& branch : branches_) {
    if (std::exchange(branch.allowed_before, 0) > 0) {
      branch.model->acknowledge();
    }
  }
}

void Alternatives::fail(ReferenceModel& model, std::size_t allowed_before) {
  for (std::size_t i = branches_.size(); i-- > 0;) {  // `split` adds more
    if (const std::size_t before = std::exchange(branches_[i].allowed_before, 0); before > 0) {
      split(*branches_[i].model, before, branches_[i].life);
    }
  }
  split(model, allowed_before, Life::lasting);
}

const ReferenceModel& Alternatives::joined_with(const ReferenceModel& model) {
  if (branches_.empty()) {
    return model;
  }
  if (!joined_) {
    joined_ = target_->make_oracle();
  }
  joined_->copy_from(model);
  for (auto branch = branches_.rbegin(); branch != branches_.rend(); ++branch) {
    joined_->allow_also(*branch->model);
  }
  return *joined_;
}

void Alternatives::add(const ReferenceModel& model, std::size_t index, Life life) {
  branches_.push_back({target_->make_oracle(), life});
  branches_.back().model->resume_from(model, index);
}

/// Only a crash leads back to the states from before the one in which the operation began.
void Alternatives::split(ReferenceModel& model, std::size_t allowed_before, Life life) {
  const std::size_t last = model.allowed_count() - 1;
  for (std::size_t index = 0; index < last; ++index) {
    add(model, index, index + 1 < allowed_before ? Life::frozen : life);
  }
  model.resume_from(model, last);
}

}  // namespace cutpoint
