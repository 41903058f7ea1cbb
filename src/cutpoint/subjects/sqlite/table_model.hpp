#pragma once

#include "cutpoint/api/models/map.hpp"

namespace cutpoint::sqlite {

/// A table of rows, changed by transactions.
struct TableModel {
  enum class Kind : std::uint8_t { commit, checkpoint, sync };

  struct Op {
    Kind kind;
    std::vector<MapModel::Op> changes{};
  };

  using State = MapModel::State;

  std::int64_t page_size = 0;
  bool checkpoints = false;
  bool syncs = false;

  /// Opening a database makes each crash state dear, so exhaustive search gets few operations: one
  /// small row, and two rows that each span pages.
  std::vector<Operation<Op>> operations() const {
    const auto size = [&](std::int64_t tried) {
      return Parameter::number("size", 0, 3 * page_size, {tried});
    };
    Parameter fill = fill_parameter();
    fill.tried = {0};
    std::vector<Operation<Op>> table{
        {{"put", {Parameter::key(), size(8), fill}, 4},
         [](const Arguments& given) { return put_rows(given[0], 1, given[1], given[2]); }},
        {{"delete", {Parameter::key()}, 2},
         [](const Arguments& given) {
           return Op{Kind::commit, {{MapModel::Kind::erase, static_cast<Key>(given[0])}}};
         }},
        {{"transaction",
          {Parameter::key(), Parameter::number("rows", 1, 4, {2}), size(page_size), fill},
          3},
         [](const Arguments& given) { return put_rows(given[0], given[1], given[2], given[3]); }}};
    if (checkpoints) {
      table.push_back({{"checkpoint"}, [](const Arguments&) { return Op{Kind::checkpoint}; }});
    }
    if (syncs) {
      table.push_back(
          {{.name = "sync", .syncs = true}, [](const Arguments&) { return Op{Kind::sync}; }});
    }
    return table;
  }

  static void apply(State& rows, const Op& op) {
    for (const MapModel::Op& change : op.changes) {
      MapModel::apply(rows, change);
    }
  }

  /// SQLite writes nothing for a transaction that changes nothing.
  static bool worth_trying(const State& rows, const Op& op) {
    State after = rows;
    apply(after, op);
    return op.kind != Kind::commit || after != rows;
  }

 private:
  static Op put_rows(std::int64_t first, std::int64_t count, std::int64_t size, std::int64_t fill) {
    Op op{Kind::commit};
    for (std::int64_t row = first; row < first + count; ++row) {
      const auto key = static_cast<Key>(row);
      op.changes.push_back({MapModel::Kind::put, key, make_value(key, size, fill)});
    }
    return op;
  }
};

}  // namespace cutpoint::sqlite
