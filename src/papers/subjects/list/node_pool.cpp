#include "papers/subjects/list/node_pool.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/api/errors.hpp"

namespace cutpoint::list {
namespace {

/// For each record below `end`, whether it is in `live`. The storage is reused by the next call.
const std::vector<std::uint8_t>& membership(std::span<const RecordId> live, RecordId end) {
  thread_local std::vector<std::uint8_t> is_live;
  is_live.assign(end, 0);
  for (const RecordId node : live) {
    if (node < end) {
      is_live[node] = 1;
    }
  }
  return is_live;
}

}  // namespace

RecordId ListNodePool::used_end() const {
  return first_node_ + std::min(file_.device().read_word(mark_offset_), capacity());
}

RecordId ListNodePool::watched_end() const {
  return std::min(used_end() + 1, file_.shape().records);
}

std::optional<RecordId> ListNodePool::next_free() const {
  for (RecordId node = search_from_; file_.has(node); ++node) {
    if (is_blank(file_.read(node))) {
      return node;
    }
  }
  return std::nullopt;
}

RecordId ListNodePool::allocate() {
  const std::optional<RecordId> node = next_free();
  if (!node) {
    throw Refused("no free node");
  }
  if (*node >= used_end()) {
    file_.device().write_word(mark_offset_, *node + 1 - first_node_);
    file_.sync();
  }
  search_from_ = *node + 1;
  return *node;
}

void ListNodePool::release(RecordId node) {
  if (node >= first_node_) {
    search_from_ = std::min(search_from_, node);
  }
  if (!is_blank(file_.read(node))) {
    file_.clear(node);
    file_.sync();
  }
}

void ListNodePool::sweep(std::span<const RecordId> live) {
  const RecordId end = watched_end();
  const auto is_watched = [&](RecordId node) { return node - first_node_ < end - first_node_; };
  if (std::count_if(live.begin(), live.end(), is_watched) + 1 == end - first_node_ &&
      is_blank(file_.read(end - 1))) {
    return;
  }
  const std::vector<std::uint8_t>& is_live = membership(live, end);
  for (RecordId node = first_node_; node < end; ++node) {
    if (is_live[node] == 0) {
      release(node);
    }
  }
}

Finding ListNodePool::check(std::span<const RecordId> live) const {
  const RecordId end = watched_end();
  const std::vector<std::uint8_t>& is_live = membership(live, end);
  for (RecordId node = first_node_; node < end; ++node) {
    if (is_blank(file_.read(node)) == (is_live[node] != 0)) {
      return fmt::format(
          "node {} is {}", node,
          is_blank(file_.read(node)) ? "both in use and free" : "lost: neither in use nor free");
    }
  }
  return std::nullopt;
}

}  // namespace cutpoint::list
