#pragma once

#include "cutpoint/judge/result.hpp"

/// The `--json` output, and the progress that shards and interrupted searches keep.
namespace cutpoint {

Value write_result(const Result& result);

Value write_progress(const Progress& progress);
Progress read_progress(Settings& given);

}  // namespace cutpoint
