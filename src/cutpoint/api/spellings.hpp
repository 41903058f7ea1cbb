#pragma once

#include <map>

#include "cutpoint/api/value.hpp"

namespace cutpoint {

/// While one of these lives, it learns of each enumerated value that any Settings reads in another
/// letter case. Subjects make Settings of their own for their parts, so it cannot be passed down.
class Spellings {
 public:
  Spellings();
  ~Spellings();
  Spellings(const Spellings&) = delete;
  Spellings& operator=(const Spellings&) = delete;

  static void note(const std::string& place, std::string_view proper);

  /// Gives each such value within `value`, which stands at `place` in its file, its proper case.
  void respell(Value& value, const std::string& place) const;

 private:
  Spellings* outer_;
  std::map<std::string, std::string> proper_;
};

}  // namespace cutpoint
