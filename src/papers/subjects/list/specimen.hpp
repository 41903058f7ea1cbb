#pragma once

#include "cutpoint/storage/simulator.hpp"
#include "papers/subjects/list/list_subject.hpp"

namespace cutpoint::list {

/// The structural changes that a real update made, each with a name such as "N-1 pointer +2".
struct MeasuredUpdate {
  theory::UpdateShape shape;
  std::vector<std::string> names;
};

/// A real list on a device of its own, to be measured. Its keys are 1, 3, 5 and so on.
class ListSpecimen {
 public:
  ListSpecimen(ListDesign design, std::uint32_t length, StorageType storage = StorageType::main);

  Simulator& simulator() { return simulator_; }
  ListSubject& subject() { return subject_; }
  const UniformList& list() const { return subject_.list(); }

  /// Adds a node with `position` nodes before it.
  MeasuredUpdate insert(std::uint32_t position);
  MeasuredUpdate erase(std::uint32_t position);

 private:
  MeasuredUpdate measure(const KeySetModel::Op& op, std::uint32_t position);

  ListSubject::Options options_;
  Simulator simulator_;
  ListSubject subject_;
};

/// An insertion so far from both ends that no node plays two parts in it, as in the paper's tables.
MeasuredUpdate measure_typical_insertion(const theory::PointerVector& pointers);

}  // namespace cutpoint::list
