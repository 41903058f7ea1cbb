#pragma once

#include "cutpoint/storage/record_file.hpp"
#include "cutpoint/storage/simulator.hpp"

namespace cutpoint {

/// A record of one of a device's files.
struct FileRecord {
  std::size_t file = 0;
  RecordId record = 0;

  bool operator==(const FileRecord&) const = default;
};

/// Lets real updates say where damage falls without ever meeting it. They run on the update copy,
/// which is never damaged, and the records that they write are rewritten in the mangle copy, which
/// is never updated. The master that both return to is their undo logs, so going back costs only
/// what was changed.
class FileCluster final : private AccessHook {
 public:
  /// Takes the device as it stands for the master. `update` must outlive this.
  FileCluster(Simulator& update, std::vector<RecordShape> files);

  Simulator& mangled() { return mangled_; }

  /// Runs `work` on the update copy and takes it back. Gives each record that it wrote once, in the
  /// order of writing, until the next call.
  template <class Work>
  std::span<const FileRecord> records_written_by(Work work) {
    written_.clear();
    update_->set_hook(this);
    work();
    update_->set_hook(nullptr);
    update_->memory().roll_back(0);
    return written_;
  }

  /// Makes the mangle copy the same as the master again.
  void refresh() { mangled_.memory().roll_back(0); }

 private:
  void after_write(std::uint64_t offset, ByteView data) override;

  Simulator* update_;
  Simulator mangled_;
  std::vector<RecordShape> files_;
  std::vector<FileRecord> written_;
};

}  // namespace cutpoint
