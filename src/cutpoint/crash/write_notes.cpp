#include "cutpoint/crash/write_notes.hpp"

#include <fmt/core.h>

#include "cutpoint/base/text.hpp"
#include "cutpoint/crash/pending_writes.hpp"
#include "cutpoint/storage/file_table.hpp"
#include "cutpoint/storage/file_tree.hpp"

namespace cutpoint {
namespace {

constexpr std::size_t kFieldsShown = 4;
constexpr std::size_t kOutputShown = 60;

std::string file_name(const Memory& memory, SegmentId file) {
  for (const TreeEntry& entry : read_tree(memory)) {
    if (entry.file == file) {
      return printable(entry.path);
    }
  }
  return file == kRootDirectory ? "." : "(unnamed file)";
}

std::string path_of(const Memory& memory, const NameChange& change) {
  return (change.directory == kRootDirectory ? "" : file_name(memory, change.directory) + "/") +
         printable(change.name);
}

WriteNote note_names(const Memory& memory, const Event& event, ByteView data) {
  const std::vector<NameChange> changes = name_changes(event, data);
  WriteNote note{0, changes.empty() ? "(unnamed file)" : path_of(memory, changes[0]), "create"};
  if (changes.size() == 2) {
    note.change = (event.kind == EventKind::rename ? "rename to " : "exchange with ") +
                  path_of(memory, changes[1]);
  } else if (event.kind == EventKind::remove) {
    note.change = "remove";
  } else if (event.kind == EventKind::link) {
    note.change = "link to " + file_name(memory, event.segment);
  } else if (event.file_type == FileType::directory) {
    note.change = "make directory";
  } else if (event.file_type == FileType::symlink) {
    const ByteView target = data.last(event.offset);
    note.change = "symlink to " + printable(std::string(target.begin(), target.end()));
  }
  return note;
}

WriteNote note_record(Simulator& simulator, const Layout& layout, const WordPlace& place,
                      const Event& event) {
  WriteNote note{.place = place.record_name()};
  const ByteView data = simulator.trace().data(event);
  for (std::uint64_t done = 0; done + kWordSize <= event.size; done += kWordSize) {
    WordChange word{event.offset + done, simulator.peek(event.offset + done)};
    std::memcpy(&word.after, data.data() + done, kWordSize);
    if (event.size == kWordSize) {
      return note_word(layout, word);
    }
    const std::optional<WordPlace> field = locate(layout, word.offset);
    if (field && word.before != word.after) {
      note.words.push_back(word);
      if (note.words.size() <= kFieldsShown) {
        note.change += fmt::format("{}{} {}", note.change.empty() ? "" : ", ", field->field_name(),
                                   note_word(layout, word).change);
      }
    }
  }
  if (note.words.size() > kFieldsShown) {
    note.change += ", and " + counted(note.words.size() - kFieldsShown, "more word");
  } else if (note.words.empty()) {
    note.change = "unchanged";
  }
  return note;
}

WriteNote note_event(Simulator& simulator, const Layout& layout, const Event& event) {
  const ByteView data = simulator.trace().data(event);
  const Memory& memory = simulator.memory();
  const std::uint32_t block_size = simulator.geometry().block_size;
  switch (event.kind) {
    case EventKind::program:
      return {0, fmt::format("block {} +{}", event.offset / block_size, event.offset % block_size),
              "program " + describe_bytes(data)};
    case EventKind::erase:
      return {0, fmt::format("block {}", event.offset / block_size), "erase"};
    case EventKind::resize:
      return {0, file_name(memory, event.segment),
              fmt::format("size {} -> {}", file_table::size(memory, event.segment), event.offset)};
    case EventKind::set_mode:
      return {0, file_name(memory, event.segment), fmt::format("mode {:o}", event.offset)};
    case EventKind::print:
      return {0, "output",
              printable(std::string(data.begin(), data.end()).substr(0, kOutputShown))};
    case EventKind::create:
    case EventKind::remove:
    case EventKind::rename:
    case EventKind::link:
    case EventKind::exchange:
      return note_names(memory, event, data);
    case EventKind::write:
    case EventKind::sync:
    case EventKind::sync_file:
    case EventKind::sync_directory:
    case EventKind::sync_data:
    case EventKind::failed_sync:
      break;
  }
  if (event.segment != kRawSegment) {
    return {0, fmt::format("{} +{}", file_name(memory, event.segment), event.offset),
            "write " + describe_bytes(data)};
  }
  const std::optional<WordPlace> place = locate(layout, event.offset);
  if (place && event.offset % kWordSize == 0 && event.size % kWordSize == 0) {
    return note_record(simulator, layout, *place, event);
  }
  return {0, fmt::format("byte {}", event.offset), "write " + describe_bytes(data)};
}

std::string describe_sync(const Memory& memory, const Event& event) {
  if (event.segment == kRawSegment) {
    return event.kind == EventKind::sync_directory ? "sync directory" : "sync";
  }
  const std::string name = file_name(memory, event.segment);
  if (event.kind == EventKind::failed_sync) {
    return "sync " + name + " FAILED";
  }
  return event.kind == EventKind::sync_directory ? "sync directory " + name
         : event.kind == EventKind::sync_data    ? "sync data of " + name
                                                 : "sync " + name;
}

}  // namespace

WriteNote note_word(const Layout& layout, const WordChange& word) {
  const std::optional<WordPlace> place = locate(layout, word.offset);
  const auto value = [&](Word v) { return place ? place->describe_value(v) : std::to_string(v); };
  return {0,
          describe_word(layout, word.offset),
          value(word.before) + " -> " + value(word.after),
          {word}};
}

std::vector<WriteNote> land_and_note(Simulator& simulator, const Layout& layout, std::size_t begin,
                                     std::size_t end) {
  std::vector<WriteNote> notes;
  for (std::size_t index = begin; index < end; ++index) {
    const Event& event = simulator.trace()[index];
    if (!event.is_sync()) {
      notes.push_back(note_event(simulator, layout, event));
      notes.back().number = static_cast<std::int64_t>(notes.size());
      notes.back().event = index;
      land(simulator, index);
    } else if (!notes.empty()) {
      std::string& syncs = notes.back().sync_after;
      syncs += (syncs.empty() ? "" : ", ") + describe_sync(simulator.memory(), event);
      land(simulator, index);
    }
  }
  return notes;
}

}  // namespace cutpoint
