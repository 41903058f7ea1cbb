#pragma once

/// All of the recovery points library. Users include it as <cutpoint/recovery.hpp>.

#include "papers/recovery/bit_vector.hpp"
#include "papers/recovery/record_store.hpp"
#include "papers/recovery/recoverable_copy.hpp"
#include "papers/recovery/recoverable_file.hpp"
#include "papers/recovery/recoverable_object.hpp"
#include "papers/recovery/recovery_block.hpp"
#include "papers/recovery/recovery_error.hpp"
#include "papers/recovery/recovery_points.hpp"
