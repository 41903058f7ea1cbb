#include "papers/subjects/list/list_subject.hpp"

#include "cutpoint/api/subject.hpp"

namespace cutpoint::list {
namespace {

constexpr Placement kPlacement{};
constexpr std::uint64_t kMarkOffset = 0;
constexpr std::int64_t kMaxCapacity = 1 << 22;

RecordId first_node(const ListDesign& design) { return kPlacement.first_header + design.headers(); }

RecordShape full_shape(const ListSubject::Options& options) {
  return {kMarkOffset + kWordSize, kPlacement.first_word + options.design.words(),
          first_node(options.design) + options.capacity};
}

/// A spec may give a smaller device than the capacity needs.
RecordShape shape_on(const Device& device, const ListSubject::Options& options) {
  RecordShape shape = full_shape(options);
  const std::uint64_t size = device.geometry().size;
  if (size < shape.end()) {
    if (size < shape.offset_of(first_node(options.design))) {
      throw InputError("storage.size: too small for the list's headers");
    }
    shape.records = static_cast<std::uint32_t>((size - shape.base) / kWordSize / shape.words);
  }
  return shape;
}

}  // namespace

ListSubject::Options ListSubject::configure(Settings& settings) {
  return {ListDesign::configure(settings),
          settings.integer("capacity", kDefaultCapacity, {1, kMaxCapacity}, "data nodes"),
          settings.flag("check_free_space", false,
                        "the detector also reports a node that is neither in the list nor free")};
}

Traits ListSubject::traits(const Options& options) {
  RecordLayout nodes{"node", full_shape(options), options.design.fields()};
  nodes.fields.insert(nodes.fields.begin(), {"key", FieldRole::key});
  const RecordLayout mark{"pool", {kMarkOffset, 1, 1}, {{"nodes used", FieldRole::data}}};
  Traits traits{.summary = "A robust linked list with any vector of pointer distances",
                .storage = {.size = nodes.shape.end()},
                .also_on = {StorageType::external},
                .layout = {nodes, mark}};
  if (options.capacity > kDefaultCapacity) {
    traits.access_limit *= options.capacity / kDefaultCapacity + 1;
  }
  return traits;
}

ListSubject::ListSubject(Device& device, const Options& options)
    : list_(options.design, {device, shape_on(device, options)}, kPlacement),
      pool_(list_.file(), first_node(options.design), kMarkOffset),
      check_free_space_(options.check_free_space) {}

bool ListSubject::apply(const Model::Op& op) {
  const std::optional<RecordId> node = list_.find(op.key);
  if (op.kind == Model::Kind::insert) {
    if (!node) {
      list_.link(pool_.allocate(), op.key);
    }
    return !node;
  }
  if (op.kind == Model::Kind::erase && node) {
    list_.unlink(*node);
    pool_.release(*node);
  }
  return node.has_value();
}

Finding ListSubject::check() const {
  Finding finding = list_.check();
  if (!finding && check_free_space_) {
    finding = pool_.check(list_.nodes());
  }
  return finding;
}

std::vector<DamageSite> ListSubject::damage_sites() const {
  std::vector<DamageSite> sites;
  list_.append_damage_sites(sites, pool_.next_free());
  return sites;
}

bool ListSubject::may_refuse(const Model::State& before, const Model::Op& op) const {
  return Model::adds_a_key(before, op) && before.size() >= pool_.capacity();
}

CUTPOINT_SUBJECT("list", ListSubject);

}  // namespace cutpoint::list
