#pragma once

#include <fmt/core.h>

#include "cutpoint/formats/json.hpp"
#include "cutpoint/storage/simulator.hpp"
#include "papers/subjects/b_tree/b_tree.hpp"
#include "papers/subjects/structure/structure_subject.hpp"

namespace cutpoint::test {

using Op = KeySetModel::Op;
using Kind = KeySetModel::Kind;
using Updates = std::vector<Op>;

inline std::string to_json(const Updates& script) {
  std::string text;
  for (const Op& op : script) {
    text += fmt::format(R"({}{{"op": "{}", "key": {}}})", text.empty() ? "" : ", ",
                        op.kind == Kind::insert ? "insert" : "delete", op.key);
  }
  return "[" + text + "]";
}

/// A formatted structure on a device of its own.
class Specimen {
  using Subject = structure::StructureSubject;

  static Subject::Options options_from(const std::string& json) {
    const Value object = parse_json(json);
    Settings settings(object, "subject");
    Subject::Options options = Subject::configure(settings);
    settings.finish();
    return options;
  }

 public:
  explicit Specimen(const std::string& json)
      : options(options_from(json)),
        simulator(Subject::traits(options).storage),
        subject(simulator.device(), options),
        place(Subject::root(simulator.device(), options)) {
    subject.format();
  }

  void insert(std::span<const Key> keys) {
    for (const Key key : keys) {
      subject.apply({Kind::insert, key});
    }
  }

  std::vector<Word> image() {
    const std::span<const Word> words =
        simulator.device().view_words(0, options.file.end() / kWordSize);
    return {words.begin(), words.end()};
  }

  const trees::NodeFormat& node_format() const {
    return dynamic_cast<const trees::BTree&>(*options.structure).node_format();
  }

  Subject::Options options;
  Simulator simulator;
  Subject subject;
  structure::Place place;
};

/// So many different keys, in no order.
inline std::vector<Key> scattered_keys(Key count) {
  std::vector<Key> keys;
  for (Key index = 1; index <= count; ++index) {
    keys.push_back(index * 7919 % 10007);
  }
  return keys;
}

}  // namespace cutpoint::test
