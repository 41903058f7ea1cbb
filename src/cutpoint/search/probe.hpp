#pragma once

#include "cutpoint/judge/spec.hpp"

namespace cutpoint {

/// What a few trial cases show about a subject before its search.
struct Probe {
  /// It behaves differently when its executions share a process, as with state in globals.
  bool needs_isolation = false;
  /// A case that it ran in two ways, in fresh processes.
  std::optional<Scenario> nondeterministic{};
};

Probe probe(const Spec& spec);

/// Throws InputError if the spec cannot give each execution a fresh process.
void check_can_be_isolated(const Spec& spec);

}  // namespace cutpoint
