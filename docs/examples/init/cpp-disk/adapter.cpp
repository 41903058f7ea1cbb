// Connects the store to Cutpoint.

#include <cutpoint/cutpoint.hpp>

#include "store.hpp"

class SimulatedDirectory final : public sample::Directory {
 public:
  explicit SimulatedDirectory(cutpoint::Disk disk) : disk_(disk) {}

  sample::Bytes read(const std::string& name) override {
    sample::Bytes data;
    if (const std::optional<cutpoint::File> file = disk_.open(name)) {
      data.resize(disk_.size(*file));
      disk_.read(*file, 0, data);
    }
    return data;
  }
  void create(const std::string& name) override { disk_.create(name); }
  void append(const std::string& name, const sample::Bytes& data) override {
    const cutpoint::File file = disk_.open(name).value();
    disk_.write(file, disk_.size(file), data);
  }
  void sync(const std::string& name) override { disk_.sync(disk_.open(name).value()); }
  void rename(const std::string& from, const std::string& to) override { disk_.rename(from, to); }
  void sync_names() override { disk_.sync(cutpoint::Disk::root()); }

 private:
  cutpoint::Disk disk_;
};

class DiskAdapter {
 public:
  using Model = cutpoint::MapModel;

  static cutpoint::Traits traits() { return {.storage = {.type = cutpoint::StorageType::disk}}; }

  explicit DiskAdapter(cutpoint::Disk disk) : directory_(disk) {}

  void format() { store_.open(); }
  void recover() { store_.open(); }

  // A `sync` has nothing to do, since each change is durable at once.
  void apply(const Model::Op& op) {
    if (op.kind == Model::Kind::put) {
      store_.put(op.key, op.value);
    } else if (op.kind == Model::Kind::erase) {
      store_.remove(op.key);
    }
  }

  Model::State contents() const { return store_.entries(); }

 private:
  SimulatedDirectory directory_;
  sample::FileStore store_{directory_};
};

CUTPOINT_SUBJECT("my-store", DiskAdapter);
