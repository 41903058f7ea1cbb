#include "fault_models/calls/brute_force.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>

namespace cutpoint::calls {
namespace {

constexpr std::uint64_t kBlock = 4096;
constexpr int kTop = 0;
constexpr int kNoFile = -1;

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
  int call = 0;
  bool durable = false;

  bool grows() const { return kind == Kind::size && verb == Verb::write; }
  bool is_appended() const { return kind == Kind::data && offset + bytes.size() > old_size; }
};

void land(Tree& tree, const Atom& atom) {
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
      bytes[atom.offset] &= atom.bytes[0];
      return;
    case Atom::Kind::data:
    case Atom::Kind::erase:
      if (atom.offset < bytes.size()) {
        const std::size_t size = std::min(atom.bytes.size(), bytes.size() - atom.offset);
        bytes.replace(atom.offset, size, atom.bytes, 0, size);
      }
  }
}

std::uint64_t round_up(std::uint64_t value, std::uint64_t unit) {
  return (value + unit - 1) / unit * unit;
}

class Machine {
 public:
  explicit Machine(const BruteForceSpec& spec) : spec_(&spec) {
    disk_.bytes[kNoFile] = cache_.bytes[kNoFile] = std::string(8, '\xFF');
  }

  void make(const StorageCall& call) {
    ++calls_;
    if (is("flash")) {
      make_flash_call(call);
    } else {
      make_file_call(call);
    }
  }

  /// The machine after each power cut that can happen now.
  std::vector<Machine> power_cuts() const {
    std::vector<std::vector<std::size_t>> units;
    for (std::size_t index = 0; index < log_.size(); ++index) {
      const Atom& atom = log_[index];
      if (atom.durable || !(spec_->reorder || (spec_->tear && atom.call == calls_))) {
        continue;
      }
      if (spec_->tear || units.empty() || log_[index - 1].call != atom.call ||
          log_[index - 1].kind != atom.kind) {
        units.emplace_back();
      }
      units.back().push_back(index);
    }
    std::vector<Machine> after;
    for (std::uint64_t subset = 0; subset >> units.size() == 0; ++subset) {
      std::vector<bool> kept(log_.size(), true);
      for (std::size_t unit = 0; unit < units.size(); ++unit) {
        for (const std::size_t index : units[unit]) {
          kept[index] = (subset >> unit & 1U) != 0;
        }
      }
      if (obeys_the_rules(kept)) {
        after.push_back(keeping(kept));
      }
    }
    return after;
  }

  Image image() const {
    Image image;
    if (is("flash")) {
      image["flash"] = describe_bytes(cache_.bytes.at(kNoFile));
    }
    describe(kTop, "", image);
    return image;
  }

  void settle() {
    disk_ = cache_;
    log_.clear();
  }

 private:
  bool is(std::string_view profile) const { return spec_->profile == profile; }
  bool names_in_order() const { return spec_->profile.starts_with("ext4") || is("xfs"); }
  bool appends_in_order() const { return !is("posix") && !is("ext4-writeback"); }

  /// Whether `atom` can last only if `other` does.
  bool needs(const Atom& atom, const Atom& other) const {
    const bool same_call = atom.call == other.call;
    const bool earlier = other.call < atom.call ||
                         (same_call && atom.kind == other.kind && other.offset < atom.offset);
    if (is("flash")) {
      return spec_->in_order && same_call && earlier && atom.kind == Atom::Kind::program;
    }
    if (is("ext4-journal") && earlier) {
      return true;
    }
    if (atom.kind == Atom::Kind::names) {
      return other.kind == Atom::Kind::names && earlier && names_in_order();
    }
    if (!appends_in_order() || atom.file != other.file) {
      return false;
    }
    if (atom.grows() && other.is_appended() && other.call <= atom.call &&
        other.offset < atom.offset) {
      return !is("ext4");
    }
    return atom.is_appended() && other.is_appended() && earlier;
  }

  bool obeys_the_rules(const std::vector<bool>& kept) const {
    for (std::size_t lost = 0; lost < log_.size(); ++lost) {
      for (std::size_t index = 0; !kept[lost] && index < log_.size(); ++index) {
        if (kept[index] && needs(log_[index], log_[lost])) {
          return false;
        }
      }
    }
    return true;
  }

  Machine keeping(const std::vector<bool>& kept) const {
    Machine after(*spec_);
    after.directories_ = directories_;
    after.next_file_ = next_file_;
    after.cache_ = disk_;
    for (std::size_t index = 0; index < log_.size(); ++index) {
      if (kept[index]) {
        land(after.cache_, log_[index]);
      }
    }
    after.settle();
    return after;
  }

  void describe(int directory, const std::string& prefix, Image& image) const {
    for (const auto& [name, file] : cache_.names) {
      if (name.first != directory) {
        continue;
      }
      const std::string path = prefix + name.second;
      if (directories_.contains(file)) {
        image[path] = kDirectory;
        describe(file, path + "/", image);
      } else {
        image[path] = describe_file(cache_.bytes.at(file), cache_.executable.contains(file));
      }
    }
  }

  void issue(Atom atom) {
    atom.call = calls_;
    land(cache_, atom);
    log_.push_back(std::move(atom));
  }

  template <class Predicate>
  void make_durable(Predicate covers) {
    for (Atom& atom : log_) {
      atom.durable = atom.durable || covers(atom);
    }
  }

  void make_flash_call(const StorageCall& call) {
    if (call.verb == Verb::sync || spec_->synchronous) {
      settle();
    }
    for (std::uint64_t at = 0; call.verb == Verb::program && at < call.size; ++at) {
      issue({Atom::Kind::program, kNoFile, call.offset + at, {call.letter}});
    }
    for (std::uint64_t at = 0; call.verb == Verb::erase && at < 4; at += 2) {
      issue({Atom::Kind::erase, kNoFile, 4 * call.offset + at, "\xFF\xFF"});
    }
  }

