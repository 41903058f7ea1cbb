#include "papers/subjects/structure/structure_subject.hpp"

#include <fmt/core.h>

#include <numeric>

#include "cutpoint/api/subject.hpp"

namespace cutpoint::structure {
namespace {

/// A blank pointer holds 0, so record 0 is kept out of every structure.
constexpr RecordId kFirstHeader = 1;
constexpr std::uint32_t kDefaultCapacity = 256;
constexpr std::int64_t kMaxCapacity = 1'000'000;
constexpr std::uint64_t kMaxFileBytes = std::uint64_t{1} << 30U;

/// Past this many, a field's values are the ones around its own and the extremes, since all of them
/// would take memory by the square of the instance's size.
constexpr std::ptrdiff_t kMostValues = 1024;
constexpr std::ptrdiff_t kExtremes = 3;

std::vector<Word> values_near(const std::vector<Word>& sorted, Word present) {
  if (std::ssize(sorted) <= kMostValues + kExtremes) {
    return sorted;
  }
  const std::ptrdiff_t own =
      std::lower_bound(sorted.begin(), sorted.end(), present) - sorted.begin();
  const auto first =
      sorted.begin() + std::clamp<std::ptrdiff_t>(own - kMostValues / 2, 0,
                                                  std::ssize(sorted) - kExtremes - kMostValues);
  std::vector<Word> values(first, first + kMostValues);
  values.insert(values.end(), sorted.end() - kExtremes, sorted.end());
  return values;
}

/// The values that damage tries in each kind of field.
struct WrongValues {
  std::vector<Word> pointers;
  std::vector<Word> identifiers;
  std::vector<Word> counts;

  std::vector<Word> for_role(FieldRole role, Word present) const {
    switch (role) {
      case FieldRole::pointer:
        return values_near(pointers, present);
      case FieldRole::identifier:
        return values_near(identifiers, present);
      case FieldRole::count:
        return values_near(counts, present);
      default:
        return {};
    }
  }
};

void make_distinct(std::vector<Word>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

WrongValues wrong_values(const Place& place, const std::vector<Field>& fields, std::size_t keys,
                         RecordId free_node) {
  WrongValues values{.pointers = {free_node, place.file.shape().records, kNullRecord},
                     .identifiers = {0},
                     .counts = std::vector<Word>(keys + 2)};
  for (const Field& field : fields) {
    values.pointers.push_back(field.record);
    if (field.role == FieldRole::identifier) {
      values.identifiers.push_back(place.file.get(field.record, field.word));
    }
  }
  make_distinct(values.pointers);
  make_distinct(values.identifiers);
  std::iota(values.counts.begin(), values.counts.end(), 0);
  values.counts.push_back(~Word{0});
  return values;
}

}  // namespace

StructureSubject::Options StructureSubject::configure(Settings& settings) {
  return options_for(read_structure(settings), settings);
}

StructureSubject::Options StructureSubject::options_for(std::shared_ptr<const Structure> structure,
                                                        Settings& settings) {
  const std::uint32_t capacity =
      settings.integer("capacity", kDefaultCapacity, {1, kMaxCapacity}, "nodes in the file");
  const RecordShape file{.words = static_cast<std::uint32_t>(structure->shape().fields.size()),
                         .records = kFirstHeader + structure->shape().headers + capacity};
  if (file.end() > kMaxFileBytes) {
    settings.reject("capacity", fmt::format("the file would take {} bytes, and the limit is {}",
                                            file.end(), kMaxFileBytes));
  }
  return {std::move(structure), file,
          settings.flag("check_free_space", false,
                        "the detector also reports a node that is neither in use nor free")};
}

Traits StructureSubject::traits(const Options& options) {
  const Shape& shape = options.structure->shape();
  return {.summary = shape.summary,
          .storage = {.size = options.file.end()},
          .also_on = {StorageType::external},
          .layout = {{.shape = options.file, .fields = shape.fields}}};
}

Place StructureSubject::root(Device& device, const Options& options) {
  return {.file = {device, options.file},
          .first_node = kFirstHeader + options.structure->shape().headers,
          .first_header = kFirstHeader};
}

StructureSubject::StructureSubject(Device& device, const Options& options)
    : structure_(options.structure.get()),
      place_(root(device, options)),
      pool_(place_),
      check_free_space_(options.check_free_space) {}

void StructureSubject::format() {
  structure_->format(place_);
  place_.file.sync();
}

bool StructureSubject::apply(const Model::Op& op) {
  if (op.kind == Model::Kind::search) {
    return structure_->find(place_, op.key) != kNullRecord;
  }
  const bool changed = op.kind == Model::Kind::insert ? structure_->insert(place_, pool_, op.key)
                                                      : structure_->erase(place_, pool_, op.key);
  if (changed) {
    place_.file.sync();
  }
  return changed;
}

bool StructureSubject::may_refuse(const Model::State& before, const Model::Op& op) const {
  const std::uint64_t capacity = place_.file.shape().records - place_.first_node;
  return Model::adds_a_key(before, op) && structure_->most_nodes(before.size() + 1, 1) > capacity;
}

void StructureSubject::recover() {
  structure_->correct(place_);
  place_.file.sync();
  pool_.sweep(records_in_use());
  place_.file.sync();
}

std::vector<bool> StructureSubject::records_in_use() const {
  std::vector<Field> fields;
  structure_->list_fields(place_, fields);
  std::vector<bool> in_use(place_.file.shape().records);
  for (const Field& field : fields) {
    in_use.at(field.record) = true;
  }
  return in_use;
}

Finding StructureSubject::check() const {
  if (Finding finding = structure_->check(place_); finding || !check_free_space_) {
    return finding;
  }
  const std::vector<bool> in_use = records_in_use();
  for (RecordId node = place_.first_node; node < in_use.size(); ++node) {
    if (!in_use[node] && !is_blank(place_.file.read(node))) {
      return fmt::format("node {} is lost: neither in use nor free", node);
    }
  }
  return std::nullopt;
}

void StructureSubject::contents(Model::State& out) const {
  std::vector<KeyedNode> entries;
  structure_->list_entries(place_, entries);
  for (const KeyedNode& entry : entries) {
    out.push_back(entry.key);
  }
  std::sort(out.begin(), out.end());
}

std::vector<DamageSite> StructureSubject::damage_sites() const {
  std::vector<Field> fields;
  structure_->list_fields(place_, fields);
  Model::State keys;
  contents(keys);
  const RecordId free_node = pool_.next_free(place_.first_node);
  const WrongValues wrong = wrong_values(place_, fields, keys.size(), free_node);

  const RecordShape& file = place_.file.shape();
  std::vector<DamageSite> sites;
  for (const Field& field : fields) {
    std::vector<Word> values =
        wrong.for_role(field.role, place_.file.get(field.record, field.word));
    if (!field.more_values.empty()) {
      values.insert(values.end(), field.more_values.begin(), field.more_values.end());
      make_distinct(values);
    }
    sites.push_back({file.offset_of(field.record, field.word), std::move(values)});
  }
  for (std::uint32_t word = 0; free_node != kNullRecord && word < file.words; ++word) {
    const FieldRole role = structure_->shape().fields[word].role;
    if (role == FieldRole::pointer || role == FieldRole::identifier) {
      sites.push_back({file.offset_of(free_node, word), wrong.for_role(role, 0), false});
    }
  }
  return sites;
}

std::unique_ptr<SubjectFactory> make_structure_target(Settings& settings) {
  return detail::TypedSubjectFactory<StructureSubject>::make(settings);
}

}  // namespace cutpoint::structure
