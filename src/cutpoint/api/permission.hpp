#pragma once

/// Whether specs and reproducers may run the commands that they hold. A file may come from a
/// stranger, so only a flag of the process, never a key of a file, gives that permission.
namespace cutpoint {

void allow_commands();
bool commands_allowed();

}  // namespace cutpoint
