#include "cutpoint/storage/disk_image.hpp"

namespace cutpoint {

DirectoryImage image_of(const FileTree& tree) {
  DirectoryImage image;
  std::map<SegmentId, InodeId> inodes;
  for (const TreeEntry& entry : tree) {
    const auto [known, is_new] = inodes.emplace(entry.file, 0);
    // A crash can leave a directory with two names. The tree holds its files under the first.
    if (is_new || entry.type == FileType::directory) {
      Inode inode{InodeKind::file, entry.mode};
      if (entry.type == FileType::directory) {
        inode.kind = InodeKind::directory;
      } else if (entry.type == FileType::symlink) {
        inode = {.kind = InodeKind::symlink, .target = {entry.bytes.begin(), entry.bytes.end()}};
      } else {
        entry.for_each_page(0, entry.size, [&](std::uint64_t offset, ByteView page) {
          inode.bytes.write(offset, page);
        });
        inode.bytes.resize(entry.size);
      }
      known->second = image.add(std::move(inode));
    }
    image.link(known->second, entry.path);
  }
  return image;
}

void copy_to_disk(const DirectoryImage& image, Disk disk) {
  std::map<InodeId, File> made;
  for (const auto& [path, id] : image.walk()) {
    const Inode& inode = image[id];
    if (const auto known = made.find(id); known != made.end()) {
      disk.link(known->second, path);
    } else if (inode.kind == InodeKind::directory) {
      disk.make_directory(path, inode.mode);
    } else if (inode.kind == InodeKind::symlink) {
      made[id] = disk.symlink(inode.target, path);
    } else {
      const File file = made[id] = disk.create(path, inode.mode);
      if (inode.bytes.size() > 0) {
        disk.truncate(file, inode.bytes.size());
      }
      for (const auto& [offset, page] : inode.bytes.pages()) {
        disk.write(file, offset, *page);
      }
    }
  }
}

}  // namespace cutpoint
