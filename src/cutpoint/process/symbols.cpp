#include "cutpoint/process/symbols.hpp"

#include <map>

#ifdef CUTPOINT_HAS_LIBDW
#include <cxxabi.h>
#include <dwarf.h>
#include <elfutils/libdwfl.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <optional>
#endif

namespace cutpoint {

#ifdef CUTPOINT_HAS_LIBDW
namespace {

std::string demangled(const char* symbol) {
  const std::unique_ptr<char, void (*)(void*)> name(
      abi::__cxa_demangle(symbol, nullptr, nullptr, nullptr), std::free);
  return name && std::string_view(symbol).starts_with("_Z") ? name.get() : symbol;
}

/// Without its scope, template arguments, ABI tags and parameters, or the ending of a compiler's
/// clone.
std::string short_name(std::string_view name) {
  std::string plain;
  int depth = 0;
  for (const char letter : name.substr(0, name.find(" [clone"))) {
    depth += letter == '<' || letter == '(' || letter == '[' ? 1 : 0;
    plain += depth == 0 ? std::string(1, letter) : "";
    depth -= depth > 0 && (letter == '>' || letter == ')' || letter == ']') ? 1 : 0;
  }
  plain.erase(0, plain.rfind(':') + 1);
  if (plain.ends_with(" const")) {
    plain.resize(plain.rfind(' '));
  }
  plain.erase(0, plain.rfind(' ') + 1);
  if (plain == "operator" && name.find("operator()") != name.npos) {
    return "lambda";
  }
  return plain.substr(0, plain.find('.'));
}

/// Clang writes no index of addresses, so libdw's own look-up may find nothing.
std::optional<Dwarf_Die> unit_at(Dwfl_Module* module, Dwarf_Addr address, Dwarf_Addr& bias) {
  if (Dwarf_Die* unit = dwfl_module_addrdie(module, address, &bias);
      unit != nullptr && dwarf_haspc(unit, address - bias) > 0) {
    return *unit;
  }
  for (Dwarf_Die* unit = nullptr; (unit = dwfl_module_nextcu(module, unit, &bias)) != nullptr;) {
    if (dwarf_haspc(unit, address - bias) > 0) {
      return *unit;
    }
  }
  return std::nullopt;
}

/// Adds the functions below `parent` that hold the address, outermost first.
bool find_functions(Dwarf_Die& parent, Dwarf_Addr address, std::vector<Dwarf_Die>& functions) {
  Dwarf_Die child;
  for (int end = dwarf_child(&parent, &child); end == 0; end = dwarf_siblingof(&child, &child)) {
    const int tag = dwarf_tag(&child);
    const bool is_function = tag == DW_TAG_subprogram || tag == DW_TAG_inlined_subroutine;
    if (is_function && dwarf_haspc(&child, address) > 0) {
      functions.push_back(child);
      find_functions(child, address, functions);
      return true;
    }
    // A lambda's code is described inside its function, though it lies outside it.
    if (dwarf_haschildren(&child) > 0 && tag != DW_TAG_inlined_subroutine &&
        find_functions(child, address, functions)) {
      return true;
    }
  }
  return false;
}

Dwarf_Word number_in(Dwarf_Die& entry, unsigned attribute) {
  Dwarf_Attribute found;
  Dwarf_Word number = 0;
  dwarf_formudata(dwarf_attr_integrate(&entry, attribute, &found), &number);
  return number;
}

std::string text_or_empty(const char* text) { return text != nullptr ? text : ""; }

CallStack frames_in_unit(Dwarf_Die& unit, Dwarf_Addr address, const StackFrame& symbol) {
  Dwarf_Line* row = dwarf_getsrc_die(&unit, address);
  int line = 0;
  if (row == nullptr || dwarf_lineno(row, &line) != 0) {
    return {symbol};
  }
  StackFrame frame{symbol.function, text_or_empty(dwarf_linesrc(row, nullptr, nullptr)),
                   static_cast<std::uint32_t>(line), symbol.offset};
  std::vector<Dwarf_Die> functions;
  if (!find_functions(unit, address, functions)) {
    return {frame};
  }
  Dwarf_Files* files = nullptr;
  dwarf_getsrcfiles(&unit, &files, nullptr);
  CallStack frames;
  for (auto function = functions.rbegin(); function != functions.rend(); ++function) {
    const char* name = dwarf_diename(&*function);
    frame.function = name != nullptr ? short_name(name) : symbol.function;
    const auto start = static_cast<std::int64_t>(number_in(*function, DW_AT_decl_line));
    frame.offset = start > 0 && frame.line > 0 ? frame.line - start : symbol.offset;
    frames.push_back(frame);
    frame.file = text_or_empty(
        dwarf_filesrc(files, number_in(*function, DW_AT_call_file), nullptr, nullptr));
    frame.line = static_cast<std::uint32_t>(number_in(*function, DW_AT_call_line));
  }
  return frames;
}

const char* symbol_at(Dwfl_Module* module, Dwarf_Addr address, GElf_Off& offset) {
  GElf_Sym symbol;
  return dwfl_module_addrinfo(module, address, &offset, &symbol, nullptr, nullptr, nullptr);
}

/// Null if it cannot be read.
Dwfl* own_process() {
  // Only what is in the program itself is used: the standard search can ask a server.
  static const Dwfl_Callbacks callbacks{
      dwfl_linux_proc_find_elf,
      [](Dwfl_Module*, void**, const char*, Dwarf_Addr, const char*, const char*, GElf_Word,
         char**) { return -1; },
      nullptr, nullptr};
  static Dwfl* const process = [] {
    Dwfl* opened = dwfl_begin(&callbacks);
    return opened != nullptr && dwfl_linux_proc_report(opened, getpid()) == 0 &&
                   dwfl_report_end(opened, nullptr, nullptr) == 0
               ? opened
               : nullptr;
  }();
  return process;
}

OwnSymbol look_up(std::uintptr_t address) {
  Dwfl* process = own_process();
  Dwfl_Module* module = process != nullptr ? dwfl_addrmodule(process, address) : nullptr;
  if (module == nullptr) {
    return {};
  }
  const std::string path = text_or_empty(
      dwfl_module_info(module, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr, nullptr));
  GElf_Off offset = 0;
  const char* symbol = symbol_at(module, address, offset);
  return {path.substr(path.rfind('/') + 1), symbol != nullptr ? demangled(symbol) : "",
          frames_at(process, address)};
}

}  // namespace

CallStack frames_at(Dwfl* process, std::uintptr_t address) {
  Dwfl_Module* module = dwfl_addrmodule(process, address);
  if (module == nullptr) {
    return {};
  }
  StackFrame symbol;
  GElf_Off offset = 0;
  if (const char* name = symbol_at(module, address, offset)) {
    symbol = {.function = short_name(demangled(name)), .offset = static_cast<std::int64_t>(offset)};
  }
  Dwarf_Addr bias = 0;
  if (std::optional<Dwarf_Die> unit = unit_at(module, address, bias)) {
    return frames_in_unit(*unit, address - bias, symbol);
  }
  return symbol.function.empty() ? CallStack() : CallStack{symbol};
}

bool can_name_frames() { return true; }

#else
namespace {
OwnSymbol look_up(std::uintptr_t /*address*/) { return {}; }
}  // namespace

CallStack frames_at(Dwfl* /*process*/, std::uintptr_t /*address*/) { return {}; }
bool can_name_frames() { return false; }
#endif

const OwnSymbol& own_symbol_at(std::uintptr_t address) {
  static std::map<std::uintptr_t, OwnSymbol> known;
  const auto found = known.find(address);
  return found != known.end() ? found->second : known[address] = look_up(address);
}

}  // namespace cutpoint
