#include "fault_models/calls/brute_force.hpp"

#include <algorithm>
#include <optional>
#include <stdexcept>

#include "fault_models/calls/atoms.hpp"

namespace cutpoint::calls {
namespace brute {
namespace {

constexpr std::uint64_t kBlock = 4096;

enum class Outcome : std::uint8_t { succeeds, fails, is_short };

class Machine {
 public:
  explicit Machine(const BruteForceSpec& spec) : spec_(&spec) {
    disk_.bytes[kNoFile] = cache_.bytes[kNoFile] = std::string(8, '\xFF');
  }

  void make(StorageCall call, Outcome outcome = Outcome::succeeds) {
    ++calls_;
    call.size /= outcome == Outcome::is_short ? 2 : 1;
    if (outcome == Outcome::fails) {
      fail(call);
    } else if (is("flash")) {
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
      if (atom.durable ||
          !(spec_->reorder || atom.abandoned || (spec_->tear && atom.call == calls_))) {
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
        after.push_back(keeping(kept, false));
        add_garbage(kept, after);
      }
    }
    return after;
  }

  bool has_failed_a_sync_since_its_last_write() const { return failed_since_write_; }

  Image image() const {
    Image image;
    if (is("flash")) {
      image["flash"] = describe_bytes(cache_.bytes.at(kNoFile));
    }
    if (!towards_.empty()) {
      image["towards"] = describe_bytes(towards_);
    }
    describe(kTop, "", image);
    return image;
  }

 private:
  void settle() {
    make_durable([](const Atom& /*atom*/) { return true; });
  }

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
    if (atom.abandoned || other.abandoned) {
      return false;
    }
    const bool is_its_size = same_call && atom.kind == Atom::Kind::data && other.grows() &&
                             other.offset <= atom.offset + atom.bytes.size();
    if (is("ext4-journal") && (earlier || is_its_size)) {
      return true;
    }
    if (atom.kind == Atom::Kind::names) {
      const bool made_its_directory =
          other.verb == Verb::mkdir && std::ranges::any_of(atom.edits, [&](const auto& edit) {
            return edit.first.first == other.file;
          });
      return other.kind == Atom::Kind::names && earlier &&
             (names_in_order() || (is("btrfs") && made_its_directory));
    }
    if (!appends_in_order() || atom.file != other.file) {
      return false;
    }
    if (atom.grows() && other.is_appended() && other.call <= atom.call &&
        other.offset < atom.offset) {
      return !is("ext4");
    }
    return earlier &&
           ((atom.grows() && other.grows()) ||
            (atom.is_appended() && other.is_appended() && atom.shortenings == other.shortenings));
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

  Machine keeping(const std::vector<bool>& kept, bool stale_bytes) const {
    Machine after(*spec_);
    after.directories_ = directories_;
    after.next_file_ = next_file_;
    after.cache_ = disk_;
    for (std::size_t index = 0; index < log_.size(); ++index) {
      const Atom& atom = log_[index];
      std::string& bytes = after.cache_.bytes[atom.file];
      if (kept[index] && stale_bytes && atom.grows() && atom.offset > bytes.size()) {
        bytes.resize(std::max<std::uint64_t>(bytes.size(), atom.append_start));
        bytes.resize(atom.offset, '?');
      } else if (kept[index]) {
        land(after.cache_, atom);
      }
    }
    after.disk_ = after.cache_;
    return after;
  }

  void add_garbage(std::vector<bool> kept, std::vector<Machine>& after) const {
    if (spec_->garbage && (is("posix") || is("ext4-writeback"))) {
      after.push_back(keeping(kept, true));
    }
    std::vector<std::size_t> unfinished;
    for (std::size_t index = 0; index < log_.size(); ++index) {
      if (!kept[index] && log_[index].call == calls_) {
        unfinished.push_back(index);
      }
    }
    if (!spec_->garbage || !is("flash") || unfinished.empty()) {
      return;
    }
    const Machine plain = keeping(kept, false);
    const auto with_landed = [&](std::size_t count) {
      std::for_each_n(unfinished.begin(), count, [&](std::size_t index) { kept[index] = true; });
      return keeping(kept, false).cache_.bytes.at(kNoFile);
    };
    const std::string next = with_landed(1);
    for (int pattern = 0; pattern < 4; ++pattern) {
      std::string& bytes = after.emplace_back(plain).cache_.bytes.at(kNoFile);
      for (std::size_t at = 0; at < bytes.size(); ++at) {
        bytes[at] =
            static_cast<char>(bytes[at] ^ changed_bits(pattern, (bytes[at] ^ next[at]) & 0xFFU));
      }
    }
    const bool one_byte = spec_->in_order && log_.back().kind == Atom::Kind::program;
    after.emplace_back(plain).towards_ = one_byte ? next : with_landed(unfinished.size());
  }

