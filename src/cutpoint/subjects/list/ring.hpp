#pragma once

#include <algorithm>

#include "cutpoint/storage/record_file.hpp"

namespace cutpoint::list {

enum class Direction : std::int8_t { forward = 1, backward = -1 };

/// The nodes of a list by position, as a walk finds them: the headers, then the data nodes. It
/// keeps its storage from one walk to the next.
class Ring {
 public:
  /// Begins with the headers, in the order that a walk in this direction passes them.
  void start(RecordId first_header, std::uint32_t headers, Direction direction) {
    headers_ = headers;
    direction_ = direction;
    make_room(headers);
    for (std::uint32_t index = 0; index < headers; ++index) {
      nodes_[index] =
          first_header + (direction == Direction::forward ? index : headers - 1 - index);
    }
    size_ = headers;
  }

  void push(RecordId node) {
    make_room(size_ + 1);
    nodes_[size_++] = node;
  }

  /// As `push`, but false for a node that an earlier `push_new` put in the ring.
  bool push_new(RecordId node) {
    if (node >= positions_.size()) [[unlikely]] {
      positions_.resize(std::size_t{node} + 1);
    }
    // An entry counts only if the ring agrees with it, so none ever has to be cleared.
    if (positions_[node] < size_ && nodes_[positions_[node]] == node) {
      return false;
    }
    positions_[node] = static_cast<std::uint32_t>(size_);
    push(node);
    return true;
  }

  void truncate(std::size_t size) { size_ = size; }

  /// Ends the walk and puts the ring in list order. Positions then go on round the ring for twice
  /// the number of headers past its size, so that a pointer's target needs no remainder.
  void close() {
    RecordId* nodes = nodes_.data();
    if (direction_ == Direction::backward) {
      std::reverse(nodes, nodes + headers_);
      std::reverse(nodes + headers_, nodes + size_);
      direction_ = Direction::forward;
    }
    for (std::size_t index = 0; index < 2 * headers_; ++index) {
      nodes[size_ + index] = nodes[index];
    }
  }

  /// Adds a data node to a closed ring.
  void insert(std::size_t position, RecordId node) {
    push(node);
    std::rotate(&nodes_[position], &nodes_[size_ - 1], &nodes_[size_]);
    close();
  }

  std::size_t size() const { return size_; }
  const RecordId& operator[](std::size_t position) const { return nodes_[position]; }
  std::span<const RecordId> data_nodes() const { return {&nodes_[headers_], size_ - headers_}; }

 private:
  void make_room(std::size_t size) {
    if (size + 2 * headers_ > nodes_.size()) [[unlikely]] {
      nodes_.resize(2 * (size + headers_));
    }
  }

  std::vector<RecordId> nodes_;
  std::vector<std::uint32_t> positions_;
  std::size_t size_ = 0;
  std::size_t headers_ = 0;
  Direction direction_ = Direction::forward;
};

struct Edit {
  RecordId record = 0;
  std::uint32_t word = 0;
  Word value = 0;
};

/// A node that the global corrector has yet to try at a position, and the changes charged so far.
struct Guess {
  std::size_t position = 0;
  RecordId node = 0;
  int changes = 0;
};

/// Buffers that outlive a subject, so that judging a crash state allocates nothing. No call relies
/// on what an earlier one left here.
struct Workspace {
  Ring ring;
  std::vector<Edit> edits;
  std::vector<Word> record;
  std::vector<Guess> guesses;
};

}  // namespace cutpoint::list
