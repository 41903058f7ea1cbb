#include "papers/experiment/file_cluster.hpp"

#include <algorithm>

namespace cutpoint {

FileCluster::FileCluster(Simulator& update, std::vector<RecordShape> files)
    : update_(&update), mangled_(update.geometry()), files_(std::move(files)) {
  // A page that is never written costs no memory, so blank ones are left out.
  constexpr std::uint64_t kPage = 4096;
  const ByteView master(update.memory().raw(), update.geometry().size);
  for (std::uint64_t offset = 0; offset < master.size(); offset += kPage) {
    const ByteView page = master.subspan(offset, std::min(kPage, master.size() - offset));
    if (std::any_of(page.begin(), page.end(), [](std::uint8_t byte) { return byte != 0; })) {
      mangled_.memory().store(kRawSegment, offset, page);
    }
  }
  mangled_.memory().forget_history();
  update.memory().forget_history();
}

void FileCluster::after_write(std::uint64_t offset, ByteView data) {
  for (std::size_t file = 0; file < files_.size(); ++file) {
    const RecordShape& shape = files_[file];
    const std::uint64_t size = shape.words * kWordSize;
    const std::uint64_t end = std::min(offset + data.size(), shape.end());
    for (std::uint64_t at = std::max(offset, shape.base); at < end;) {
      const FileRecord written{file, static_cast<RecordId>((at - shape.base) / size)};
      if (std::find(written_.begin(), written_.end(), written) == written_.end()) {
        written_.push_back(written);
      }
      at = shape.offset_of(written.record + 1);
    }
  }
}

}  // namespace cutpoint
