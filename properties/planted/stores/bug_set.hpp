#pragma once

#include <algorithm>

#include "cutpoint/base/enum_names.hpp"
#include "cutpoint/cutpoint.hpp"

namespace cutpoint::planted {

/// The bugs that a store's setting `bugs` names. `Bug` is an enum with a `name_of`.
template <class Bug>
class BugSet {
 public:
  explicit BugSet(Settings& settings) {
    for (const std::string& name : settings.texts("bugs", "the bugs to plant")) {
      bugs_.push_back(static_cast<Bug>(settings.position("bugs", name, names_of<Bug>())));
    }
  }

  bool has(Bug bug) const { return std::find(bugs_.begin(), bugs_.end(), bug) != bugs_.end(); }

 private:
  std::vector<Bug> bugs_;
};

}  // namespace cutpoint::planted
