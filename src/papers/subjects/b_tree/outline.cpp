#include "papers/subjects/b_tree/outline.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace cutpoint::trees {
namespace {

// A file has too few nodes for more. With disjoint ranges of keys, this bounds the work on a wreck.
constexpr Word kMaxHeight = 32;
constexpr std::size_t kFirstRoom = 16;

}  // namespace

Finding Outline::build(RecordId header, Word height, const Choose& choose) {
  members_.clear();
  total_ = 0;
  if (height > kMaxHeight) {
    return fmt::format("no tree is {} levels high", height);
  }
  members_.reserve(kFirstRoom);
  keys_.reserve(kFirstRoom * format_.most_keys());
  if (height > 0) {
    members_.push_back({.level = height - 1, .parent = header, .is_root = true});
  }
  for (std::size_t index = 0; index < members_.size(); ++index) {
    keys_.resize((index + 1) * format_.most_keys());
    const std::span<Key> keys = std::span(keys_).last(format_.most_keys());
    Member& member = members_[index];
    member.record = choose(*this, index, keys);
    member.count = member.record == kNullRecord ? 0 : count_if_fit(member, keys);
    if (member.count == 0) {
      return fmt::format("record {} has no sound child {}", member.parent, member.slot);
    }
    if (member.level == 0) {
      total_ += member.count;
    } else {
      add_children(index);
    }
  }
  return std::nullopt;
}

std::uint32_t Outline::count_if_fit(const Member& position, std::span<const Key> keys) const {
  std::uint32_t count = 0;
  for (Key least = position.low; count < keys.size() && keys[count] != kVacant; ++count) {
    if (keys[count] < least || keys[count] >= position.high) {
      return 0;
    }
    least = keys[count] + 1;
  }
  const bool rest_vacant =
      std::all_of(keys.begin() + count, keys.end(), [](Key key) { return key == kVacant; });
  return rest_vacant && (position.is_root || count >= format_.order) ? count : 0;
}

std::span<const Member> Outline::level(Word level) const {
  const auto range =
      std::equal_range(members_.begin(), members_.end(), Member{.level = level},
                       [](const Member& a, const Member& b) { return a.level > b.level; });
  return {range.first, range.second};
}

std::span<const Key> Outline::keys(const Member& member) const {
  const auto index = static_cast<std::size_t>(&member - members_.data());
  return std::span(keys_).subspan(index * format_.most_keys(), format_.most_keys());
}

RecordId Outline::child(const Member& member, std::uint32_t slot) const {
  return member.level > 0 && slot <= member.count ? members_[member.first_child + slot].record
                                                  : kNullRecord;
}

void Outline::add_children(std::size_t index) {
  members_[index].first_child = members_.size();
  const std::span<const Key> separators = keys(members_[index]);
  const Member parent = members_[index];
  for (std::uint32_t slot = 0; slot <= parent.count; ++slot) {
    members_.push_back({.level = parent.level - 1,
                        .parent = parent.record,
                        .slot = slot,
                        .low = slot == 0 ? parent.low : separators[slot - 1],
                        .high = slot == parent.count ? parent.high : separators[slot]});
  }
}

}  // namespace cutpoint::trees
