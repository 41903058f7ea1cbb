#include "papers/subjects/list/uniform_list.hpp"
#include "papers/subjects/structure/structure.hpp"

namespace cutpoint::list {
namespace {

using structure::KeyedNode;
using structure::Place;

constexpr std::uint32_t kKey = 0;
constexpr std::uint32_t kFirstListWord = 1;

/// The uniform list as a chain or a part, with the same words in a record as the `list` subject.
class ListStructure final : public structure::Structure {
 public:
  explicit ListStructure(Settings& settings) : design_(ListDesign::configure(settings)) {
    shape_ = {.headers = design_.headers(), .fields = design_.fields()};
    shape_.fields.insert(shape_.fields.begin(), {"key", FieldRole::key});
  }

  void format(const Place& place) const override { at(place).format(); }

  RecordId find(const Place& place, Key key) const override {
    return at(place).find(key).value_or(kNullRecord);
  }
  void link(const Place& place, KeyedNode entry) const override {
    at(place).link(entry.node, entry.key);
  }
  void unlink(const Place& place, KeyedNode entry) const override { at(place).unlink(entry.node); }

  Finding check(const Place& place) const override { return at(place).check(); }
  void correct(const Place& place) const override { at(place).correct(); }

  void refill(const Place& place, std::span<const KeyedNode> entries) const override {
    std::vector<RecordId> nodes;
    for (const KeyedNode& entry : entries) {
      place.mend(entry.node, kKey, entry.key);
      nodes.push_back(entry.node);
    }
    place.file.sync();
    at(place).format(nodes);
  }

  void list_entries(const Place& place, std::vector<KeyedNode>& out) const override {
    for (const RecordId node : at(place).nodes()) {
      out.push_back({place.get(node, kKey), node});
    }
  }

  void list_fields(const Place& place, std::vector<structure::Field>& out) const override {
    at(place).for_each_field([&](RecordId record, std::uint32_t word) {
      out.push_back({record, word, shape_.fields[word - place.first_word].role});
    });
  }

 private:
  UniformList at(const Place& place) const {
    return {design_,
            place.file,
            {.first_header = place.first_header,
             .first_word = place.first_word + kFirstListWord,
             .key_word = place.first_word + kKey,
             .identifier = place.identifier}};
  }

  ListDesign design_;
};

[[maybe_unused]] const bool kStructureRegistered =
    structure::register_structure<ListStructure>("list", structure::AsSubject::own);

}  // namespace
}  // namespace cutpoint::list
