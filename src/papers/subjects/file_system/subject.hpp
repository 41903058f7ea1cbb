#pragma once

#include "cutpoint/api/subject_factory.hpp"
#include "papers/subjects/file_system/file_system.hpp"
#include "papers/subjects/file_system/model.hpp"

namespace cutpoint::file_system {

/// The `file-system` subject.
class FileSystemSubject {
 public:
  using Model = DirectoryModel;

  struct Options {
    FileSystemConfig config;
    bool keeps_files = true;
  };

  static Options configure(Settings& settings);
  static Traits traits(const Options& options);
  static DirectoryModel model(const Options& options);

  FileSystemSubject(Device& device, const Options& options) : system_(device, options.config) {}

  void format() { system_.format(); }
  Reply apply(const DirectoryModel::Op& op);
  void recover() { system_.restart(); }
  DirectoryModel::State contents();
  Finding check();
  bool may_refuse(const DirectoryModel::State& before, const DirectoryModel::Op& op);

  FileSystem& system() { return system_; }

 private:
  FileSystem system_;
};

}  // namespace cutpoint::file_system
