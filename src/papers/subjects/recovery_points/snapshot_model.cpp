#include "papers/subjects/recovery_points/snapshot_model.hpp"

#include <fmt/core.h>

namespace cutpoint::recovery_points {
namespace {

using Kind = SnapshotModel::Kind;
using Op = SnapshotModel::Op;
using Reply = SnapshotModel::Reply;
using State = SnapshotModel::State;
using Status = SnapshotModel::Status;

template <Kind kKind>
Op make(const Arguments& arguments) {
  return {kKind, static_cast<std::uint32_t>(arguments[0]), arguments[1] == 0};
}

void forget(State& state, std::size_t place) {
  state.points.erase(state.points.begin() + static_cast<std::ptrdiff_t>(place));
  state.restore_counts.erase(state.restore_counts.begin() + static_cast<std::ptrdiff_t>(place));
}

Reply establish(State& state, std::size_t max_points) {
  if (state.points.size() == max_points) {
    return {Status::too_many_points};
  }
  state.points.push_back(state.now);
  state.restore_counts.push_back(0);
  return {Status::done, ++state.established};
}

Reply discard(State& state, std::size_t place) {
  if (place >= state.points.size()) {
    return {Status::unknown_point};
  }
  forget(state, place);
  return {};
}

Reply restore(State& state, const Op& op, bool counts_restores) {
  if (op.number >= state.points.size()) {
    return {Status::unknown_point};
  }
  state.now = state.points[op.number];
  state.points.resize(op.number + 1);
  state.restore_counts.resize(op.number + 1);
  const std::uint32_t count = ++state.restore_counts.back();
  if (!op.keep) {
    forget(state, op.number);
  }
  return {Status::done, counts_restores ? count : 0};
}

template <class Values>
std::string describe_nonzero(const char* name, const Values& values) {
  std::string text;
  for (std::size_t index = 0; index < values.size(); ++index) {
    if (values[index] != 0) {
      text += fmt::format(" {}{}={:d}", name, index, values[index]);
    }
  }
  return text;
}

std::string describe_snapshot(const ProgramState& snapshot) {
  const std::string text = describe_nonzero("r", snapshot.records) +
                           describe_nonzero("mangle", snapshot.mangles) +
                           describe_nonzero("bit", snapshot.bits);
  return "{" + text.substr(text.empty() ? 0 : 1) + "}";
}

}  // namespace

std::vector<Operation<Op>> SnapshotModel::operations() const {
  const Parameter record = Parameter::key("record");
  const Parameter point = Parameter::number("point", 0, max_points - 1);
  const Parameter word = Parameter::number("word", 0, kMangledWords - 1, {0});
  return {
      {{"write", {record}, 12}, make<Kind::write>},
      {{"establish", {}, 8}, make<Kind::establish>},
      {{"discard", {point}, 5}, make<Kind::discard>},
      {{"restore", {point, Parameter::choice("then", {"keep", "discard"})}, 4},
       make<Kind::restore>},
      {{"read", {record}, 2}, make<Kind::read>},
      {{"mangle", {word}, 2}, make<Kind::mangle>},
      {{"mend", {word}, 1}, make<Kind::mend>},
      {{"set-bit", {Parameter::number("bit", 0, kBits - 1, {0})}, 3}, make<Kind::set_bit>},
      {{"clear-bits", {Parameter::number("times", 1, 600, {1, 255})}, 2}, make<Kind::clear_bits>},
      {{"use-dead-points", {}, 1}, make<Kind::use_dead_points>}};
}

Reply SnapshotModel::apply(State& state, const Op& op) const {
  Reply reply;
  switch (op.kind) {
    case Kind::write:
      state.now.records[op.number % records] = ++state.values;
      break;
    case Kind::establish:
      reply = establish(state, max_points);
      break;
    case Kind::discard:
      reply = discard(state, op.number);
      break;
    case Kind::restore:
      reply = restore(state, op, counts_restores);
      break;
    case Kind::read:
      reply.value = state.now.records[op.number % records];
      break;
    case Kind::mangle:
      state.now.mangles.at(op.number) = ++state.values;
      break;
    case Kind::mend:
      state.now.mangles.at(op.number) = 0;
      break;
    case Kind::set_bit:
      state.now.bits.at(op.number) = true;
      break;
    case Kind::clear_bits:
      state.now.bits = {};
      break;
    case Kind::use_dead_points:
      reply.status = Status::unknown_point;
      break;
  }
  state.in_files = state.points.empty() ? state.now.records : state.points.front().records;
  return reply;
}

// All records are read after every operation anyway, so a `read` is tried only of a cached one.
bool SnapshotModel::worth_trying(const State& state, const Op& op) const {
  switch (op.kind) {
    case Kind::write:
      return op.number < records;
    case Kind::read:
      return op.number < records && state.now.records[op.number] != state.in_files[op.number];
    case Kind::discard:
    case Kind::restore:
      return op.number < state.points.size();
    case Kind::mend:
      return state.now.mangles.at(op.number) != 0;
    case Kind::clear_bits:
      return state.now.bits != ProgramState{}.bits;
    case Kind::use_dead_points:
      return state.established > state.points.size();
    default:
      return true;
  }
}

bool SnapshotModel::agrees(const State& model, const State& contents) {
  return model.now == contents.now && model.points == contents.points &&
         model.in_files == contents.in_files;
}

std::string to_text(const Reply& reply) {
  if (reply.status == Status::done) {
    return std::to_string(reply.value);
  }
  return reply.status == Status::unknown_point ? "unknown point" : "too many points";
}

std::string to_text(const State& state) {
  std::string points;
  for (const ProgramState& snapshot : state.points) {
    points += (points.empty() ? "" : ", ") + describe_snapshot(snapshot);
  }
  return fmt::format("now {}, points [{}], files {}", describe_snapshot(state.now), points,
                     describe_snapshot({.records = state.in_files}));
}

}  // namespace cutpoint::recovery_points
