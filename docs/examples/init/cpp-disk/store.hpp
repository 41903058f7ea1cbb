// A sample store, to replace with your own: a key-value log in a file. It knows nothing of
// Cutpoint.
#pragma once

#include <string>

#include "entries.hpp"

namespace sample {

/// The store's directory.
class Directory {
 public:
  virtual ~Directory() = default;

  /// Empty if the file is not there.
  virtual Bytes read(const std::string& name) = 0;
  virtual void create(const std::string& name) = 0;
  virtual void append(const std::string& name, const Bytes& data) = 0;
  virtual void sync(const std::string& name) = 0;
  virtual void rename(const std::string& from, const std::string& to) = 0;
  virtual void sync_names() = 0;
};

class FileStore {
 public:
  explicit FileStore(Directory& directory) : directory_(&directory) {}

  void open();
  void put(std::uint32_t key, const Bytes& value);
  void remove(std::uint32_t key);
  const Entries& entries() const { return entries_; }

 private:
  void commit(Entries changed, std::uint32_t key);

  Directory* directory_;
  Entries entries_;
  /// Before the file is replaced. One that was found may end in part of an entry, and gets none.
  int appends_left_ = 0;
};

}  // namespace sample
