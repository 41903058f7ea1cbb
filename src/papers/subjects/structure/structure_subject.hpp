#pragma once

#include "cutpoint/api/models/key_set.hpp"
#include "papers/subjects/structure/structure.hpp"

namespace cutpoint::structure {

/// Any structure as a subject, alone in a file at the start of the device. A subject that needs
/// more, and a planted bug, can derive from it.
class StructureSubject {
 public:
  using Model = KeySetModel;

  struct Options {
    std::shared_ptr<const Structure> structure;
    RecordShape file;
    bool check_free_space = false;
  };

  static Options configure(Settings& settings);
  /// For a structure that the caller has made: reads only the settings of the file.
  static Options options_for(std::shared_ptr<const Structure> structure, Settings& settings);
  static Traits traits(const Options& options);

  /// Where the whole structure lies.
  static Place root(Device& device, const Options& options);

  StructureSubject(Device& device, const Options& options);

  void format();
  bool apply(const Model::Op& op);
  bool may_refuse(const Model::State& before, const Model::Op& op) const;
  /// Corrects the structure, and frees the nodes that are not in it.
  void recover();
  Finding check() const;
  void contents(Model::State& out) const;
  std::vector<DamageSite> damage_sites() const;

 protected:
  const Structure* structure_;
  Place place_;
  NodePool pool_;

 private:
  std::vector<bool> records_in_use() const;

  bool check_free_space_;
};

std::unique_ptr<SubjectFactory> make_structure_target(Settings& settings);

}  // namespace cutpoint::structure
