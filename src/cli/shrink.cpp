#include "cutpoint/shrink/shrink.hpp"

#include "cli/replay_saved.hpp"
#include "cli/report.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/search/check.hpp"

namespace cutpoint::cli {
namespace {

class Shrink final : public Command {
 public:
  Usage usage() override {
    Usage usage{"shrink",
                "Minimize a reproducer, in place",
                "cutpoint-out/long-case.json",
                {{"FILE", "The reproducer", &path_, true},
                 {"--out", "Leave the file alone, and write the result into this folder", &out_}}};
    report_.add_options(usage.options);
    return usage;
  }

  ExitCode run() override {
    Value file;
    Result result = read_json_file(path_, [&](const Value& value) {
      file = value;
      return replay_saved(read_reproducer(value, stem_of(path_)));
    });
    const std::string& recorded = result.expect.signature;
    if (!result.failure) {
      throw InputError(path_ + ": the case does not fail, so there is nothing to shrink");
    }
    if (const std::string now = signature_of(result.rig.property, result.failure->violation);
        !recorded.empty() &&
        !has_signature(result.rig.property, result.failure->violation, recorded)) {
      throw InputError(path_ + ": the case now fails with " + now + ", not with " + recorded +
                       "; remove its `failure` to shrink that one");
    }
    FailureOrigin& origin = result.failures.at(0).origin;
    const Scenario given = result.failure->scenario;
    result.failure = shrink_with(result.rig, *result.failure, {.setup = origin.setup});
    if (result.failure->scenario == given) {
      // It may fail only where each start has a fresh process.
      result.failure =
          shrink_with(result.rig, *result.failure, {.isolated = true, .setup = origin.setup});
    }
    if (!origin.as_found && result.failure->scenario != given) {
      origin.as_found = given;
    }
    const Reproducer smallest = reproducer_of(result);
    if (out_.empty()) {
      write_file_atomically(path_, dump_json(with_case_of(file, smallest)));
      result.reproducer_path = path_;
    } else {
      result.reproducer_path = save_reproducer(smallest, out_);
    }
    report_.tell_everything();
    report_.add(0, std::move(result));
    const ExitCode code = report_.finish();
    return code == ExitCode::unexpected ? ExitCode::expected : code;  // it was given a failure
  }

 private:
  std::string path_;
  std::string out_;
  Report report_;
};

[[maybe_unused]] const bool kShrinkRegistered = register_command<Shrink>();

}  // namespace
}  // namespace cutpoint::cli
