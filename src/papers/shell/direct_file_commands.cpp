/// What `cutpoint shell` can do with a direct file beyond the model's operations.

#include <fmt/core.h>

#include <sstream>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/files.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/formats/encoding.hpp"
#include "papers/shell/notation.hpp"
#include "papers/shell/own_command.hpp"
#include "papers/subjects/direct_file/subject.hpp"
#include "papers/subjects/direct_file/text_file.hpp"

namespace cutpoint::direct_file {
namespace {

using shell::Words;

DirectFile file_of(ShellContext& shell) {
  Settings settings(shell.subject(), "subject");
  return {shell.device(), DirectFileSubject::configure(settings)};
}

/// So that a name with spaces needs no quotes.
std::string joined(Words words) {
  std::string text = words.front();
  for (const std::string& word : words.subspan(1)) {
    text += ' ' + word;
  }
  return text;
}

std::string read_text(const std::string& path) {
  std::string bytes = read_file(path);
  try {
    return decode_text(std::move(bytes));
  } catch (const InputError& error) {
    throw InputError(path + ": " + error.what());
  }
}

void load_text(ShellContext& shell, Words words) {
  DirectFile file = file_of(shell);
  const std::string& path = words[0];
  shell.print("loaded " + counted(load(file, read_text(path), path), "record"));
}

void add(ShellContext& shell, Words words) {
  if (const auto taken = file_of(shell).insert(parse_record(joined(words)))) {
    throw InputError(fmt::format("duplicate key: {} is already stored", to_text(*taken)));
  }
  shell.print("added");
}

void find(ShellContext& shell, Words words) {
  DirectFile file = file_of(shell);
  const std::string name = joined(words);
  const std::optional<Mountain> found = file.find(name);
  shell.print(fmt::format("{} (bucket {}, {})", found ? to_text(*found) : "not found",
                          file.bucket_of(name), counted(file.reads(), "read")));
}

void remove(ShellContext& shell, Words words) {
  const std::optional<Mountain> removed = file_of(shell).remove(joined(words));
  shell.print(removed ? "removed " + to_text(*removed) : "not found");
}

void dump_sector(ShellContext& shell, Words words) {
  const auto id = static_cast<SectorId>(shell::parse_number("SECTOR", words[0], {0, kMaxKey}));
  std::istringstream lines(file_of(shell).dump(id));
  for (std::string line; std::getline(lines, line);) {
    shell.print(line);
  }
}

void show_occupancy(ShellContext& shell, Words /*words*/) {
  const SectorUsage occupancy = file_of(shell).occupancy();
  shell.print(fmt::format("{}, of which {} in {}", counted(occupancy.records, "record"),
                          occupancy.overflow_records,
                          counted(occupancy.overflow_sectors, "overflow sector")));
}

bool register_all() {
  const std::string type = "direct-file";
  for (const ShellCommand& command : std::initializer_list<ShellCommand>{
           {type, "load", "FILE", "stores each name#country#altitude line, or none", &load_text},
           {type, "add", "NAME#COUNTRY#ALTITUDE...", "stores one record", &add},
           {type, "find", "NAME...", "looks a name up, and counts the sectors read", &find},
           {type, "remove", "NAME...", "removes a record", &remove},
           {type, "sector", "SECTOR", "prints a sector as it is stored", &dump_sector},
           {type, "occupancy", "", "counts records and overflow sectors", &show_occupancy}}) {
    register_shell_command(command);
  }
  return true;
}

[[maybe_unused]] const bool kRegistered = register_all();

}  // namespace
}  // namespace cutpoint::direct_file