  int find(const std::optional<Name>& name) const {
    return name && cache_.names.contains(*name) ? cache_.names.at(*name) : kNoFile;
  }

  std::optional<Name> name_of(const std::string& path) const {
    const std::size_t slash = path.rfind('/');
    if (slash == std::string::npos) {
      return Name{kTop, path};
    }
    const int directory = find(name_of(path.substr(0, slash)));
    return directory == kNoFile ? std::nullopt
                                : std::optional(Name{directory, path.substr(slash + 1)});
  }

  void make_file_call(const StorageCall& call) {
    const std::optional<Name> name = name_of(call.path);
    const std::optional<Name> other = name_of(call.other);
    const int file = call.path == "." ? kTop : find(name);
    const auto edit = [&](int changed, std::vector<std::pair<Name, int>> edits) {
      issue({.file = changed, .edits = std::move(edits), .verb = call.verb});
    };
    if (call.verb == Verb::sync) {
      return settle();
    }
    if (name && (call.verb == Verb::create || (call.verb == Verb::mkdir && file == kNoFile))) {
      if (call.verb == Verb::mkdir) {
        directories_.insert(next_file_);
      }
      edit(next_file_, {{*name, next_file_}});
      ++next_file_;
    } else if (file == kNoFile || !other) {
      return;
    } else if (call.verb == Verb::link && find(other) == kNoFile) {
      edit(file, {{*other, file}});
    } else if (call.verb == Verb::rename) {
      edit(file, {{*name, kNoFile}, {*other, file}});
    } else if (call.verb == Verb::exchange && find(other) != kNoFile) {
      edit(file, {{*name, find(other)}, {*other, file}});
    } else if (call.verb == Verb::remove) {
      edit(file, {{*name, kNoFile}});
    } else if (call.verb == Verb::write) {
      write(file, call.offset, std::string(call.size, call.letter));
    } else if (call.verb == Verb::truncate) {
      issue({.kind = Atom::Kind::size, .file = file, .offset = call.size, .verb = call.verb});
    } else if (call.verb == Verb::chmod) {
      issue({.kind = Atom::Kind::mode, .file = file});
    } else if (call.verb == Verb::fsync || call.verb == Verb::fdatasync) {
      sync(file, call.verb == Verb::fsync);
    }
  }

  void write(int file, std::uint64_t offset, const std::string& bytes) {
    const std::uint64_t old_size = cache_.bytes[file].size();
    const std::uint64_t end = offset + bytes.size();
    const std::uint64_t unit = is("ext4-journal") || is("btrfs") ? kBlock : spec_->sector_size;
    const auto next = [&](std::uint64_t at) { return std::min(round_up(at + 1, unit), end); };
    for (std::uint64_t at = std::max(offset, old_size); at < end; at = next(at)) {
      issue({.kind = Atom::Kind::size, .file = file, .offset = next(at), .old_size = old_size});
    }
    for (std::uint64_t at = offset; at < end; at = next(at)) {
      issue({.kind = Atom::Kind::data,
             .file = file,
             .offset = at,
             .bytes = bytes.substr(at - offset, next(at) - at),
             .old_size = old_size});
    }
  }

  void sync(int file, bool whole) {
    make_durable([&](const Atom& atom) {
      if (atom.kind != Atom::Kind::names) {
        return atom.file == file && (whole || atom.kind != Atom::Kind::mode);
      }
      if (directories_.contains(file)) {
        return std::ranges::any_of(atom.edits,
                                   [&](const auto& edit) { return edit.first.first == file; });
      }
      return !is("posix") && atom.file == file &&
             (atom.verb == Verb::create || (whole && atom.verb == Verb::rename));
    });
    if (is("ext4-journal") && directories_.contains(file)) {
      settle();
    }
  }

  const BruteForceSpec* spec_;
  Tree disk_;
  Tree cache_;
  std::vector<Atom> log_;  ///< what has been issued since `disk_`
  std::set<int> directories_{kTop};
  int next_file_ = kTop + 1;
  int calls_ = 0;
};

class Enumeration {
 public:
  Enumeration(const BruteForceSpec& spec, const std::vector<std::string>& operations)
      : spec_(&spec) {
    for (const std::string& text : operations) {
      operations_.push_back(parse_calls(text));
    }
  }

  void run(Machine machine, std::size_t operation, int crashes) {
    for (; operation < operations_.size(); ++operation) {
      crash(machine, operation, crashes);
      for (const StorageCall& call : operations_[operation]) {
        machine.make(call);
        crash(machine, operation, crashes);
      }
    }
  }

  Images images;

 private:
  void crash(const Machine& machine, std::size_t operation, int crashes) {
    std::vector<Machine> outcomes = machine.power_cuts();
    if (spec_->kills) {
      outcomes.push_back(machine);
    }
    for (const Machine& after : outcomes) {
      images.insert(after.image());
      if (crashes > 1) {
        run(after, operation + 1, crashes - 1);
      }
    }
  }

  const BruteForceSpec* spec_;
  std::vector<std::vector<StorageCall>> operations_;
};

}  // namespace

Images brute_force_images(const BruteForceSpec& spec, const std::string& before,
                          const std::string& setup, const std::vector<std::string>& operations) {
  Machine machine(spec);
  for (const StorageCall& call : parse_calls(before + (before.empty() ? "" : "; sync; ") + setup)) {
    machine.make(call);
  }
  Enumeration enumeration(spec, operations);
  enumeration.run(machine, 0, spec.crashes);
  return enumeration.images;
}

}  // namespace cutpoint::calls
