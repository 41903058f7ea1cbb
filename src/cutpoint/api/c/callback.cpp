// What a C subject's callbacks may call, besides its device.

#include "cutpoint/api/c/callback.hpp"

#include <fmt/format.h>

#include <cstdio>
#include <cstdlib>

#include "cutpoint/api/clock.hpp"
#include "cutpoint/api/reach.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint::c_api {
namespace {

/// `add` takes the contents so far, and gives false if it has had `item` before.
template <class State, class Item, class Add>
void report_found(const char* function, Item item, const Add& add) {
  answer([&](RunningCallback& running) {
    State* const* state = std::get_if<State*>(&running.findings);
    if (state == nullptr) {
      throw std::logic_error(fmt::format("{} is for `contents` of another model", function));
    }
    if (!add(**state)) {
      throw std::logic_error(
          fmt::format("{} was given \"{}\" twice", function, printable(fmt::to_string(item))));
    }
    return 0;
  });
}

Bytes copy_found(const void* data, std::size_t size) {
  constexpr std::size_t kLargestCopied = std::size_t{1} << 30U;
  if (size > kLargestCopied) {
    throw std::logic_error(fmt::format("a size of {} was found, which may be an error code",
                                       static_cast<std::int64_t>(size)));
  }
  const auto* first = static_cast<const std::uint8_t*>(data);
  return {first, first + size};
}

std::string relative_path(std::string_view path) {
  while (path.starts_with('/') || path.starts_with("./")) {
    path.remove_prefix(1);
  }
  return std::string(path);
}

}  // namespace

RunningCallback& running_callback() {
  static RunningCallback running;
  return running;
}

void abort_outside_callback() {
  std::fputs("cutpoint.h: this function is only for a subject's callbacks\n", stderr);
  std::abort();
}

extern "C" {

void cutpoint_found_value(uint32_t key, const void* data, size_t size) {
  report_found<MapModel::State>(__func__, key, [&](MapModel::State& map) {
    return map.emplace(key, copy_found(data, size)).second;
  });
}

void cutpoint_found_record(const void* data, size_t size) {
  report_found<LogModel::State>(__func__, "a record", [&](LogModel::State& log) {
    log.push_back(copy_found(data, size));
    return true;
  });
}

void cutpoint_found_key(uint32_t key) {
  report_found<KeySetModel::State>(__func__, key, [&](KeySetModel::State& keys) {
    return KeySetModel::apply(keys, {KeySetModel::Kind::insert, key});
  });
}

void cutpoint_found_file(const char* path, const void* data, size_t size) {
  report_found<FileListing>(__func__, path, [&](FileListing& tree) {
    return tree.files.emplace(relative_path(path), copy_found(data, size)).second;
  });
}

void cutpoint_found_directory(const char* path) {
  report_found<FileListing>(__func__, path, [&](FileListing& tree) {
    return tree.directories.insert(relative_path(path)).second;
  });
}

int64_t cutpoint_setting_value(const char* name) {
  return answer([&](RunningCallback& running) {
    const auto setting = running.configured->settings.find(name);
    if (setting == running.configured->settings.end()) {
      throw std::logic_error(fmt::format("the subject has no setting \"{}\"", printable(name)));
    }
    return setting->second;
  });
}

uint64_t cutpoint_now(void) { return static_cast<std::uint64_t>(now().count()); }

void cutpoint_reach(const char* label) {
  answer([&](RunningCallback&) {
    reach(label);
    return 0;
  });
}

}  // extern "C"

}  // namespace cutpoint::c_api
