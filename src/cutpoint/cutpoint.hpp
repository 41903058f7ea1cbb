#pragma once

/// All that a subject needs. docs/your-store.md is its manual.

#include "cutpoint/core/hash.hpp"
#include "cutpoint/core/models/key_set.hpp"
#include "cutpoint/core/models/log.hpp"
#include "cutpoint/core/models/map.hpp"
#include "cutpoint/core/subject.hpp"
#include "cutpoint/storage/disk.hpp"
#include "cutpoint/storage/flash.hpp"
#include "cutpoint/storage/record_file.hpp"
