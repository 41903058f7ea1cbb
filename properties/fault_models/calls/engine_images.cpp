#include "fault_models/calls/engine_images.hpp"

#include <fmt/core.h>

#include <fstream>

#include "cutpoint/base/hash.hpp"
#include "cutpoint/cutpoint.hpp"
#include "fault_models/calls/reads.hpp"
#include "support/harness.hpp"
#include "support/program.hpp"

namespace cutpoint::calls {
namespace {

void make_call(Disk disk, const StorageCall& call) {
  const auto file = [&] {
    const std::optional<File> found = call.path == "." ? Disk::root() : disk.open(call.path);
    return found ? *found : throw DiskError("no such file");
  };
  for (const std::string& path : {call.path, call.other}) {
    if (const std::size_t slash = path.rfind('/');
        slash != std::string::npos && !disk.open(path.substr(0, slash))) {
      throw DiskError("no such directory");
    }
  }
  switch (call.verb) {
    case Verb::create:
      return void(disk.create(call.path));
    case Verb::mkdir:
      return void(disk.make_directory(call.path));
    case Verb::link:
      return disk.link(file(), call.other);
    case Verb::rename:
      return disk.rename(call.path, call.other);
    case Verb::exchange:
      return disk.exchange(call.path, call.other);
    case Verb::remove:
      return disk.remove(call.path);
    case Verb::write:
      return disk.write(file(), call.offset,
                        Bytes(call.size, static_cast<std::uint8_t>(call.letter)));
    case Verb::truncate:
      return disk.truncate(file(), call.size);
    case Verb::chmod:
      return disk.set_mode(file(), 0755);
    case Verb::fsync:
      return disk.sync(file());
    case Verb::fdatasync:
      return disk.sync_data(file());
    case Verb::sync:
      return disk.sync_all();
    case Verb::writeback:  // it promises nothing, so a Disk has no such call
    case Verb::program:
    case Verb::erase:
      break;
  }
}

void make_call(Flash flash, const StorageCall& call) {
  const auto offset = static_cast<std::uint32_t>(call.offset);
  if (call.verb == Verb::program) {
    flash.program(0, offset, std::string(call.size, call.letter).data(), call.size);
  } else if (call.verb == Verb::erase) {
    flash.erase(offset);
  } else {
    flash.sync();
  }
}

template <class View>
void make_each(View view, const std::vector<StorageCall>& calls) {
  for (const StorageCall& call : calls) {
    try {
      make_call(view, call);
    } catch (const DiskError&) {
      continue;
    }
  }
}

std::span<std::uint8_t> as_buffer(std::string& text) {
  return {reinterpret_cast<std::uint8_t*>(text.data()), text.size()};
}

void collect(Disk disk, File directory, const std::string& prefix, Image& image) {
  for (const std::string& name : disk.list(directory)) {
    const std::string path = prefix + name;
    const File file = disk.open(path).value();
    if (disk.type(file) == FileType::directory) {
      image[path] = kDirectory;
      collect(disk, file, path + "/", image);
    } else {
      std::string bytes(disk.size(file), 0);
      disk.read(file, 0, as_buffer(bytes));
      image[path] = describe_file(bytes, (disk.mode(file) & 0100U) != 0);
    }
  }
}

/// It allows any contents, so that the search goes through every image.
struct AnythingModel {
  struct Op {
    std::size_t index;
  };
  using State = std::size_t;

  static std::vector<Operation<Op>> operations() {
    return {{{"run", {Parameter::number("calls", 0, 9)}},
             [](const Arguments& given) { return Op{static_cast<std::size_t>(given[0])}; }}};
  }
  static void apply(State& count, const Op& /*op*/) { ++count; }
  static bool agrees(State /*model*/, State /*contents*/) { return true; }
};

class CallMaker {
 public:
  using Model = AnythingModel;

  struct Options {
    std::vector<StorageCall> format;
    std::vector<std::vector<StorageCall>> operations;
    std::string log;
    std::string reads;
    std::vector<StorageCall> repairs;
    std::string later_reads;
    bool gives_up;
  };

  static Options configure(Settings& settings) {
    Options options{parse_calls(settings.text("format", "")),
                    {},
                    settings.text("log", ""),
                    settings.text("reads", ""),
                    parse_calls(settings.text("repairs", "")),
                    settings.text("later_reads", ""),
                    settings.flag("gives_up", false)};
    for (const std::string& text : settings.texts("operations")) {
      options.operations.push_back(parse_calls(text));
    }
    return options;
  }

  static Traits traits() {
    return {.storage = {.type = StorageType::disk}, .also_on = {StorageType::flash}};
  }

  CallMaker(Device& device, const Options& options) : device_(&device), options_(&options) {}

  void format() { make(options_->format); }
  static Model::State contents() { return 0; }

  void apply(const Model::Op& op) {
    if (!options_->later_reads.empty()) {
      seen_.merge(make_reads(*device_, options_->later_reads));
      seen_["operation"] = std::to_string(op.index);
      note_seen();
    }
    make(options_->operations.at(op.index));
  }

