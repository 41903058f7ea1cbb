#pragma once

#include "cutpoint/api/subject_factory.hpp"

namespace cutpoint {

/// The states that a store may be in besides its model's: those that a kill left open, until an
/// operation makes a promise, and those in which an operation that reported an error did not
/// happen.
class Alternatives {
 public:
  explicit Alternatives(const SubjectFactory& target) : target_(&target) {}

  void clear() {
    branches_.clear();
    promised_ = false;
  }
  /// What recovery showed after a kill may not be durable yet.
  void add_open_at_kill(const ReferenceModel& allowed);

  // These follow the same calls of `model`: `begin` comes after its own, and the others before.
  void begin(const ReferenceModel& model, const Call& call);
  void acknowledge(const ReferenceModel& model);
  /// The operation reported an error. `model` goes on as if it had happened.
  void fail(ReferenceModel& model, std::size_t allowed_before);

  /// Whether an operation has returned that must outlast any crash.
  bool has_promised() const { return promised_; }
  /// What `model` allows, and these.
  const ReferenceModel& joined_with(const ReferenceModel& model);

 private:
  enum class Life : std::uint8_t {
    lasting,        ///< it takes every later operation
    until_promise,  ///< the same, until there is a promise
    frozen,         ///< it takes none, and ends at a promise
  };
  struct Branch {
    std::unique_ptr<ReferenceModel> model;
    Life life;
    std::size_t allowed_before = 0;  ///< the operation that it has begun; 0 if it has begun none
  };

  void add(const ReferenceModel& model, std::size_t index, Life life);
  void split(ReferenceModel& model, std::size_t allowed_before, Life life);
  bool lasts_on_return() const { return target_->traits().durability == Durability::on_return; }

  const SubjectFactory* target_;
  std::vector<Branch> branches_;
  std::unique_ptr<ReferenceModel> joined_;
  bool syncs_ = false;
  bool promised_ = false;
};

}  // namespace cutpoint
