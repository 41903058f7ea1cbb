#include "cutpoint/crash/written_places.hpp"

#include <algorithm>

#include "cutpoint/base/hash.hpp"

namespace cutpoint {

void WrittenPlaces::clear() {
  spans_.clear();
  keys_.clear();
}

void WrittenPlaces::add(const Trace& trace, std::size_t event) {
  const Event& what = trace[event];
  // A program of flash is left out: what it leaves depends on what was there.
  if (what.kind == EventKind::write || what.kind == EventKind::erase) {
    add_span({what.segment, {what.offset, what.offset + what.size}});
  } else if (what.kind == EventKind::resize) {
    add_key({DeviceRead::Kind::size, what.segment, 0});
    if (!what.begins_append()) {
      add_span({what.segment, {what.offset, ~std::uint64_t{0}}});
    }
  } else if (what.kind == EventKind::set_mode) {
    add_key({DeviceRead::Kind::mode, what.segment, 0});
  } else if (what.changes_directory()) {
    for (const NameChange& change : name_changes(what, trace.data(what))) {
      add_key({DeviceRead::Kind::name, change.directory, hash_text(change.name)});
    }
  }
}

void WrittenPlaces::pass_through(const DeviceRead& read, ReadLog& out) const {
  if (read.kind != DeviceRead::Kind::bytes) {
    if (!std::binary_search(keys_.begin(), keys_.end(),
                            Key{read.kind, read.segment, read.offset})) {
      out.push_back(read);
    }
    return;
  }
  std::uint64_t at = read.offset;
  const std::uint64_t end = read.offset + read.size;
  for (auto span = first_reaching(read.segment, at); at < end; ++span) {
    const bool ahead = span != spans_.end() && span->segment == read.segment;
    const std::uint64_t gap_end = ahead ? std::min(end, span->bytes.begin) : end;
    if (at < gap_end) {
      out.push_back({read.kind, read.segment, at, gap_end - at});
    }
    if (!ahead) {
      break;
    }
    at = span->bytes.end;
  }
}

std::vector<WrittenPlaces::Span>::const_iterator WrittenPlaces::first_reaching(
    SegmentId segment, std::uint64_t offset) const {
  return std::partition_point(spans_.begin(), spans_.end(), [&](const Span& span) {
    return std::pair(span.segment, span.bytes.end) < std::pair(segment, offset);
  });
}

void WrittenPlaces::add_span(Span span) {
  const auto first = first_reaching(span.segment, span.bytes.begin);
  auto end = first;
  for (; end != spans_.end() && end->segment == span.segment && end->bytes.begin <= span.bytes.end;
       ++end) {
    span.bytes = {std::min(span.bytes.begin, end->bytes.begin),
                  std::max(span.bytes.end, end->bytes.end)};
  }
  spans_.insert(spans_.erase(first, end), span);
}

void WrittenPlaces::add_key(const Key& key) {
  if (const auto next = std::lower_bound(keys_.begin(), keys_.end(), key);
      next == keys_.end() || *next != key) {
    keys_.insert(next, key);
  }
}

}  // namespace cutpoint