  void recover() {
    if (!options_->reads.empty()) {
      seen_ = make_reads(*device_, options_->reads);
    } else if (on_flash()) {
      std::string bytes(device_->geometry().size, 0);
      device_->read(0, as_buffer(bytes));
      seen_["flash"] = describe_bytes(bytes);
    } else {
      collect(*device_, Disk::root(), "", seen_);
    }
    note_seen();
    if (const std::uint64_t hash = hash_text(image_text(seen_));
        options_->gives_up && hash % 2 == 0) {
      throw Unrecoverable(in_letters(hash));
    }
    make(options_->repairs);
  }

 private:
  /// Messages that differ only in their numbers are one cause.
  static std::string in_letters(std::uint64_t number) {
    std::string letters;
    for (; number > 0; number /= 16) {
      letters += static_cast<char>('g' + number % 16);
    }
    return letters;
  }

  // The search runs in other processes, so the images come back in a file.
  void note_seen() const {
    std::ofstream(options_->log, std::ios::app) << image_text(seen_) + "\n";
  }

  bool on_flash() const { return device_->geometry().type == StorageType::flash; }

  void make(const std::vector<StorageCall>& calls) {
    if (on_flash()) {
      make_each(Flash(*device_), calls);
    } else {
      make_each(Disk(*device_), calls);
    }
  }

  Device* device_;
  const Options* options_;
  Image seen_;
};

CUTPOINT_SUBJECT("calls", CallMaker);

Value spec_json(const CallSpec& spec, const std::string& log) {
  Value operations = Value::list();
  Value setup = Value::list();
  Value script = Value::list();
  const auto add = [&](Value& steps, const std::string& calls) {
    steps.push(Value::object().set("op", "run").set("calls", operations.items().size()));
    operations.push(calls);
  };
  if (!spec.before.empty() || !spec.setup.empty()) {
    add(setup, (spec.before.empty() ? "" : spec.before + "; sync; ") + spec.setup);
  }
  for (const std::string& calls : spec.operations) {
    add(script, calls);
  }
  const Value subject = Value::object()
                            .set("type", "calls")
                            .set("format", spec.format)
                            .set("operations", operations)
                            .set("log", log)
                            .set("reads", spec.reads)
                            .set("repairs", spec.repairs)
                            .set("later_reads", spec.later_reads)
                            .set("gives_up", spec.gives_up);
  return Value::object()
      .set("subject", subject)
      .set("storage", parse_json(spec.storage))
      .set("property", "crash-recovery")
      .set("faults", parse_json(spec.faults))
      .set("search", Value::object().set("plain", spec.plain))
      .set("setup", setup)
      .set("script", script);
}

}  // namespace

void make_calls(Disk disk, const std::vector<StorageCall>& calls) { make_each(disk, calls); }

std::string disk_storage(const std::string& profile, std::uint64_t sector_size,
                         std::uint64_t size) {
  return fmt::format(R"({{"type": "disk", "profile": "{}", "sector_size": {}, "size": {}}})",
                     profile, sector_size, size);
}

std::string flash_storage(bool in_order, bool synchronous) {
  return fmt::format(R"({{"type": "flash", "blocks": 2, "block_size": 4, "program_size": 2,
                          "in_order": {}, "synchronous": {}}})",
                     in_order, synchronous);
}

std::string describe_spec(const CallSpec& spec) { return dump_json(spec_json(spec, "")); }

Findings engine_findings(const CallSpec& spec) {
  const test::Scratch scratch;
  scratch.write("images", "");
  const Result result = test::check_json(dump_json(spec_json(spec, scratch.path("images"))),
                                         {.shrink = false, .policy = {.keeps_going = true}});
  Findings findings{.states = result.tally.states, .exhaustive = result.tally.sampled_cuts == 0};
  for (const FoundFailure& found : failures_of(result)) {
    findings.causes.insert(found.origin.cause.name + ": " + found.failure.violation.detail);
  }
  std::set<std::string> lines;
  std::ifstream log(scratch.path("images"));
  for (std::string line; std::getline(log, line);) {
    lines.insert(line);
  }
  for (const std::string& line : lines) {
    findings.images.insert(parse_image(line));
  }
  return findings;
}

Images engine_images(const CallSpec& spec) {
  Findings findings = engine_findings(spec);
  if (!findings.exhaustive || !findings.causes.empty()) {
    throw std::runtime_error((findings.exhaustive ? *findings.causes.begin() : "it is a sample") +
                             ": " + describe_spec(spec));
  }
  return std::move(findings.images);
}

Images engine_images_after(const std::string& before, const std::string& calls,
                           const std::string& profile, std::uint32_t sector_size) {
  return engine_images({.before = before,
                        .operations = {""},
                        .storage = disk_storage(profile, sector_size),
                        .faults = R"({"reorder": true, "tear": true, "max_pending": 24})",
                        .setup = calls});
}

}  // namespace cutpoint::calls
