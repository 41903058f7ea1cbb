#include "cutpoint/api/spellings.hpp"

#include <fmt/core.h>

#include <utility>

namespace cutpoint {
namespace {

thread_local Spellings* innermost_spellings = nullptr;

}  // namespace

Spellings::Spellings() : outer_(std::exchange(innermost_spellings, this)) {}

Spellings::~Spellings() { innermost_spellings = outer_; }

void Spellings::note(const std::string& place, std::string_view proper) {
  for (Spellings* each = innermost_spellings; each != nullptr; each = each->outer_) {
    each->proper_[place] = proper;
  }
}

void Spellings::respell(Value& value, const std::string& place) const {
  const auto within = proper_.lower_bound(place);
  if (within == proper_.end() || !within->first.starts_with(place)) {
    return;
  }
  if (value.type() == Value::Type::text && within->first == place) {
    value = within->second;
  } else if (value.type() == Value::Type::object) {
    for (const std::string& key : value.keys()) {
      respell(*value.find(key), place.empty() ? key : fmt::format("{}.{}", place, key));
    }
  } else if (value.type() == Value::Type::list) {
    Value list = Value::list();
    for (Value item : value.items()) {
      respell(item, fmt::format("{}[{}]", place, list.items().size()));
      list.push(std::move(item));
    }
    value = std::move(list);
  }
}

}  // namespace cutpoint
