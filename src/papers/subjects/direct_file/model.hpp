#pragma once

#include <optional>
#include <set>

#include "cutpoint/api/operation.hpp"
#include "papers/subjects/direct_file/mountain.hpp"

namespace cutpoint::direct_file {

/// Records by name. Key 3 stands for the name "Peak 3".
struct DirectFileModel {
  enum class Kind : std::uint8_t { insert, erase, search, compact_chains, compact_overflow };

  struct Op {
    Kind kind;
    Mountain mountain{};
  };

  struct ByName {
    bool operator()(const Mountain& a, const Mountain& b) const { return a.name < b.name; }
  };
  using State = std::set<Mountain, ByName>;

  static std::vector<Operation<Op>> operations() {
    const Parameter altitude = Parameter::number("altitude", 0, 999'999, {8848, 1});
    return {{{"insert", {Parameter::key(), altitude}, 8}, make<Kind::insert>},
            {{"delete", {Parameter::key()}, 4}, make<Kind::erase>},
            {{"search", {Parameter::key()}}, make<Kind::search>},
            {{"compact-chains"}, make<Kind::compact_chains>},
            {{"compact-overflow"}, make<Kind::compact_overflow>}};
  }

  /// The record that had the name before the operation.
  static std::optional<Mountain> apply(State& records, const Op& op) {
    if (op.kind == Kind::compact_chains || op.kind == Kind::compact_overflow) {
      return std::nullopt;
    }
    const auto place = records.find(op.mountain);
    auto before = place == records.end() ? std::nullopt : std::optional(*place);
    if (op.kind == Kind::insert) {
      records.insert(op.mountain);
    } else if (op.kind == Kind::erase) {
      records.erase(op.mountain);
    }
    return before;
  }

 private:
  template <Kind kKind>
  static Op make(const Arguments& arguments) {
    return {
        kKind,
        {"Peak " + std::to_string(arguments[0]), "Nepal", static_cast<std::int32_t>(arguments[1])}};
  }
};

}  // namespace cutpoint::direct_file
