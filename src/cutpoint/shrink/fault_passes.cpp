#include <algorithm>

#include "cutpoint/shrink/passes.hpp"

namespace cutpoint {

namespace {

template <class T>
void erase_at(std::vector<T>& items, std::size_t first, std::size_t count = 1) {
  const auto begin = items.begin() + static_cast<std::ptrdiff_t>(first);
  items.erase(begin, begin + static_cast<std::ptrdiff_t>(count));
}

template <class Edit>
void attempt_edit(Shrinker& shrinker, Edit edit) {
  Scenario candidate = shrinker.best();
  edit(candidate);
  shrinker.attempt(candidate);
}

void remove_faults(Shrinker& shrinker) {
  for (std::size_t i = shrinker.best().crashes.size(); i-- > 0;) {
    attempt_edit(shrinker, [&](Scenario& s) { erase_at(s.crashes, i); });
  }
  for (std::size_t i = shrinker.best().failed_calls.size(); i-- > 0;) {
    attempt_edit(shrinker, [&](Scenario& s) { erase_at(s.failed_calls, i); });
  }
  for (std::size_t i = shrinker.best().damage.size(); i-- > 0;) {
    attempt_edit(shrinker, [&](Scenario& s) { erase_at(s.damage, i); });
  }
  for (std::size_t i = shrinker.best().corruptions.size(); i-- > 0;) {
    attempt_edit(shrinker, [&](Scenario& s) { erase_at(s.corruptions, i); });
  }
  for (std::size_t i = 0; i < shrinker.best().crashes.size(); ++i) {
    const auto losses = [&] { return shrinker.best().crashes[i].losses.size(); };
    for (std::size_t count = losses(); count > 0; count /= 2) {
      for (std::size_t end = losses(); end >= count && shrinker.has_budget(); end -= count) {
        attempt_edit(shrinker,
                     [&](Scenario& s) { erase_at(s.crashes[i].losses, end - count, count); });
      }
    }
  }
}

void make_faults_plain(Shrinker& shrinker) {
  attempt_edit(shrinker, [](Scenario& s) { s.restart = false; });
  attempt_edit(shrinker, [](Scenario& s) {
    s.in_format = !s.crashes.empty() && s.crashes[0].moment.in_format;
  });
  for (std::size_t i = 0; i < shrinker.best().crashes.size(); ++i) {
    attempt_edit(shrinker, [&](Scenario& s) { s.crashes[i].garbage = 0; });
    attempt_edit(shrinker, [&](Scenario& s) { s.crashes[i].kill = false; });
  }
  for (std::size_t i = 0; i < shrinker.best().failed_calls.size(); ++i) {
    attempt_edit(shrinker, [&](Scenario& s) { s.failed_calls[i].error = CallError::eio; });
  }
}

void lower_cuts(Shrinker& shrinker) {
  constexpr std::uint32_t kCutsTried = 64;
  for (std::size_t i = 0; i < shrinker.best().crashes.size(); ++i) {
    for (std::uint32_t cut = 0; cut < std::min(kCutsTried, shrinker.best().crashes[i].moment.cut);
         ++cut) {
      attempt_edit(shrinker, [&](Scenario& s) {
        s.crashes[i].moment.cut = cut;
        std::erase_if(s.crashes[i].losses, [&](const Loss& loss) { return loss.write > cut; });
      });
    }
  }
}

/// Moves the changes from number `index`'s offset up to `end` down by `gap` records.
void move_down(Shrinker& shrinker, const RecordShape& file, std::size_t index, std::uint64_t end,
               RecordId gap) {
  const std::uint64_t begin = shrinker.best().damage[index].offset;
  if (begin < file.offset_of(gap)) {
    return;
  }
  attempt_edit(shrinker, [&](Scenario& s) {
    for (FieldDamage& change : s.damage) {
      if (change.offset >= begin && change.offset < end) {
        change.offset -= file.offset_of(gap) - file.base;
      }
    }
  });
}

void move_damage_down(Shrinker& shrinker) {
  const Layout& layout = shrinker.config().target->traits().layout;
  for (std::size_t index = 0; index < shrinker.best().damage.size(); ++index) {
    const auto offset = [&] { return shrinker.best().damage[index].offset; };
    const std::optional<WordPlace> place = locate(layout, offset());
    for (RecordId gap = place ? place->record : 0; gap > 0; gap /= 2) {
      // With all the damage above it, or else alone.
      move_down(shrinker, place->file->shape, index, place->file->shape.end(), gap);
      move_down(shrinker, place->file->shape, index, offset() + 1, gap);
    }
  }
}

}  // namespace

const ShrinkPass kRemoveFaults{"remove-faults", remove_faults};
const ShrinkPass kMakeFaultsPlain{"make-faults-plain", make_faults_plain};
const ShrinkPass kLowerCuts{"lower-cuts", lower_cuts};
const ShrinkPass kMoveDamageDown{"move-damage-down", move_damage_down};

}  // namespace cutpoint
