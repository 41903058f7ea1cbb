#pragma once

#include "cli/command.hpp"
#include "cutpoint/judge/sightings.hpp"

namespace cutpoint::cli {

/// `--keep-going` and `--known`.
class PolicyFlags {
 public:
  void add_options(std::vector<Option>& options);

  /// Replays the known reproducers, and says which of them have decayed. Throws InputError.
  FailurePolicy read() const;

 private:
  bool keep_going_ = false;
  std::vector<std::string> known_;
};

}  // namespace cutpoint::cli
