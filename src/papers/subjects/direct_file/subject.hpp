#pragma once

#include "cutpoint/api/subject_factory.hpp"
#include "papers/subjects/direct_file/direct_file.hpp"
#include "papers/subjects/direct_file/model.hpp"

namespace cutpoint::direct_file {

/// The `direct-file` subject.
class Subject {
 public:
  using Model = direct_file::Model;
  using Options = Config;

  static Options configure(Settings& settings);
  static Traits traits(const Options& options);

  Subject(Device& device, const Options& options)
      : device_(&device), config_(options), file_(device, options) {}

  void format() { file_.format(); }
  std::optional<Mountain> apply(const Model::Op& op);
  void recover() { file_.recover(); }
  Model::State contents();
  Finding check();
  std::vector<DamageSite> damage_sites();
  bool may_refuse(const Model::State& before, const Model::Op& op);

  DirectFile& file() { return file_; }

 private:
  Device* device_;
  Config config_;
  DirectFile file_;
};

}  // namespace cutpoint::direct_file
