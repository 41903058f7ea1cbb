#include "cutpoint/tracer/program_file.hpp"

#ifdef CUTPOINT_HAS_LIBDW

#include <dwarf.h>
#include <elfutils/libdwfl.h>

#include <array>
#include <cstdlib>

#include "cutpoint/process/symbols.hpp"

namespace cutpoint::tracer {
namespace {

constexpr int kFramePointerColumn = 6;
constexpr int kStackPointerColumn = 7;
constexpr int kReturnAddressColumn = 16;
constexpr std::size_t kMostFilesKept = 64;

// The standard search for debug information may ask a server, and this one stays on the machine.
const Dwfl_Callbacks kLocalFiles{nullptr, dwfl_build_id_find_debuginfo, nullptr, nullptr};

std::optional<UnwindRule> rule_from(Dwarf_CFI* table, Dwarf_Addr address) {
  Dwarf_Frame* frame = nullptr;
  if (table == nullptr || dwarf_cfi_addrframe(table, address, &frame) != 0) {
    return std::nullopt;
  }
  const std::unique_ptr<Dwarf_Frame, void (*)(void*)> owner(frame, std::free);
  Dwarf_Op* steps = nullptr;
  std::size_t count = 0;
  if (dwarf_frame_cfa(frame, &steps, &count) != 0 || count != 1 || steps->atom != DW_OP_bregx ||
      (steps->number != kFramePointerColumn && steps->number != kStackPointerColumn)) {
    return std::nullopt;
  }
  UnwindRule rule{false, steps->number == kFramePointerColumn,
                  static_cast<std::int64_t>(steps->number2), std::nullopt};
  std::array<Dwarf_Op, 3> room{};
  if (dwarf_frame_register(frame, kFramePointerColumn, room.data(), &steps, &count) == 0 &&
      count == 2 && steps[1].atom == DW_OP_plus_uconst) {
    rule.saved_frame_pointer = static_cast<std::int64_t>(steps[1].number);
  }
  rule.is_outermost =
      dwarf_frame_register(frame, kReturnAddressColumn, room.data(), &steps, &count) != 0 ||
      count == 0;
  return rule;
}

}  // namespace

std::shared_ptr<ProgramFile> ProgramFile::open(const std::string& path, std::uint64_t inode) {
  static std::map<std::pair<std::string, std::uint64_t>, std::shared_ptr<ProgramFile>> opened;
  if (opened.size() > kMostFilesKept) {
    opened.clear();
  }
  std::shared_ptr<ProgramFile>& file = opened[{path, inode}];
  if (!file) {
    file = std::make_shared<ProgramFile>(path);
  }
  return file->module_ != nullptr ? file : nullptr;
}

ProgramFile::ProgramFile(const std::string& path)
    : name_(path.substr(path.rfind('/') + 1)), session_(dwfl_begin(&kLocalFiles), dwfl_end) {
  if (session_) {
    module_ = dwfl_report_elf(session_.get(), name_.c_str(), path.c_str(), -1, 0, true);
    dwfl_report_end(session_.get(), nullptr, nullptr);
  }
}

bool ProgramFile::is_system_library() const {
  return name_.starts_with("libc.so") || name_.starts_with("ld-") ||
         name_.starts_with("libpthread") || name_.starts_with("libstdc++") ||
         name_.starts_with("libasan");
}

const UnwindRule& ProgramFile::rule_at(std::uint64_t offset) {
  const auto [entry, is_new] = rules_.try_emplace(offset);
  if (is_new) {
    const std::uint64_t address = address_of(offset);
    Dwarf_Addr bias = 0;
    Dwarf_CFI* table = dwfl_module_eh_cfi(module_, &bias);
    std::optional<UnwindRule> rule = rule_from(table, address - bias);
    if (!rule && !is_system_library()) {  // Go has only this kind of table
      table = dwfl_module_dwarf_cfi(module_, &bias);
      rule = rule_from(table, address - bias);
    }
    entry->second = rule.value_or(UnwindRule());
  }
  return entry->second;
}

const CallStack& ProgramFile::frames_at(std::uint64_t offset) {
  const auto [entry, is_new] = frames_.try_emplace(offset);
  if (is_new) {
    entry->second = cutpoint::frames_at(session_.get(), address_of(offset));
    if (entry->second.empty()) {
      entry->second = {
          {.function = name_, .offset = static_cast<std::int64_t>(address_of(offset))}};
    }
  }
  return entry->second;
}

std::uint64_t ProgramFile::address_of(std::uint64_t offset) const {
  Dwarf_Addr start = 0;
  dwfl_module_info(module_, nullptr, &start, nullptr, nullptr, nullptr, nullptr, nullptr);
  return start + offset;
}

}  // namespace cutpoint::tracer

#else

namespace cutpoint::tracer {

std::shared_ptr<ProgramFile> ProgramFile::open(const std::string& /*path*/,
                                               std::uint64_t /*inode*/) {
  return nullptr;
}

bool ProgramFile::is_system_library() const { return false; }
const UnwindRule& ProgramFile::rule_at(std::uint64_t offset) { return rules_[offset]; }
const CallStack& ProgramFile::frames_at(std::uint64_t offset) { return frames_[offset]; }

}  // namespace cutpoint::tracer

#endif