  void fail(const StorageCall& call) {
    const int file = find(name_of(call.path));
    if ((call.verb != Verb::fsync && call.verb != Verb::fdatasync) || file == kNoFile ||
        directories_.contains(file)) {
      return;
    }
    failed_since_write_ = true;
    const auto is_unsynced = [&](const Atom& atom) { return atom.file == file && !atom.durable; };
    if (is("btrfs")) {
      std::erase_if(log_, [&](const Atom& atom) {
        return is_unsynced(atom) &&
               (atom.kind == Atom::Kind::data || atom.kind == Atom::Kind::size);
      });
      cache_ = keeping(std::vector<bool>(log_.size(), true), false).cache_;
    }
    for (Atom& atom : log_) {
      atom.abandoned = atom.abandoned || (is_unsynced(atom) && atom.kind == Atom::Kind::data);
    }
    if (is("ext4-journal")) {
      owed_errors_.insert(file);
    }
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
    atom.shortenings = shortenings_[atom.file];
    failed_since_write_ = false;
    land(cache_, atom);
    log_.push_back(std::move(atom));
  }

  template <class Predicate>
  void make_durable(Predicate covers) {
    for (Atom& atom : log_) {
      atom.durable = atom.durable || (covers(atom) && !atom.abandoned);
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
      shortenings_[file] += call.size < cache_.bytes[file].size() ? 1 : 0;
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
      issue({.kind = Atom::Kind::size,
             .file = file,
             .offset = next(at),
             .old_size = old_size,
             .append_start = std::max(offset, old_size)});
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
    if (owed_errors_.erase(file) > 0) {
      return;
    }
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
  std::set<int> owed_errors_;
  std::map<int, int> shortenings_;
  bool failed_since_write_ = false;
  std::string towards_;
  int next_file_ = kTop + 1;
  int calls_ = 0;
};

/// What a case may still do.
struct Budget {
  int crashes;
  int errors;
  bool restarts;
};

class Enumeration {
 public:
  /// The first of `phases` is `format`.
  Enumeration(const BruteForceSpec& spec, std::vector<std::vector<StorageCall>> phases)
      : spec_(&spec), phases_(std::move(phases)) {}

  void run(const Machine& machine, std::size_t phase, std::size_t made, Budget budget) {
    if (phase == phases_.size()) {
      if (budget.restarts) {
        images.insert(machine.image());
      }
      return;
    }
    // In mid-operation a cut follows a write. After a sync that works, it would add no image.
    const bool is_cut = made == 0 || made == phases_[phase].size() ||
                        !machine.has_failed_a_sync_since_its_last_write() || spec_->reorder;
    if (is_cut && budget.crashes > 0 && (phase > 0 || !phases_[0].empty())) {
      crash(machine, phase, budget);
    }
    if (made == phases_[phase].size()) {
      return run(machine, phase + 1, 0, budget);
    }
    const StorageCall& call = phases_[phase][made];
    const auto go_on = [&](Outcome outcome, Budget left) {
      Machine next = machine;
      next.make(call, outcome);
      run(next, phase, made + 1, left);
    };
    go_on(Outcome::succeeds, budget);
    const bool can_fail = call.verb != Verb::writeback && call.verb != Verb::sync;
    if (budget.errors > 0 && phase > 0 && can_fail) {
      go_on(Outcome::fails, {budget.crashes, budget.errors - 1, true});
      if (call.verb == Verb::write || call.verb == Verb::program) {
        go_on(Outcome::is_short, {budget.crashes, budget.errors - 1, true});
      }
    }
  }

  Images images;

 private:
  void crash(const Machine& machine, std::size_t phase, Budget budget) {
    --budget.crashes;
    std::vector<Machine> outcomes = machine.power_cuts();
    if (spec_->kills) {
      outcomes.push_back(machine);
    }
    for (const Machine& after : outcomes) {
      images.insert(after.image());
      if (budget.crashes > 0 || budget.errors > 0 || budget.restarts) {
        run(after, phase + 1, 0, budget);
      }
    }
  }

  const BruteForceSpec* spec_;
  std::vector<std::vector<StorageCall>> phases_;
};

}  // namespace
}  // namespace brute

Images brute_force_images(const BruteForceSpec& spec, const BruteForceProgram& program) {
  brute::Machine machine(spec);
  for (const StorageCall& call : parse_calls(program.before)) {
    machine.make(call);
  }
  machine.make({Verb::sync});
  std::vector<std::vector<StorageCall>> phases{parse_calls(program.format)};
  for (const std::string& text : program.operations) {
    phases.push_back(parse_calls(text));
  }
  brute::Enumeration enumeration(spec, std::move(phases));
  enumeration.run(machine, 0, 0, {spec.crashes, spec.io_errors, spec.restart});
  return enumeration.images;
}

}  // namespace cutpoint::calls
