#pragma once

/// All that a subject needs. docs/adapters.md is its manual.

#include "cutpoint/api/models/file_system.hpp"
#include "cutpoint/api/models/key_set.hpp"
#include "cutpoint/api/models/log.hpp"
#include "cutpoint/api/models/map.hpp"
#include "cutpoint/api/models/mixed_map.hpp"
#include "cutpoint/api/models/ring_log.hpp"
#include "cutpoint/api/subject.hpp"
#include "cutpoint/base/hash.hpp"
#include "cutpoint/storage/disk.hpp"
#include "cutpoint/storage/flash.hpp"
#include "cutpoint/storage/record_file.hpp"
