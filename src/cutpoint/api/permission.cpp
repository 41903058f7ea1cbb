#include "cutpoint/api/permission.hpp"

namespace cutpoint {
namespace {

bool may_run_commands = false;

}  // namespace

void allow_commands() { may_run_commands = true; }
bool commands_allowed() { return may_run_commands; }

}  // namespace cutpoint
