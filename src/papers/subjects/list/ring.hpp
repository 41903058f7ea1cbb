#pragma once

#include <algorithm>

#include "cutpoint/storage/record_file.hpp"
#include "papers/theory/pointer_vector.hpp"

namespace cutpoint::list {

enum class Direction : std::int8_t { forward = 1, backward = -1 };

/// The nodes of a list by position, as a walk finds them: the headers, then the data nodes. Beside
/// each is its record on the device, so that it is read once. The ring keeps its storage from one
/// walk to the next.
class Ring {
 public:
  /// Begins with the headers, in the order that a walk in this direction passes them.
  void start(const RecordFile& file, RecordId first_header, std::uint32_t headers,
             Direction direction) {
    first_header_ = first_header;
    headers_ = headers;
    direction_ = direction;
    size_ = headers;
    make_room(headers);
    const std::size_t words = file.shape().words;
    const Word* record =
        file.device().view_words(file.shape().offset_of(first_header), headers * words).data();
    const auto step = static_cast<std::ptrdiff_t>(direction);
    std::ptrdiff_t position = direction == Direction::forward ? 0 : headers - 1;
    RecordId* nodes = nodes_.data();
    const Word** records = records_.data();
    for (RecordId node = first_header; node < first_header + headers; ++node) {
      nodes[position] = node;
      records[position] = record;
      record += words;
      position += step;
    }
  }

  void push(RecordId node, const Word* record) {
    const std::size_t position = size_++;
    make_room(position + 1);
    nodes_[position] = node;
    records_[position] = record;
  }

  /// As `push`, but false for a node that an earlier `push_new` put in the ring.
  bool push_new(RecordId node, const Word* record) {
    if (node >= positions_.size()) [[unlikely]] {
      positions_.resize(std::size_t{node} + 1);
    }
    // An entry counts only if the ring agrees with it, so none ever has to be cleared.
    if (positions_[node] < size_ && nodes_[positions_[node]] == node) {
      return false;
    }
    positions_[node] = static_cast<std::uint32_t>(size_);
    push(node, record);
    return true;
  }

  /// Adds up to `count` data nodes, each named by word `word` of the node `stride` places before
  /// it, and says how many. It stops at a header, or at what is outside the file.
  [[gnu::flatten, gnu::noinline]] Word follow(const RecordFile& file, std::size_t stride,
                                              std::size_t word, Word count) {
    make_room(size_ + count);
    RecordId* nodes = nodes_.data() + size_;
    const Word** records = records_.data() + size_;
    const Word* const* behind = records - stride;
    const std::size_t found = file.scan([=, first = first_header_, headers = headers_](auto& scan) {
      std::size_t index = 0;
      for (; index < count; ++index) {
        const RecordId node = behind[index][word];
        if (!scan.has(node) || node - first < headers) {
          break;
        }
        nodes[index] = node;
        records[index] = scan.read(node).data();
      }
      return index;
    });
    size_ += found;
    return static_cast<Word>(found);
  }

  void truncate(std::size_t size) { size_ = size; }

  /// Ends the walk and puts the ring in list order. Positions then go on round the ring for twice
  /// the number of headers past its size, so that a pointer's target needs no remainder.
  void close() {
    RecordId* nodes = nodes_.data();
    const Word** records = records_.data();
    const std::size_t headers = headers_;
    const std::size_t size = size_;
    if (direction_ == Direction::backward) {
      std::reverse(nodes, nodes + headers);
      std::reverse(nodes + headers, nodes + size);
      std::reverse(records, records + headers);
      std::reverse(records + headers, records + size);
      direction_ = Direction::forward;
    }
    std::copy_n(records, headers, records + size);
    std::copy_n(nodes, headers, nodes + size);
    std::copy_n(nodes + headers, headers, nodes + size + headers);
  }

  /// Adds a data node to a closed ring.
  void insert(std::size_t position, RecordId node, const Word* record) {
    push(node, record);
    std::rotate(&nodes_[position], &nodes_[size_ - 1], &nodes_[size_]);
    std::rotate(&records_[position], &records_[size_ - 1], &records_[size_]);
    close();
  }

  std::size_t size() const { return size_; }
  const RecordId& operator[](std::size_t position) const { return nodes_[position]; }
  /// Each node's record, by position. In a closed ring the headers come again after the last.
  const Word* const* records() const { return records_.data(); }
  std::span<const RecordId> data_nodes() const { return {&nodes_[headers_], size_ - headers_}; }

 private:
  void make_room(std::size_t size) {
    if (size > capacity_) [[unlikely]] {
      grow(size);
    }
  }
  [[gnu::noinline]] void grow(std::size_t size) {
    capacity_ = 2 * size;
    nodes_.resize(capacity_ + 2 * std::size_t{theory::kMaxDistance});
    records_.resize(nodes_.size());
  }

  std::vector<RecordId> nodes_;
  std::vector<const Word*> records_;
  std::vector<std::uint32_t> positions_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;  ///< leaves room to close the ring
  RecordId first_header_ = 0;
  std::uint32_t headers_ = 0;
  Direction direction_ = Direction::forward;
};

}  // namespace cutpoint::list
