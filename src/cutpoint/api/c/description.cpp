#include "cutpoint/api/c/description.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cutpoint/base/input_error.hpp"
#include "cutpoint/process/static_data.hpp"

namespace cutpoint::c_api {

namespace {

std::vector<const cutpoint_subject*>& c_subjects() {
  static std::vector<const cutpoint_subject*> all;
  return all;
}

void check_description(const cutpoint_subject& subject) {
  const auto require = [&](bool holds, std::string_view what) {
    if (!holds) {
      throw InputError(fmt::format("the cutpoint_subject \"{}\" {}", subject.name, what));
    }
  };
  const auto only_for = [&](bool given, cutpoint_model model, std::string_view member) {
    require(!given || subject.model == model,
            fmt::format("sets `{}`, which its model does not have", member));
  };
  require(subject.model >= CUTPOINT_MAP && subject.model <= CUTPOINT_FILE_SYSTEM,
          "needs a `model`");
  require(subject.mount != nullptr && subject.apply != nullptr && subject.contents != nullptr,
          "needs `mount`, `apply` and `contents`");
  require((subject.flash.blocks > 0) != (subject.disk.size > 0),
          "needs one device: give `flash.blocks` or `disk.size`");
  constexpr auto kLargestWrite =
      static_cast<std::int64_t>(CUTPOINT_MAX_SIZE / FileSystemModel::kMostWritesInFile);
  const std::int64_t largest =
      subject.model == CUTPOINT_FILE_SYSTEM ? kLargestWrite : std::int64_t{CUTPOINT_MAX_SIZE};
  require(subject.max_size <= largest, fmt::format("has a `max_size` above {}", largest));
  require(subject.min_size <= (subject.max_size > 0 ? subject.max_size : ValueSizes().max),
          "has a `min_size` above its `max_size`");
  require(subject.may_refuse_above >= 0 && subject.may_refuse_above <= 1,
          "needs a `may_refuse_above` from 0 to 1");
  require(!subject.never_fill || subject.may_refuse_above > 0,
          "sets `never_fill`, which needs `may_refuse_above`");
  require(subject.cut_file <= CUTPOINT_CUT_ANYTHING, "has an unknown `cut_file`");
  require(!subject.durable_on_sync ||
              (subject.model != CUTPOINT_KEY_SET && subject.model != CUTPOINT_FILE_SYSTEM),
          "sets `durable_on_sync`, which its model does not have");
  only_for(subject.keeps > 0, CUTPOINT_RING_LOG, "keeps");
  only_for(subject.unordered, CUTPOINT_MIXED_MAP, "unordered");
  only_for(subject.cut_file != CUTPOINT_CUT_ATOMIC, CUTPOINT_FILE_SYSTEM, "cut_file");
  only_for(subject.flat, CUTPOINT_FILE_SYSTEM, "flat");
  only_for(subject.rename_needs_free_name, CUTPOINT_FILE_SYSTEM, "rename_needs_free_name");
  for (const cutpoint_setting* setting = subject.settings;
       setting != nullptr && setting->name != nullptr; ++setting) {
    require(setting->min <= setting->value && setting->value <= setting->max,
            fmt::format("needs the default of `{}` between its min and max", setting->name));
  }
}

}  // namespace

void remember_c_subject(const cutpoint_subject& subject) { c_subjects().push_back(&subject); }

const cutpoint_subject& c_subject_named_in(Settings& settings) {
  std::vector<std::string_view> names;
  for (const cutpoint_subject* subject : c_subjects()) {
    names.emplace_back(subject->name);
  }
  const cutpoint_subject& subject =
      *c_subjects()[settings.position("type", settings.require("type").text(), names)];
  check_description(subject);
  return subject;
}

Configured read_c_subject(Settings& settings) {
  Configured configured{&c_subject_named_in(settings)};
  for (const cutpoint_setting* setting = configured.subject->settings;
       setting != nullptr && setting->name != nullptr; ++setting) {
    configured.settings[setting->name] =
        settings.integer(setting->name, setting->value, {setting->min, setting->max},
                         setting->help != nullptr ? setting->help : "");
  }
  return configured;
}

Traits traits_of(const cutpoint_subject& subject) {
  Traits traits{.summary = subject.summary != nullptr ? subject.summary : "",
                .durability = subject.durable_on_sync ? Durability::on_sync : Durability::on_return,
                // A C subject keeps all of its state in static data.
                .global_state = subject.global_state || !StaticData::is_restored_in_this_program()};
  Geometry& storage = traits.storage;
  const auto take = [](std::uint32_t given, std::uint32_t& size) {
    size = given > 0 ? given : size;
  };
  if (subject.flash.blocks > 0) {
    storage.type = StorageType::flash;
    take(subject.flash.block_size, storage.block_size);
    take(subject.flash.program_size, storage.program_size);
    storage.size = std::uint64_t{subject.flash.blocks} * storage.block_size;
    storage.strict = subject.flash.strict;
    storage.in_order = subject.flash.in_order;
    storage.synchronous = subject.flash.synchronous;
  } else {
    storage.type = StorageType::disk;
    storage.size = subject.disk.size;
    take(subject.disk.sector_size, storage.sector_size);
  }
  return traits;
}

ValueSizes sizes_of(const cutpoint_subject& subject) {
  ValueSizes sizes{.min = subject.min_size};
  sizes.max = subject.max_size > 0 ? subject.max_size : sizes.max;
  for (std::int64_t& size : sizes.tried) {
    size = std::clamp(size, sizes.min, sizes.max);
  }
  sizes.tried.erase(std::unique(sizes.tried.begin(), sizes.tried.end()), sizes.tried.end());
  return sizes;
}

}  // namespace cutpoint::c_api
