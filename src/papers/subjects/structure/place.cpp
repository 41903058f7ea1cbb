#include "papers/subjects/structure/place.hpp"

#include <algorithm>

#include "cutpoint/api/errors.hpp"

namespace cutpoint::structure {

void Place::write(RecordId record, std::span<const Word> words) const {
  if (!file.has(record) || first_word + words.size() > file.shape().words) {
    file.device().fault(DeviceFault::Kind::wild_access,
                        "write outside the file, at record " + std::to_string(record));
  }
  file.device().write_record(
      file.shape().offset_of(record, first_word),
      {reinterpret_cast<const std::uint8_t*>(words.data()), words.size_bytes()});
}

RecordId NodePool::take() {
  const RecordId node = next_free(lowest_free_);
  if (node == kNullRecord) {
    throw Refused("the file is full: no node is free");
  }
  taken_.resize(std::max<std::size_t>(taken_.size(), node + 1));
  taken_[node] = true;
  lowest_free_ = node + 1;
  return node;
}

bool NodePool::has_free(std::uint32_t count) const {
  for (RecordId start = lowest_free_; count > 0; --count) {
    const RecordId node = next_free(start);
    if (node == kNullRecord) {
      return false;
    }
    start = node + 1;
  }
  return true;
}

void NodePool::release(RecordId node) {
  if (node < first_node_ || !file_.has(node)) {
    throw Unrecoverable("record " + std::to_string(node) + " is not a node, so cannot be freed");
  }
  file_.sync();
  file_.clear(node);
  if (node < taken_.size()) {
    taken_[node] = false;
  }
  lowest_free_ = std::min(lowest_free_, node);
}

void NodePool::sweep(const std::vector<bool>& in_use) {
  for (RecordId node = first_node_; file_.has(node); ++node) {
    if (!in_use[node]) {
      file_.clear(node);
    }
  }
  taken_.clear();
  lowest_free_ = first_node_;
}

RecordId NodePool::next_free(RecordId start) const {
  for (RecordId node = start; file_.has(node); ++node) {
    if ((node >= taken_.size() || !taken_[node]) && is_blank(file_.read(node))) {
      return node;
    }
  }
  return kNullRecord;
}

}  // namespace cutpoint::structure
