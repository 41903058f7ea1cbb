#include "cutpoint/campaign/folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <filesystem>

#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/results_format.hpp"

namespace cutpoint::campaign {
namespace {

namespace fs = std::filesystem;

constexpr Range kAnyAmount{0, INT64_MAX};

void make_folder(const std::string& path) {
  std::error_code error;
  if (fs::create_directories(path, error); error) {
    fail_on_file(path, "create", error.value());
  }
}

void move(const std::string& from, const std::string& to) {
  make_folder(fs::path(to).parent_path());
  if (std::rename(from.c_str(), to.c_str()) != 0) {
    fail_on_file(to, "write", errno);
  }
}

void remove_folder(const std::string& path) {
  std::error_code ignored;  // the next run tries again
  fs::remove_all(path, ignored);
}

Record read_record(const Value& value, const std::string& build) {
  Settings file(value, "");
  const bool same_build = file.text("build", "") == build;
  Record record;
  if (same_build) {
    file.child("progress",
               [&](Settings& given) { record.tally = read_progress(given).finished[0]; });
    record.seconds = file.real("seconds", 0, kAnyAmount);
    record.charge = file.real("charge", 0, kAnyAmount);
    record.surveyed = file.flag("surveyed", false);
    record.isolated = file.flag("isolated", false);
  }
  record.turns = file.integer<std::uint64_t>("turns", 0, kAnyAmount);
  file.children("finds", [&](Settings& find) {
    const bool minimized = find.flag("minimized", false);
    record.finds[find.text("file", "")] = {find.text("signature", ""),
                                           find.text("message", ""),
                                           find.flag("expected", false),
                                           minimized && same_build,
                                           find.real("found_after", 0, kAnyAmount),
                                           find.flag("confirmed", minimized) && same_build,
                                           {find.text("cause", ""), find.text("site", "")},
                                           false,
                                           find.integer<std::uint64_t>("count", 1, kAnyAmount)};
    find.flag("known", false);  // each run has its own
  });
  return record;
}

}  // namespace

Value write_find(const SavedFind& find) {
  Value object = Value::object();
  object.set("signature", find.signature)
      .set("message", find.message)
      .set("expected", find.expected)
      .set("minimized", find.minimized)
      .set("found_after", find.found_after)
      .set("cause", find.cause.name)
      .set("count", find.count)
      .set("known", find.known);
  return find.cause.site.empty() ? object : object.set("site", find.cause.site);
}

Folder::Folder(std::string path, std::string build)
    : path_(std::move(path)), build_(std::move(build)) {
  make_folder(path_ + "/.state");
  const std::string lock = path_ + "/.state/lock";
  lock_ = open(lock.c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (lock_ < 0) {
    fail_on_file(lock, "create", errno);
  }
  // Unlike flock's, this lock is not inherited by workers, which outlive a kill for a moment.
  if (lockf(lock_, F_TLOCK, 0) != 0 && (errno == EAGAIN || errno == EACCES)) {
    close(lock_);
    throw InputError(path_ + ": another campaign is running in this folder");
  }
  remove_folder(path_ + "/.work");
  make_folder(path_ + "/failures");
}

Folder::~Folder() {
  remove_folder(path_ + "/.work");
  close(lock_);
}

Record Folder::load(const FuzzTarget& target) const {
  const std::string& id = target.facts().id;
  Record record;
  try {
    record = read_json_file(path_ + "/.state/" + id,
                            [&](const Value& value) { return read_record(value, build_); });
  } catch (const InputError&) {
    // The target starts afresh, and its failures are known again by their files.
  }
  std::map<std::string, SavedFind> known = std::exchange(record.finds, {});
  for (const std::string& name : files_in(path_ + "/failures")) {
    if (name.starts_with(id + "-") && name.ends_with(target.facts().file_ending)) {
      record.finds[name] = known[name];
    }
  }
  return record;
}

void Folder::save(const FuzzTarget& target, const Record& record) const {
  Value finds = Value::list();
  for (const auto& entry : record.finds) {
    finds.push(
        write_find(entry.second).set("file", entry.first).set("confirmed", entry.second.confirmed));
  }
  write(".state/" + target.facts().id,
        dump_json(Value::object()
                      .set("build", build_)
                      .set("progress", write_progress({1, {{0, record.tally}}}))
                      .set("turns", record.turns)
                      .set("seconds", record.seconds)
                      .set("charge", record.charge)
                      .set("surveyed", record.surveyed)
                      .set("isolated", record.isolated)
                      .set("finds", finds)));
}

std::string Folder::file_name(const FuzzTarget& target, std::string_view signature) {
  return fmt::format("{}-{}{}", target.facts().id,
                     safe_file_name(signature.substr(signature.find('/') + 1)),
                     target.facts().file_ending);
}

std::string Folder::failure_path(const std::string& file_name) const {
  return path_ + "/failures/" + file_name;
}

void Folder::save_find(const std::string& file_name, const Find& find) const {
  write("failures/" + file_name, find.reproducer);
  write("reports/" + stem_of(file_name) + ".txt", find.report);
}

std::string Folder::retire(const std::string& file_name) const {
  std::string path = path_ + "/fixed/" + file_name;
  move(failure_path(file_name), path);
  unlink((path_ + "/reports/" + stem_of(file_name) + ".txt").c_str());
  return path;
}

std::string Folder::corpus(const FuzzTarget& target) const {
  std::string path = path_ + "/corpus/" + target.facts().id;
  make_folder(path);
  return path;
}

std::string Folder::begin_turn() {
  std::string turn = fmt::format("{}/.work/{}-{}", path_, getpid(), turns_++);
  make_folder(turn + "/new");
  make_folder(turn + "/features");
  return turn;
}

bool Folder::harvest(const std::string& turn, const FuzzTarget& target,
                     const std::set<std::string>& loaded) const {
  // libFuzzer writes a file in `features` for each input that it keeps, under the input's name.
  const std::set<std::string> kept = files_in(turn + "/features");
  const fs::path home = corpus(target);
  bool grew = false;
  for (const std::string& name : files_in(turn + "/new")) {
    if (kept.contains(name)) {
      move(fs::path(turn) / "new" / name, home / name);
      grew = true;
    }
  }
  for (const std::string& name : loaded) {
    if (!kept.contains(name)) {
      unlink((home / name).c_str());
    }
  }
  return grew;
}

void Folder::end_turn(const std::string& turn) { remove_folder(turn); }

void Folder::drop_input(const FuzzTarget& target, ByteView input) const {
  const fs::path home = corpus(target);
  for (const std::string& name : files_in(home)) {
    if (read_file(home / name) == std::string(input.begin(), input.end())) {
      unlink((home / name).c_str());
    }
  }
}

void Folder::write(const std::string& name, std::string_view contents) const {
  const std::string draft = path_ + "/.work/draft";
  write_file_atomically(draft, contents);
  move(draft, path_ + "/" + name);
}

std::set<std::string> files_in(const std::string& folder) {
  std::set<std::string> names;
  std::error_code absent;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, absent)) {
    names.insert(entry.path().filename());
  }
  return names;
}

}  // namespace cutpoint::campaign
