#pragma once

#include <functional>
#include <memory>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/subject_factory.hpp"
#include "papers/subjects/structure/place.hpp"

/// The one interface through which sets of keys combine. A new one derives from `Structure`, has a
/// constructor that takes `Settings&`, and ends its file with
///
///     const bool kRegistered = register_structure<MyTree>("my-tree");
///
/// It is then a subject, a hash table's chain and, with one key to a node, a part of a compound.
namespace cutpoint::structure {

/// What an instance needs of its file.
struct Shape {
  std::string summary{};  ///< one line for `cutpoint list`
  std::uint32_t headers = 1;
  std::vector<FieldLayout> fields{};  ///< its words of each record, header or node
  /// Each key has a node of its own and never moves to another, so `link` and `unlink` work.
  bool one_key_per_node = true;
  /// Into how many classes its hash tables divide keys. One around it uses the key's other digits.
  std::uint32_t key_classes = 1;
};

struct KeyedNode {
  Key key = 0;
  RecordId node = kNullRecord;

  // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
  auto operator<=>(const KeyedNode&) const = default;
};

/// A structural word. Damage gives it the values that suit its role, and those in `more_values`.
struct Field {
  RecordId record = 0;
  std::uint32_t word = 0;  ///< counted from the record's start, so `Place::first_word` is added
  FieldRole role = FieldRole::pointer;
  std::vector<Word> more_values{};
};

class Structure;

/// A subordinate instance, which the shell selects by its position.
struct Part {
  const Structure* structure = nullptr;
  Place place;
};

/// A command of the structure's own for the shell, such as how full a B-tree's nodes are.
struct ShellReport {
  std::string name;
  std::string help;
  std::function<std::string(const Place&)> run;
};

/// A structure with its settings chosen: the paper's "encoding". It keeps no state, so one serves
/// any number of instances. On a damaged image every function ends, stays inside the file, and
/// either does its work or throws Unrecoverable.
class Structure {
 public:
  virtual ~Structure() = default;

  const Shape& shape() const { return shape_; }
  /// The name that it is registered under.
  const std::string& type() const { return type_; }

  /// Writes the headers of an empty instance, over whatever they held. It has no nodes yet.
  virtual void format(const Place& place) const = 0;

  /// The node that holds the key, or kNullRecord.
  virtual RecordId find(const Place& place, Key key) const = 0;
  /// False if there was nothing to do. By default these take or release a node around `link` and
  /// `unlink`, so a structure overrides one pair or the other. The caller syncs afterwards.
  virtual bool insert(const Place& place, NodePool& pool, Key key) const;
  virtual bool erase(const Place& place, NodePool& pool, Key key) const;

  /// Adds a key that is absent, in a node whose words, as far as they are this instance's, are 0.
  virtual void link(const Place& place, KeyedNode entry) const;
  /// Takes out what `find` found. The node's words are left for its owner to clear.
  virtual void unlink(const Place& place, KeyedNode entry) const;

  /// The detector. It writes nothing, and does not throw for damage.
  virtual Finding check(const Place& place) const = 0;
  /// Makes the instance correct, or throws Unrecoverable. The owner then frees lost nodes.
  virtual void correct(const Place& place) const = 0;
  /// Makes the instance hold just these entries, which are in key order, whatever its words hold
  /// now. A compound mends a part with it. By default it formats and links; a structure whose shape
  /// depends on its history can do better, by keeping that shape.
  virtual void refill(const Place& place, std::span<const KeyedNode> entries) const;

  /// Appends each key of a correct instance, in any order.
  virtual void list_entries(const Place& place, std::vector<KeyedNode>& out) const = 0;
  /// Appends each word of a correct instance that `check` answers for. A node with none is free.
  virtual void list_fields(const Place& place, std::vector<Field>& out) const = 0;

  /// The most nodes that so many keys can need while the last is being inserted, however they are
  /// spread over so many instances.
  virtual std::uint64_t most_nodes(std::uint64_t keys, std::uint64_t /*instances*/) const {
    return keys;
  }
  virtual std::vector<Part> parts(const Place& /*place*/) const { return {}; }
  virtual std::vector<ShellReport> reports() const { return {}; }

 protected:
  Shape shape_;  ///< for the constructor to fill in

 private:
  friend std::unique_ptr<const Structure> read_structure(Settings& settings);

  std::string type_;
};

/// Makes the structure that an object with `type` and settings describes. Throws InputError.
std::unique_ptr<const Structure> read_structure(Settings& settings);
/// The same for an object inside a structure's settings; `key` names it in messages.
std::unique_ptr<const Structure> read_inner(const Settings& outer, std::string_view key,
                                            const Value& object);

bool is_structure(std::string_view type);

enum class AsSubject : std::uint8_t {
  generic,  ///< `StructureSubject` makes it a subject of the same name.
  own,      ///< Its folder registers that subject itself.
};

using StructureFactory = std::unique_ptr<Structure> (*)(Settings& settings);

bool register_structure(const char* name, StructureFactory factory, AsSubject subject);

/// Returns true, so that it can initialize a static.
template <class S>
bool register_structure(const char* name, AsSubject subject = AsSubject::generic) {
  const StructureFactory make = [](Settings& settings) -> std::unique_ptr<Structure> {
    return std::make_unique<S>(settings);
  };
  return register_structure(name, make, subject);
}

}  // namespace cutpoint::structure
