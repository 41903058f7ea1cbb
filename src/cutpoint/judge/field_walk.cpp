#include "cutpoint/judge/field_walk.hpp"

#include <algorithm>

namespace cutpoint {

bool FieldWalk::enumerate(std::span<const DamageSite> sites, std::uint32_t errors, Slice& slice) {
  for (std::size_t count = 1; count <= errors; ++count) {
    if (!add_changes(sites, count, false, slice)) {
      return false;
    }
  }
  return true;
}

/// Every way to change exactly `count` more of `sites`.
bool FieldWalk::add_changes(std::span<const DamageSite> sites, std::size_t count,
                            bool instance_changed, Slice& slice) {
  if (count == 0) {
    return judge_({instance_changed});
  }
  const Memory::Mark mark = simulator_->memory().mark();
  for (std::size_t index = 0; index + count <= sites.size(); ++index) {
    const DamageSite& site = sites[index];
    const Word present = simulator_->peek(site.offset);
    for (const Word value : site.values) {
      if (value == present || (damage_->empty() && !slice.takes_next_block())) {
        continue;
      }
      change(site.offset, value);
      const bool go_on = add_changes(sites.subspan(index + 1), count - 1,
                                     instance_changed || site.in_instance, slice);
      damage_->pop_back();
      simulator_->memory().roll_back(mark);
      if (!go_on) {
        return false;
      }
    }
  }
  return true;
}

bool FieldWalk::choose_when_read(std::span<const DamageSite> sites, std::uint32_t errors,
                                 Slice& slice) {
  sites_ = sites;
  errors_ = errors;
  if (errors < 2 || !index_sites()) {
    return enumerate(sites, errors, slice);
  }
  // Each size runs the smaller sets again for their reads, which would take too much room to keep.
  can_grow_ = true;
  for (std::size_t count = 1; count <= errors && std::exchange(can_grow_, false); ++count) {
    Slice same_share = slice;
    if (!descend(count, false, same_share)) {
      return false;
    }
  }
  return true;
}

std::uint64_t FieldWalk::count_sets(std::span<const DamageSite> sites, std::uint32_t errors) {
  sites_ = sites;
  errors_ = errors;
  index_sites();
  count_implied();
  return std::exchange(implied_, 0);
}

/// False if two sites share a byte, since a change to one then changes the other too.
bool FieldWalk::index_sites() {
  states_.clear();
  by_offset_.clear();
  read_sites_.clear();
  for (const DamageSite& site : sites_) {
    const auto right =
        std::count(site.values.begin(), site.values.end(), simulator_->peek(site.offset));
    by_offset_.emplace_back(site.offset, static_cast<std::uint32_t>(states_.size()));
    states_.push_back({site.values.size() - static_cast<std::size_t>(right)});
  }
  std::sort(by_offset_.begin(), by_offset_.end());
  return std::adjacent_find(by_offset_.begin(), by_offset_.end(), [](const auto& a, const auto& b) {
           return b.first - a.first < kWordSize;
         }) == by_offset_.end();
}

/// Judges the sets of `count` changes that begin with the present ones.
bool FieldWalk::descend(std::size_t count, bool instance_changed, Slice& slice) {
  const std::size_t size = damage_->size();
  if (size == errors_) {
    return judge_({instance_changed});
  }
  if (!judge_and_watch({instance_changed, size == count})) {
    return false;
  }
  const std::size_t first = read_sites_.size();
  decide_read_sites(instance_changed);
  const std::size_t end = read_sites_.size();
  if (size == count || (size == 0 && count == 1 && slice.is_first())) {
    count_implied();
  }
  can_grow_ = can_grow_ || (size == count && first < end);
  for (std::size_t index = first; index < end; ++index) {
    states_[read_sites_[index]].decided = false;
  }

  const Memory::Mark mark = simulator_->memory().mark();
  bool go_on = true;
  for (std::size_t index = first; go_on && size < count && index < end; ++index) {
    const DamageSite& site = sites_[read_sites_[index]];
    states_[read_sites_[index]].decided = true;
    const Word present = simulator_->peek(site.offset);
    for (const Word value : site.values) {
      if (go_on && value != present && (size > 0 || slice.takes_next_block())) {
        change(site.offset, value);
        go_on = descend(count, instance_changed || site.in_instance, slice);
        damage_->pop_back();
        simulator_->memory().roll_back(mark);
      }
    }
  }
  for (; read_sites_.size() > first; read_sites_.pop_back()) {
    states_[read_sites_.back()].decided = false;
  }
  return go_on;
}

/// Adds the undecided sites that the last run depends on, in the order in which it read them.
void FieldWalk::decide_read_sites(bool instance_changed) {
  const auto decide = [this](std::uint32_t site) {
    if (!std::exchange(states_[site].decided, true)) {
      read_sites_.push_back(site);
    }
  };
  for (const DeviceRead& read : reads_) {
    auto site = std::partition_point(by_offset_.begin(), by_offset_.end(), [&](const auto& entry) {
      return entry.first + kWordSize <= read.offset;
    });
    for (; read.segment == kRawSegment && site != by_offset_.end() &&
           site->first < read.offset + read.size;
         ++site) {
      decide(site->second);
    }
  }
  // The first change to the instance alters what is asked of the subject, read or not.
  for (std::uint32_t site = 0; (read_everything_ || !instance_changed) && site < sites_.size();
       ++site) {
    if (read_everything_ || sites_[site].in_instance) {
      decide(site);
    }
  }
}

/// The last run stands for every set that adds to it only changes at undecided sites.
void FieldWalk::count_implied() {
  const std::size_t spare = errors_ - damage_->size();
  sets_by_size_.assign(spare + 1, 0);
  sets_by_size_[0] = 1;
  for (const SiteState& site : states_) {
    for (std::size_t size = site.decided ? 0 : spare; size > 0; --size) {
      sets_by_size_[size] =
          add_product(sets_by_size_[size], sets_by_size_[size - 1], site.wrong_values);
    }
  }
  for (std::size_t size = 1; size <= spare; ++size) {
    implied_ = add_product(implied_, sets_by_size_[size], 1);
  }
}

bool FieldWalk::sample(std::span<const DamageSite> sites, std::uint32_t errors, std::uint32_t place,
                       std::uint64_t pattern) {
  if (sites.empty()) {
    return true;
  }
  const Memory::Mark mark = simulator_->memory().mark();
  Random random(pattern);
  const std::uint64_t count = random.chance(0.75) ? errors : 1 + random.below(errors);
  // Changes that lie close together are the ones that can pass for another instance.
  constexpr std::uint64_t kNearby = 24;
  const std::uint64_t spread = random.chance(0.5) ? kNearby : sites.size();
  bool instance_changed = false;
  for (std::uint64_t tries = 0; damage_->size() < count && tries < 8 * count; ++tries) {
    const DamageSite& site =
        sites[(place + (tries == 0 ? 0 : random.below(spread))) % sites.size()];
    const auto same_site = [&](const FieldDamage& other) { return other.offset == site.offset; };
    if (site.values.empty() || std::any_of(damage_->begin(), damage_->end(), same_site)) {
      continue;
    }
    if (const Word value = site.values[random.below(site.values.size())];
        value != simulator_->peek(site.offset)) {
      change(site.offset, value);
      instance_changed = instance_changed || site.in_instance;
    }
  }
  const bool go_on = damage_->empty() || judge_({instance_changed});
  damage_->clear();
  simulator_->memory().roll_back(mark);
  return go_on;
}

void FieldWalk::change(std::uint64_t offset, Word value) {
  simulator_->poke(offset, value);
  damage_->push_back({after_steps_, value, offset});
}

}  // namespace cutpoint
