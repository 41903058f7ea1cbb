#pragma once

#include "cutpoint/api/subject_factory.hpp"
#include "papers/subjects/direct_file/direct_file.hpp"
#include "papers/subjects/direct_file/model.hpp"

namespace cutpoint::direct_file {

/// The `direct-file` subject.
class DirectFileSubject {
 public:
  using Model = DirectFileModel;
  using Options = DirectFileConfig;

  static Options configure(Settings& settings);
  static Traits traits(const Options& options);

  DirectFileSubject(Device& device, const Options& options)
      : device_(&device), config_(options), file_(device, options) {}

  void format() { file_.format(); }
  std::optional<Mountain> apply(const DirectFileModel::Op& op);
  void recover() { file_.recover(); }
  DirectFileModel::State contents();
  Finding check();
  std::vector<DamageSite> damage_sites();
  bool may_refuse(const DirectFileModel::State& before, const DirectFileModel::Op& op);

  DirectFile& file() { return file_; }

 private:
  Device* device_;
  DirectFileConfig config_;
  DirectFile file_;
};

}  // namespace cutpoint::direct_file
