#include "papers/subjects/structure/structure.hpp"

#include <fmt/core.h>

#include <map>

#include "papers/subjects/structure/structure_subject.hpp"

namespace cutpoint::structure {
namespace {

std::map<std::string_view, StructureFactory>& registry() {
  static std::map<std::string_view, StructureFactory> factories;
  return factories;
}

std::string_view read_type(Settings& settings) {
  std::vector<std::string_view> names;
  for (const auto& entry : registry()) {
    names.push_back(entry.first);
  }
  const Value& type = settings.require("type");
  for (const std::string_view subject : subject_names()) {
    if (type.text() == subject && !is_structure(subject)) {
      settings.reject("type", fmt::format("\"{}\" is not a set of keys in a record file, so it "
                                          "cannot be combined; {}",
                                          subject, suggest("", names)));
    }
  }
  // Read apart from the rest, so that it is not listed as a setting.
  const Value head = Value::object().set("type", type);
  return names[Settings(head, settings.place_of("")).index("type", names, 0)];
}

/// The middle key goes first, so that a tree comes out balanced.
void link_all(const Structure& structure, const Place& place, std::span<const KeyedNode> entries) {
  if (entries.empty()) {
    return;
  }
  const std::size_t middle = entries.size() / 2;
  structure.link(place, entries[middle]);
  place.file.sync();
  link_all(structure, place, entries.first(middle));
  link_all(structure, place, entries.subspan(middle + 1));
}

}  // namespace

bool Structure::insert(const Place& place, NodePool& pool, Key key) const {
  if (find(place, key) != kNullRecord) {
    return false;
  }
  link(place, {key, pool.take()});
  return true;
}

bool Structure::erase(const Place& place, NodePool& pool, Key key) const {
  const RecordId node = find(place, key);
  if (node == kNullRecord) {
    return false;
  }
  unlink(place, {key, node});
  pool.release(node);
  return true;
}

void Structure::link(const Place& /*place*/, KeyedNode /*entry*/) const {
  throw std::logic_error(type_ + " cannot link a given node");
}

void Structure::unlink(const Place& /*place*/, KeyedNode /*entry*/) const {
  throw std::logic_error(type_ + " cannot unlink a given node");
}

void Structure::refill(const Place& place, std::span<const KeyedNode> entries) const {
  format(place);
  place.file.sync();
  const std::vector<Word> blank(shape_.fields.size());
  for (const KeyedNode& entry : entries) {
    place.write(entry.node, blank);
  }
  place.file.sync();
  link_all(*this, place, entries);
}

std::unique_ptr<const Structure> read_structure(Settings& settings) {
  const std::string_view type = read_type(settings);
  std::unique_ptr<Structure> structure = registry().at(type)(settings);
  structure->type_ = type;
  if (structure->shape().fields.size() > kMaxWords) {
    settings.reject("", fmt::format("its records would have {} words, and the limit is {}",
                                    structure->shape().fields.size(), kMaxWords));
  }
  return structure;
}

std::unique_ptr<const Structure> read_inner(const Settings& outer, std::string_view key,
                                            const Value& object) {
  Settings settings(object, outer.place_of(key));
  std::unique_ptr<const Structure> structure = read_structure(settings);
  settings.finish();
  return structure;
}

bool is_structure(std::string_view type) { return registry().contains(type); }

bool register_structure(const char* name, StructureFactory factory, AsSubject subject) {
  registry().emplace(name, factory);
  return subject == AsSubject::own || register_subject(name, &make_structure_target);
}

}  // namespace cutpoint::structure
