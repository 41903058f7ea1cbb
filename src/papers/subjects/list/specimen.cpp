#include "papers/subjects/list/specimen.hpp"

#include <fmt/core.h>

#include <set>

namespace cutpoint::list {
namespace {

/// Room for one insertion, and for a free node after it.
constexpr std::uint32_t kSpareNodes = 2;

std::string node_name(std::span<const RecordId> data_nodes, RecordId node, std::uint32_t position) {
  const auto found = std::find(data_nodes.begin(), data_nodes.end(), node);
  if (found == data_nodes.end()) {
    return "header";
  }
  const std::ptrdiff_t offset = found - data_nodes.begin() - position;
  return offset == 0 ? "N" : fmt::format("N{:+}", offset);
}

}  // namespace

ListSpecimen::ListSpecimen(ListDesign design, std::uint32_t length, StorageType storage)
    : options_{std::move(design), length + kSpareNodes},
      simulator_({.type = storage, .size = ListSubject::traits(options_).storage.size}),
      subject_(simulator_.device(), options_) {
  std::vector<RecordId> nodes;
  for (std::uint32_t index = 0; index < length; ++index) {
    nodes.push_back(subject_.pool().allocate());
    list().file().set(nodes.back(), list().placement().key_word, 2 * index + 1);
  }
  list().format(nodes);
}

MeasuredUpdate ListSpecimen::insert(std::uint32_t position) {
  return measure({KeySetModel::Kind::insert, 2 * position}, position);
}

MeasuredUpdate ListSpecimen::erase(std::uint32_t position) {
  const Key key = list().file().get(list().nodes()[position], list().placement().key_word);
  return measure({KeySetModel::Kind::erase, key}, position);
}

MeasuredUpdate ListSpecimen::measure(const KeySetModel::Op& op, std::uint32_t position) {
  const RecordShape& file = list().file().shape();
  const std::span<const Word> image = simulator_.device().view_words(0, file.end() / kWordSize);
  const std::vector<Word> before(image.begin(), image.end());
  std::span<const RecordId> nodes = list().nodes();
  std::vector<RecordId> longer(nodes.begin(), nodes.end());

  Trace& trace = simulator_.trace();
  trace.truncate(0);
  simulator_.set_recording(true);
  subject_.apply(op);
  simulator_.set_recording(false);
  if (op.kind == KeySetModel::Kind::insert) {
    nodes = list().nodes();
    longer.assign(nodes.begin(), nodes.end());
  }

  MeasuredUpdate update{{options_.design.correctability(), {}}, {}};
  const Layout layout = ListSubject::traits(options_).layout;
  const RecordId node = longer.at(position);
  std::set<std::uint64_t> seen;
  for (std::size_t index = 0; index < trace.size(); ++index) {
    const Event& write = trace[index];
    for (std::uint64_t at = write.offset; at < write.offset + write.size; at += kWordSize) {
      const Word old_value = before[at / kWordSize];
      const Word new_value = image[at / kWordSize];
      const WordPlace place = locate(layout, at).value_or(WordPlace{&layout.front()});
      const FieldRole role = place.file->fields[place.word].role;
      if (role == FieldRole::key || role == FieldRole::data || old_value == new_value ||
          !seen.insert(at).second) {
        continue;
      }
      const bool links = role == FieldRole::pointer && (old_value == node || new_value == node);
      const auto kind = links ? theory::ChangeKind::link : theory::ChangeKind::other;
      update.shape.changes.push_back({static_cast<int>(place.record),
                                      place.record == node ? theory::ChangeKind::fresh : kind});
      update.names.push_back(node_name(longer, place.record, position) + " " + place.field_name());
    }
  }
  return update;
}

MeasuredUpdate measure_typical_insertion(const theory::PointerVector& pointers) {
  ListDesign design(pointers);
  const std::uint32_t k = design.headers();
  return ListSpecimen(std::move(design), 2 * k).insert(k);
}

}  // namespace cutpoint::list
