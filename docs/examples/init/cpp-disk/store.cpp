// Entries are appended to the file "log". To drop the dead ones, the live ones are written to a new
// file, which then takes that name.

#include "store.hpp"

#include <utility>

namespace sample {

void FileStore::open() {
  const Bytes log = directory_->read("log");
  // After a kill, what has just been read may not be durable yet.
  if (!log.empty()) {
    directory_->sync("log");
  }
  directory_->sync_names();
  replay(log, entries_);
}

void FileStore::put(std::uint32_t key, const Bytes& value) {
  Entries changed = entries_;
  changed[key] = value;
  commit(std::move(changed), key);
}

void FileStore::remove(std::uint32_t key) {
  Entries changed = entries_;
  changed.erase(key);
  commit(std::move(changed), key);
}

void FileStore::commit(Entries changed, std::uint32_t key) {
  constexpr int kAppendsPerFile = 16;
  const int left = std::exchange(appends_left_, 0);  // in case a call throws
  if (left > 0) {
    directory_->append("log", encode(changed, key));
    directory_->sync("log");
  } else {
    // The data must be durable before the name is, and the name before any later entry is.
    directory_->create("log.new");
    directory_->append("log.new", encode(changed));
    directory_->sync("log.new");
    directory_->rename("log.new", "log");
    directory_->sync_names();
  }
  appends_left_ = left > 0 ? left - 1 : kAppendsPerFile;
  entries_ = std::move(changed);
}

}  // namespace sample
