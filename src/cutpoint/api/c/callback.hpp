#pragma once

#include <exception>
#include <variant>

#include "cutpoint/api/escapable.hpp"
#include "cutpoint/api/models/file_system.hpp"
#include "cutpoint/api/models/key_set.hpp"
#include "cutpoint/api/models/log.hpp"
#include "cutpoint/api/models/map.hpp"
#include "cutpoint/cutpoint.h"
#include "cutpoint/process/c_heap.hpp"
#include "cutpoint/storage/disk.hpp"

namespace cutpoint::c_api {

/// A C subject, with the settings that a spec chose.
struct Configured {
  const cutpoint_subject* subject = nullptr;
  std::map<std::string, std::int64_t, std::less<>> settings{};
};

/// Where `cutpoint_found_*` put what they are given.
using FoundContents = std::variant<std::monostate, MapModel::State*, LogModel::State*,
                                   KeySetModel::State*, FileListing*>;

/// The callback that is running. The C functions take no handle, since many libraries have nowhere
/// to keep one.
struct RunningCallback {
  const Configured* configured = nullptr;
  Device* device = nullptr;
  FoundContents findings{};
  /// The first exception that could not pass through the C code.
  std::exception_ptr error{};
};

RunningCallback& running_callback();

[[noreturn]] void abort_outside_callback();

/// Runs a callback of the subject, and then throws whatever its calls of Cutpoint could not.
template <class Callback>
int call_subject(const Configured& configured, Device& device, FoundContents findings,
                 const Callback& callback) {
  RunningCallback& running = running_callback();
  running = {&configured, &device, findings};
  in_c_subject() = true;
  int status = 0;
  const bool ended =
      detail::runs_to_its_end([&] { status = callback(configured.subject->context); });
  in_c_subject() = false;
  running.device = nullptr;
  if (!ended) {
    detail::throw_after_escape();
  }
  if (running.error) {
    std::rethrow_exception(std::exchange(running.error, nullptr));
  }
  return status;
}

/// The body of a function that C calls: `action` takes the RunningCallback and gives a number.
template <class Action>
auto answer(const Action& action) noexcept {
  RunningCallback& running = running_callback();
  if (running.device == nullptr) {
    abort_outside_callback();
  }
  const bool was_in_subject = std::exchange(in_c_subject(), false);
  decltype(action(running)) result{};
  const auto fail = [&](int code) { result = static_cast<decltype(result)>(code); };
  bool misused = false;
  try {
    result = action(running);
  } catch (const IoError&) {
    fail(CUTPOINT_IO_ERROR);
  } catch (const DiskFull&) {
    fail(CUTPOINT_FULL);
  } catch (const DiskError&) {
    fail(CUTPOINT_INVALID);
  } catch (const DeviceFault&) {
    misused = true;  // the device remembers it
  } catch (...) {
    running.error = running.error ? running.error : std::current_exception();
    fail(CUTPOINT_INVALID);
  }
  if (misused) {
    EscapePoint::leave();
    fail(CUTPOINT_INVALID);
  }
  in_c_subject() = was_in_subject;
  return result;
}

}  // namespace cutpoint::c_api
