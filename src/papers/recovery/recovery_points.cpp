#include "papers/recovery/recovery_points.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdio>
#include <iostream>

#include "papers/recovery/checkpoints.hpp"

namespace cutpoint {

RecoveryPoints::Registration::Registration(RecoveryPoints& points, RecoverableObject& object,
                                           DropBy drop_by)
    : points_(&points), object_(&object) {
  if (std::any_of(points.members_.begin(), points.members_.end(),
                  [&](const Member& member) { return member.object == object_; })) {
    throw RecoveryError(RecoveryError::Kind::misuse, "the object is registered already");
  }
  for (const PointId point : points.active_) {
    object.establish(point);
  }
  points.members_.push_back({object_, drop_by});
}

RecoveryPoints::Registration::~Registration() {
  std::erase_if(points_->members_, [&](const Member& member) { return member.object == object_; });
}

RecoveryPoints::RecoveryPoints(RecoveryMode mode, std::size_t limit) : limit_(limit) {
  if (mode == RecoveryMode::inclusive) {
    if (limit > Checkpoints::kLimit) {
      throw RecoveryError(RecoveryError::Kind::misuse,
                          fmt::format("inclusive recovery allows at most {} points, not {}",
                                      Checkpoints::kLimit, limit));
    }
    flush_streams();
    checkpoints_ = std::make_unique<Checkpoints>();
  }
}

RecoveryPoints::~RecoveryPoints() = default;

Established RecoveryPoints::establish() {
  if (active_.size() >= limit_) {
    throw RecoveryError(RecoveryError::Kind::too_many_points,
                        fmt::format("too many recovery points: the limit is {}", limit_));
  }
  const PointId point{issued_ + 1};
  add_point(point);
  if (checkpoints_) {
    return {point, checkpoint(point)};
  }
  ++issued_;
  return {point, 0};
}

void RecoveryPoints::restore(PointId point, AfterRestore after) {
  const std::size_t place = position(point);
  if (point == lost_) {
    throw RecoveryError(RecoveryError::Kind::lost_point,
                        fmt::format("recovery point {} was overwritten by a discard that failed",
                                    static_cast<std::uint64_t>(point)));
  }
  if (checkpoints_) {
    flush_streams();
    checkpoints_->resume(point, after);
  }
  for (const Member& member : members_) {
    for (std::size_t later = active_.size() - 1; later > place; --later) {
      if (member.drop_by == DropBy::restore) {
        member.object->restore(active_[later], AfterRestore::discard);
      } else {
        member.object->discard(active_[later], active_[later - 1]);
      }
    }
    member.object->restore(point, after);
  }
  active_.resize(after == AfterRestore::keep ? place + 1 : place);
}

void RecoveryPoints::discard(PointId point) {
  const std::size_t place = position(point);
  if (place == 0) {
    commit_oldest();
  }
  remove_point(place);
  if (checkpoints_) {
    checkpoints_->release(point);
  }
}

std::size_t RecoveryPoints::position(PointId point) const {
  if (!active_.empty() && active_.back() == point) {
    return active_.size() - 1;
  }
  const auto found = std::lower_bound(active_.begin(), active_.end(), point);
  if (found == active_.end() || *found != point) {
    const auto number = static_cast<std::uint64_t>(point);
    throw RecoveryError(
        RecoveryError::Kind::unknown_point,
        fmt::format("recovery point {} {}", number,
                    number == 0 || number > issued_ ? "was never established" : "was discarded"));
  }
  return static_cast<std::size_t>(found - active_.begin());
}

inline void RecoveryPoints::add_point(PointId point) {
  active_.push_back(point);
  std::size_t done = 0;
  try {
    for (; done < members_.size(); ++done) {
      members_[done].object->establish(point);
    }
  } catch (...) {
    active_.pop_back();
    while (done-- > 0) {
      members_[done].object->discard(point, preceding(active_.size()));
    }
    throw;
  }
}

inline void RecoveryPoints::remove_point(std::size_t place) {
  for (const Member& member : members_) {
    member.object->discard(active_[place], preceding(place));
  }
  active_.erase(active_.begin() + static_cast<std::ptrdiff_t>(place));
}

inline void RecoveryPoints::commit_oldest() {
  std::size_t done = 0;
  try {
    for (; done < members_.size(); ++done) {
      members_[done].object->commit(active_.front());
    }
  } catch (...) {
    cancel_commits(done + 1);
    throw;
  }
}

void RecoveryPoints::cancel_commits(std::size_t members) {
  while (members-- > 0) {
    try {
      members_[members].object->cancel_commit();
    } catch (const std::exception&) {
      // The present state is whole, and the discard can be tried again; the old state is not.
      lost_ = active_.front();
      if (checkpoints_) {
        checkpoints_->spoil(lost_);
      }
    }
  }
}

std::uint64_t RecoveryPoints::checkpoint(PointId point) {
  std::uint64_t restore_count = 0;
  try {
    flush_streams();
    restore_count = checkpoints_->take(point);
  } catch (...) {
    remove_point(active_.size() - 1);
    throw;
  }
  issued_ = static_cast<std::uint64_t>(checkpoints_->newest_ever());
  if (restore_count > 0) {
    repeat_missed_discards();
  }
  return restore_count;
}

// A restored process remembers the points of its own time, some of which have gone since.
void RecoveryPoints::repeat_missed_discards() {
  for (std::size_t place = 0; place < active_.size();) {
    if (checkpoints_->has(active_[place])) {
      ++place;
      continue;
    }
    for (const Member& member : members_) {
      if (place == 0 && !member.object->commits_externally()) {
        member.object->commit(active_.front());
      }
    }
    remove_point(place);
  }
}

void RecoveryPoints::flush_streams() const {
  for (std::ostream* stream : streams_) {
    stream->flush();
  }
  std::cout.flush();
  std::clog.flush();
  std::wcout.flush();
  std::wclog.flush();
  std::fflush(nullptr);
}

}  // namespace cutpoint
