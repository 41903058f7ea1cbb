#include "cutpoint/crash/read_search.hpp"

#include "cutpoint/crash/read_dependencies.hpp"

namespace cutpoint {

ReadSearch::Outcome ReadSearch::cover(Simulator& simulator, CrashStates& states,
                                      const Limits& limits, const CrashStates::Visit& visit) {
  simulator_ = &simulator;
  states_ = &states;
  visit_ = &visit;
  limits_ = limits;
  runs_ = 0;
  changed_places_.clear();
  places_.index(simulator, states.pieces(), states.garbage().pattern != 0);
  choices_.reset(states.pieces());
  return cover_open_pieces();
}

ReadSearch::Outcome ReadSearch::cover_open_pieces() {
  if (runs_ >= limits_.runs || changed_places_.size() > limits_.places) {
    return Outcome::too_many;
  }
  ++runs_;
  choose_image();
  const Memory::Mark image = simulator_->memory().mark();
  states_->land_state(kept_);
  places_.forget_reads();
  const bool go_on = (*visit_)();
  simulator_->memory().roll_back(image);
  if (!go_on) {
    return Outcome::stopped;
  }

  struct Branch {
    ReadDependency dependency;
    bool was_kept;
  };
  std::vector<Branch> branches;
  const PieceChoices::Mark start = choices_.mark();
  for (const ReadDependency& found :
       find_dependencies(*simulator_, states_->pieces(), places_, kept_, states_->garbage())) {
    if (choices_.is_open(found.piece)) {
      branches.push_back({found, kept_[found.piece] != 0});
      choices_.decide(found.piece, branches.back().was_kept);
    }
  }
  choices_.roll_back(start);

  for (const auto& [dependency, was_kept] : branches) {
    const PieceChoices::Mark before = choices_.mark();
    choices_.decide(dependency.piece, !was_kept);
    const bool is_new_place = changed_places_.insert(dependency.place).second;
    if (const Outcome outcome = cover_open_pieces(); outcome != Outcome::covered) {
      return outcome;
    }
    if (is_new_place) {
      changed_places_.erase(dependency.place);
    }
    choices_.roll_back(before);
    choices_.decide(dependency.piece, was_kept);
  }
  return Outcome::covered;
}

void ReadSearch::choose_image() {
  const PieceGraph& graph = states_->pieces();
  const PieceChoices::Mark mark = choices_.mark();
  for (PieceId piece = 0; limits_.loses_data_first && piece < graph.size(); ++piece) {
    const Event& event = simulator_->trace()[graph[piece].write.event];
    if (event.kind != EventKind::write && !event.begins_append()) {
      choices_.decide(piece, true);
    }
  }
  choices_.complete(!limits_.loses_data_first, kept_);
  choices_.roll_back(mark);
}

}  // namespace cutpoint
