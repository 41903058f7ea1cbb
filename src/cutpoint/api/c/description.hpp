#pragma once

#include "cutpoint/api/c/callback.hpp"
#include "cutpoint/api/subject_factory.hpp"

namespace cutpoint::c_api {

/// The registered subject that `settings` names, with its settings read. Throws InputError if its
/// struct makes no sense.
Configured read_c_subject(Settings& settings);
const cutpoint_subject& c_subject_named_in(Settings& settings);
void remember_c_subject(const cutpoint_subject& subject);

Traits traits_of(const cutpoint_subject& subject);
ValueSizes sizes_of(const cutpoint_subject& subject);

}  // namespace cutpoint::c_api
