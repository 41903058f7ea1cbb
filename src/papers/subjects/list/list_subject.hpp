#pragma once

#include "cutpoint/api/models/key_set.hpp"
#include "papers/subjects/list/node_pool.hpp"
#include "papers/subjects/list/uniform_list.hpp"

namespace cutpoint::list {

/// The `list` subject: one uniform list with its free space.
class ListSubject {
 public:
  using Model = KeySetModel;

  static constexpr std::uint32_t kDefaultCapacity = 1U << 17U;

  struct Options {
    ListDesign design;
    std::uint32_t capacity = kDefaultCapacity;
    bool check_free_space = false;
  };

  static Options configure(Settings& settings);
  static Traits traits(const Options& options);

  ListSubject(Device& device, const Options& options);

  void format() { list_.format(); }
  bool apply(const Model::Op& op);
  void recover() { pool_.sweep(list_.correct()); }
  void contents(Model::State& keys) const { list_.append_keys(keys); }
  Finding check() const;
  std::vector<DamageSite> damage_sites() const;
  bool may_refuse(const Model::State& before, const Model::Op& op) const;

  const UniformList& list() const { return list_; }
  ListNodePool& pool() { return pool_; }

 private:
  UniformList list_;
  ListNodePool pool_;
  bool check_free_space_;
};

}  // namespace cutpoint::list
