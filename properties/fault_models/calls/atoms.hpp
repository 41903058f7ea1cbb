#pragma once

#include <algorithm>
#include <array>
#include <bit>

#include "fault_models/calls/calls.hpp"

/// The brute-force enumeration's own picture of storage.
namespace cutpoint::calls::brute {

inline constexpr int kTop = 0;
inline constexpr int kNoFile = -1;

using Name = std::pair<int, std::string>;

struct Tree {
  std::map<Name, int> names;
  std::map<int, std::string> bytes;
  std::set<int> executable;
};

/// The smallest thing that a crash can keep or lose.
struct Atom {
  enum class Kind : std::uint8_t { names, size, data, mode, program, erase };

  Kind kind = Kind::names;
  int file = kNoFile;
  std::uint64_t offset = 0;  ///< or the new size
  std::string bytes{};
  std::vector<std::pair<Name, int>> edits{};
  Verb verb = Verb::write;
  std::uint64_t old_size = 0;
  std::uint64_t append_start = 0;  ///< past any hole
  int call = 0;
  int shortenings = 0;  ///< of its file, before it
  bool durable = false;
  bool abandoned = false;  ///< its sync failed

  bool grows() const { return kind == Kind::size && verb == Verb::write; }
  bool is_appended() const { return kind == Kind::data && offset + bytes.size() > old_size; }
};

inline std::uint64_t round_up(std::uint64_t value, std::uint64_t unit) {
  return (value + unit - 1) / unit * unit;
}

/// The patterns of garbage on flash: which of the bits that were changing have changed.
inline unsigned changed_bits(int pattern, unsigned changing) {
  const unsigned lowest = changing == 0 ? 0 : 1U << std::countr_zero(changing);
  return std::array{changing & 0x0FU, changing & 0xF0U, lowest, changing - lowest}.at(pattern);
}

inline void land(Tree& tree, const Atom& atom) {
  std::string& bytes = tree.bytes[atom.file];
  switch (atom.kind) {
    case Atom::Kind::names:
      for (const auto& [name, file] : atom.edits) {
        tree.names.erase(name);
        if (file != kNoFile) {
          tree.names[name] = file;
        }
      }
      return;
    case Atom::Kind::size:
      return bytes.resize(atom.offset);
    case Atom::Kind::mode:
      return void(tree.executable.insert(atom.file));
    case Atom::Kind::program:
      bytes[atom.offset] = static_cast<char>(bytes[atom.offset] & atom.bytes[0]);
      return;
    case Atom::Kind::data:
    case Atom::Kind::erase:
      if (atom.offset < bytes.size()) {
        const std::size_t size = std::min(atom.bytes.size(), bytes.size() - atom.offset);
        bytes.replace(atom.offset, size, atom.bytes, 0, size);
      }
  }
}

}  // namespace cutpoint::calls::brute
