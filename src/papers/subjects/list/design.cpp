#include "papers/subjects/list/design.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "cutpoint/api/errors.hpp"

namespace cutpoint::list {
namespace {

using theory::ChangeKind;
using theory::PointerVector;
using theory::UpdateStage;
using theory::WriteUnit;
using Field = Step::Field;

PointerVector spiral_like(const PointerVector& pointers) {
  return theory::spiral_list(std::max(2, static_cast<int>(pointers.size())));
}

std::optional<std::string> objection_to(const PointerVector& pointers, Corrector corrector) {
  if (auto objection = theory::objection_to(pointers)) {
    return objection;
  }
  if (corrector == Corrector::local && pointers != spiral_like(pointers)) {
    return fmt::format("the local corrector needs a spiral such as {}, and {} is not one",
                       theory::describe(spiral_like(pointers)), theory::describe(pointers));
  }
  return std::nullopt;
}

std::vector<Step> new_node_steps(const PointerVector& pointers) {
  std::vector<Step> steps{{Field::key}, {Field::identifier}};
  for (std::uint32_t pointer = 0; pointer < pointers.size(); ++pointer) {
    steps.push_back({Field::pointer, 0, pointer});
  }
  return steps;
}

/// Each pointer that reaches the new node's place or spans it, and the count.
std::vector<Step> old_node_steps(const PointerVector& pointers) {
  std::vector<Step> steps;
  for (std::uint32_t pointer = 0; pointer < pointers.size(); ++pointer) {
    for (int away = 1; away <= std::abs(pointers[pointer]); ++away) {
      steps.push_back({Field::pointer, pointers[pointer] > 0 ? -away : away, pointer});
    }
  }
  steps.push_back({Field::count});
  return steps;
}

bool is_link(const Step& step, const PointerVector& pointers) {
  return step.field == Field::pointer && step.offset + pointers[step.pointer] == 0;
}

Plan naive_plan(const PointerVector& pointers) {
  std::vector<Step> steps = old_node_steps(pointers);
  std::stable_partition(steps.begin(), steps.end(),
                        [&](const Step& step) { return is_link(step, pointers); });
  const std::vector<Step> own = new_node_steps(pointers);
  steps.insert(steps.end(), own.begin(), own.end());
  return {steps};
}

/// An order that is safe for the least r. These correctors charge nothing for a new node that they
/// leave out, so a link counts as any other change does.
theory::WriteOrder balanced_order(theory::UpdateShape shape, WriteUnit unit) {
  for (theory::StructuralChange& change : shape.changes) {
    change.kind = change.kind == ChangeKind::link ? ChangeKind::other : change.kind;
  }
  for (shape.r = 0;; ++shape.r) {
    if (theory::WriteOrder order = theory::search_order(shape, unit); order.safe) {
      return order;
    }
  }
}

/// The stages for the middle of a long list. Where nodes coincide, in a short list or beside the
/// count, an update passes through only some of the same states, so these stages serve there too.
std::vector<UpdateStage> searched_stages(const PointerVector& pointers, Corrector corrector,
                                         StorageType storage, Ordering ordering) {
  theory::UpdateShape shape{theory::correctability(pointers), {}};
  for (const Step& step : old_node_steps(pointers)) {
    if (step.field == Field::pointer) {
      shape.changes.push_back(
          {step.offset, is_link(step, pointers) ? ChangeKind::link : ChangeKind::other});
    }
  }
  const std::size_t count_step = shape.changes.size();
  if (corrector != Corrector::count_free) {
    shape.changes.push_back({std::numeric_limits<int>::max(), ChangeKind::other});
  }
  shape.changes.insert(shape.changes.end(), pointers.size() + 1, {0, ChangeKind::fresh});

  const bool external = storage == StorageType::external;
  const WriteUnit unit = external ? WriteUnit::whole_node : WriteUnit::field;
  theory::WriteOrder order = ordering == Ordering::balanced
                                 ? balanced_order(shape, external ? WriteUnit::part_of_node : unit)
                                 : theory::search_order(shape, unit);
  if (external && !order.safe) {
    order = theory::search_order(shape, WriteUnit::part_of_node);
  }
  if (corrector == Corrector::count_free) {
    order.stages[count_step] = UpdateStage::late;
  }
  return order.stages;
}

/// The back pointers that span the new node, then the +1 pointer to it, then the rest.
std::vector<UpdateStage> spiral_stages(const PointerVector& pointers, StorageType storage) {
  std::vector<UpdateStage> stages;
  for (const Step& step : old_node_steps(pointers)) {
    if (step.offset > 0 && !is_link(step, pointers)) {
      stages.push_back(UpdateStage::early);
    } else if (step.offset == -1 && (storage == StorageType::external || is_link(step, pointers))) {
      stages.push_back(UpdateStage::central);
    } else {
      stages.push_back(UpdateStage::late);
    }
  }
  return stages;
}

Plan staged_plan(const PointerVector& pointers, const std::vector<UpdateStage>& stages) {
  // The new node stays out of sight until the central write, so it needs no sync of its own.
  std::vector<Step> early = new_node_steps(pointers);
  std::vector<Step> central;
  std::vector<Step> late;
  const std::vector<Step> steps = old_node_steps(pointers);
  for (std::size_t index = 0; index < steps.size(); ++index) {
    switch (stages[index]) {
      case UpdateStage::early:
        early.push_back(steps[index]);
        break;
      case UpdateStage::central:
        central.push_back(steps[index]);
        break;
      case UpdateStage::late:
        late.push_back(steps[index]);
        break;
    }
  }
  Plan plan{early, central, late};
  std::erase_if(plan, [](const std::vector<Step>& group) { return group.empty(); });
  return plan;
}

}  // namespace

ListDesign ListDesign::configure(Settings& settings) {
  const auto corrector = settings.choice<Corrector>(
      "corrector",
      {{"global", Corrector::global},
       {"local", Corrector::local},
       {"count-free", Corrector::count_free}},
      "global repairs any r errors; local is the k-spiral's vote; count-free also repairs the "
      "count");
  const std::vector<std::int64_t> distances = settings.integers(
      "pointers",
      corrector == Corrector::local ? std::vector<std::int64_t>{1, 2, -3}
                                    : std::vector<std::int64_t>{1, -1},
      {-theory::kMaxDistance, theory::kMaxDistance}, "the distance of each pointer in a node");
  const auto ordering = settings.choice<Ordering>(
      "write_order",
      {{"auto", Ordering::automatic}, {"naive", Ordering::naive}, {"balanced", Ordering::balanced}},
      "auto is a safe order where there is one; naive links a node before filling it in; "
      "balanced leaves the most room for errors");
  if (ordering == Ordering::balanced && corrector == Corrector::local) {
    settings.reject("write_order", "the local corrector has an order of its own");
  }
  const PointerVector pointers(distances.begin(), distances.end());
  if (const auto objection = objection_to(pointers, corrector)) {
    settings.reject("pointers", *objection);
  }
  return ListDesign(pointers, corrector, ordering);
}

ListDesign::ListDesign(PointerVector pointers, Corrector corrector, Ordering ordering)
    : pointers_(std::move(pointers)), corrector_(corrector) {
  if (const auto objection = objection_to(pointers_, corrector)) {
    throw InputError(*objection);
  }
  is_spiral_ = pointers_ == spiral_like(pointers_);
  correctability_ = theory::correctability(pointers_);
  headers_ = static_cast<std::uint32_t>(theory::header_count(pointers_));
  const auto guide = std::min_element(pointers_.begin(), pointers_.end(), [](int a, int b) {
    return std::pair(a < 0, -std::abs(a)) < std::pair(b < 0, -std::abs(b));
  });
  guide_ = static_cast<std::uint32_t>(guide - pointers_.begin());

  const auto plan_for = [&](StorageType storage) {
    if (ordering == Ordering::naive) {
      return naive_plan(pointers_);
    }
    return staged_plan(pointers_, corrector == Corrector::local
                                      ? spiral_stages(pointers_, storage)
                                      : searched_stages(pointers_, corrector, storage, ordering));
  };
  main_plan_ = plan_for(StorageType::main);
  external_plan_ = plan_for(StorageType::external);
}

std::vector<FieldLayout> ListDesign::fields() const {
  std::vector<FieldLayout> fields{{"identifier", FieldRole::identifier}};
  for (auto pointer = pointers_.begin(); pointer != pointers_.end(); ++pointer) {
    const auto copies = static_cast<std::size_t>(std::count(pointers_.begin(), pointer, *pointer));
    fields.push_back(
        {fmt::format("pointer {:+}{}", *pointer, std::string(copies, '\'')), FieldRole::pointer});
  }
  fields.push_back({"count", FieldRole::count});
  return fields;
}

}  // namespace cutpoint::list
