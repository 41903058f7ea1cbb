#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cutpoint/process/wire.hpp"
#include "cutpoint/storage/record_file.hpp"

namespace cutpoint {

enum class FieldRole : std::uint8_t {
  pointer,  ///< holds a RecordId of the same file, or kNullRecord
  identifier,
  count,
  key,
  data,
};

struct FieldLayout {
  std::string name;
  FieldRole role = FieldRole::data;
};

/// Names the words of a record file, so that reports can say "node 3 pointer -2" and draw it.
struct RecordLayout {
  std::string record_name = "node";
  RecordShape shape;
  std::vector<FieldLayout> fields;  ///< one for each word; words past the last have no name
};

using Layout = std::vector<RecordLayout>;

struct WordPlace {
  const RecordLayout* file = nullptr;
  RecordId record = 0;
  std::uint32_t word = 0;

  /// Such as "node 3".
  std::string record_name() const;
  /// Such as "pointer -2", or "word 7" if it has no name.
  std::string field_name() const;
  std::string describe_value(Word value) const;
};

std::optional<WordPlace> locate(const Layout& layout, std::uint64_t offset);

/// Such as "node 3 pointer -2", or "word at 48" where the layout has no name for it.
std::string describe_word(const Layout& layout, std::uint64_t offset);

/// A structural word of the present instance, and the values that damage may give it.
struct DamageSite {
  std::uint64_t offset = 0;
  std::vector<Word> values;  ///< its present value may be among them, and is skipped
  bool in_instance = true;   ///< false for a free node: damage there need not be noticed or undone
};
CUTPOINT_WIRE_MEMBERS(DamageSite, offset, values, in_instance)

}  // namespace cutpoint
