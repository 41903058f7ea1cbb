#pragma once

#include "cutpoint/judge/case.hpp"

/// The words of a shell command. Whatever reads them throws InputError.
namespace cutpoint::shell {

using Words = std::span<const std::string>;

/// Splits at white space. Double quotes keep a word together.
std::vector<std::string> split_words(const std::string& line);

/// Decimal, or hexadecimal after 0x.
std::int64_t parse_number(std::string_view what, std::string_view text, Range range);
/// Which of `names` the text is.
std::size_t parse_choice(std::string_view text, std::initializer_list<std::string_view> names);

/// Arguments in order or as name=value. Only a key must be given.
Call parse_call(const Vocabulary& vocabulary, std::uint32_t type, Words arguments);

/// "3" in the first file, or "pool:0".
WordPlace parse_record(const Layout& layout, std::string_view text);

/// The offset of a record and its field, by name or number; or "offset 48".
std::uint64_t parse_word(const TestConfig& config, Words words);

/// "3", or "3:1" for one piece of a write.
Loss parse_loss(std::string_view text);

/// The name that the subject is registered under, in whatever case it was given.
std::string type_of(const TestConfig& config);

/// The commands that do what the engine does with the case.
std::vector<std::string> commands_for(const Case& the_case);

}  // namespace cutpoint::shell
