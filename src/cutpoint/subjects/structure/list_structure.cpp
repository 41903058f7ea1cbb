#include "cutpoint/subjects/list/uniform_list.hpp"
#include "cutpoint/subjects/structure/structure.hpp"

namespace cutpoint::structure {
namespace {

constexpr std::uint32_t kKey = 0;
constexpr std::uint32_t kFirstListWord = 1;

/// The uniform list as a chain or a part, with the same words in a record as the `list` subject.
class ListStructure final : public Structure {
 public:
  explicit ListStructure(Settings& settings) : design_(list::ListDesign::configure(settings)) {
    shape_ = {.headers = design_.headers(), .fields = design_.fields()};
    shape_.fields.insert(shape_.fields.begin(), {"key", FieldRole::key});
  }

  void format(const Place& place) const override { at(place).format(); }

  RecordId find(const Place& place, Key key) const override {
    return at(place).find(key).value_or(kNullRecord);
  }
  void link(const Place& place, Entry entry) const override {
    at(place).link(entry.node, entry.key);
  }
  void unlink(const Place& place, Entry entry) const override { at(place).unlink(entry.node); }

  Finding check(const Place& place) const override { return at(place).check(); }
  void correct(const Place& place) const override { at(place).correct(); }

  void refill(const Place& place, std::span<const Entry> entries) const override {
    std::vector<RecordId> nodes;
    for (const Entry& entry : entries) {
      place.mend(entry.node, kKey, entry.key);
      nodes.push_back(entry.node);
    }
    place.file.sync();
    at(place).format(nodes);
  }

  void list_entries(const Place& place, std::vector<Entry>& out) const override {
    for (const RecordId node : at(place).nodes()) {
      out.push_back({place.get(node, kKey), node});
    }
  }

  void list_fields(const Place& place, std::vector<Field>& out) const override {
    const auto add = [&](RecordId record, std::uint32_t words) {
      for (std::uint32_t word = kFirstListWord; word < kFirstListWord + words; ++word) {
        out.push_back({record, place.first_word + word, shape_.fields[word].role});
      }
    };
    for (std::uint32_t header = 0; header < design_.headers(); ++header) {
      add(place.first_header + header, header == 0 ? design_.words() : design_.count_field());
    }
    for (const RecordId node : at(place).nodes()) {
      add(node, design_.count_field());
    }
  }

 private:
  list::UniformList at(const Place& place) const {
    return {design_,
            place.file,
            {.first_header = place.first_header,
             .first_word = place.first_word + kFirstListWord,
             .key_word = place.first_word + kKey,
             .identifier = place.identifier}};
  }

  list::ListDesign design_;
};

[[maybe_unused]] const bool kRegistered = register_structure<ListStructure>("list", AsSubject::own);

}  // namespace
}  // namespace cutpoint::structure
