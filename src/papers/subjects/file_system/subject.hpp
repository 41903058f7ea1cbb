#pragma once

#include "cutpoint/api/subject_factory.hpp"
#include "papers/subjects/file_system/file_system.hpp"
#include "papers/subjects/file_system/model.hpp"

namespace cutpoint::file_system {

/// The `file-system` subject.
class Subject {
 public:
  using Model = file_system::Model;

  struct Options {
    Config config;
    bool keeps_files = true;
  };

  static Options configure(Settings& settings);
  static Traits traits(const Options& options);
  static Model model(const Options& options);

  Subject(Device& device, const Options& options) : system_(device, options.config) {}

  void format() { system_.format(); }
  Reply apply(const Model::Op& op);
  void recover() { system_.restart(); }
  Model::State contents();
  Finding check();
  bool may_refuse(const Model::State& before, const Model::Op& op);

  FileSystem& system() { return system_; }

 private:
  FileSystem system_;
};

}  // namespace cutpoint::file_system
