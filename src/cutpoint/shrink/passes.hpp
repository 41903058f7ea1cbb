#pragma once

#include "cutpoint/shrink/shrinker.hpp"

namespace cutpoint {

extern const ShrinkPass kRemoveOperations;
/// Crashes, failed calls, damage, and the losses of each crash.
extern const ShrinkPass kRemoveFaults;
/// Leaves a kill, garbage, the restart, an unsynced `format` or a rarer error only where it
/// matters.
extern const ShrinkPass kMakeFaultsPlain;
/// Renames a key everywhere at once, which keeps the operations on it together.
extern const ShrinkPass kLowerKeys;
extern const ShrinkPass kLowerArguments;
extern const ShrinkPass kLowerCuts;
/// Closes the gaps between damaged records, so that fewer nodes are needed to reach them.
extern const ShrinkPass kMoveDamageDown;
/// Drops an operation and changes arguments to make up for it: fewer writes fill a block if they
/// are larger, and one point fewer renumbers the rest.
extern const ShrinkPass kTradeForLength;
/// Searches the shorter scripts outright: a minimum may share nothing with what was found.
extern const ShrinkPass kSearchShorterScripts;

}  // namespace cutpoint
