#include "cutpoint/api/layout.hpp"

#include <fmt/core.h>

namespace cutpoint {

std::string WordPlace::record_name() const {
  return fmt::format("{} {}", file->record_name, record);
}

std::string WordPlace::field_name() const {
  return word < file->fields.size() ? file->fields[word].name : fmt::format("word {}", word);
}

std::string WordPlace::describe_value(Word value) const {
  const FieldRole role = word < file->fields.size() ? file->fields[word].role : FieldRole::data;
  if (role == FieldRole::pointer && value == kNullRecord) {
    return "null";
  }
  return role == FieldRole::identifier ? fmt::format("{:#x}", value) : std::to_string(value);
}

std::optional<WordPlace> locate(const Layout& layout, std::uint64_t offset) {
  for (const RecordLayout& file : layout) {
    if (offset >= file.shape.base && offset < file.shape.end()) {
      const std::uint64_t index = (offset - file.shape.base) / kWordSize;
      return WordPlace{&file, static_cast<RecordId>(index / file.shape.words),
                       static_cast<std::uint32_t>(index % file.shape.words)};
    }
  }
  return std::nullopt;
}

std::string describe_word(const Layout& layout, std::uint64_t offset) {
  const std::optional<WordPlace> place = locate(layout, offset);
  return place ? place->record_name() + " " + place->field_name()
               : fmt::format("word at {}", offset);
}

}  // namespace cutpoint
