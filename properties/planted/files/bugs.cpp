#include "cutpoint/api/subject.hpp"
#include "papers/subjects/direct_file/subject.hpp"
#include "papers/subjects/file_system/subject.hpp"

namespace cutpoint {
namespace {

/// Replaces a record where it should keep it.
struct DirectFileOverwrites : direct_file::DirectFileSubject {
  using DirectFileSubject::DirectFileSubject;

  std::optional<direct_file::Mountain> apply(const Model::Op& op) {
    auto before = DirectFileSubject::apply(op);
    if (op.kind == Model::Kind::insert && before) {
      file().remove(op.mountain.name);
      file().insert(op.mountain);
    }
    return before;
  }
};
CUTPOINT_SUBJECT("direct-file-overwrites", DirectFileOverwrites);

/// Frees unlinked sectors, but leaves a record that compaction had copied and not yet removed.
struct DirectFileKeepsRepeats : direct_file::DirectFileSubject {
  using DirectFileSubject::DirectFileSubject;

  void recover() { file().compact_overflow(); }
};
CUTPOINT_SUBJECT("direct-file-keeps-repeats", DirectFileKeepsRepeats);

/// Takes a file with a damaged sector for an empty one.
struct DirectFileHidesDamage : direct_file::DirectFileSubject {
  using DirectFileSubject::DirectFileSubject;

  static Finding check() { return std::nullopt; }
  Model::State contents() {
    return DirectFileSubject::check() ? Model::State{} : DirectFileSubject::contents();
  }
};
CUTPOINT_SUBJECT("direct-file-hides-damage", DirectFileHidesDamage);

/// Inserts at the end, wherever it was asked to.
struct FileSystemAppends : file_system::FileSystemSubject {
  using FileSystemSubject::FileSystemSubject;

  file_system::Reply apply(Model::Op op) {
    op.at = op.kind == Model::Kind::insert ? ~Word{0} : op.at;
    return FileSystemSubject::apply(op);
  }
};
CUTPOINT_SUBJECT("file-system-appends", FileSystemAppends);

/// Its global update writes the map and the tables, and forgets the directory.
struct FileSystemHalfUpdate : file_system::FileSystemSubject {
  using FileSystemSubject::FileSystemSubject;

  file_system::Reply apply(const Model::Op& op) {
    if (op.kind != Model::Kind::update) {
      return FileSystemSubject::apply(op);
    }
    system().volume().unlock_released();
    system().volume().flush();
    return {};
  }
};
CUTPOINT_SUBJECT("file-system-half-update", FileSystemHalfUpdate);

/// Restarts without verifying anything. It has no detector, so the model alone has to notice.
struct FileSystemUnverified : file_system::FileSystemSubject {
  using FileSystemSubject::FileSystemSubject;

  static void recover() {}
  static Finding check() { return std::nullopt; }
};
CUTPOINT_SUBJECT("file-system-unverified", FileSystemUnverified);

}  // namespace
}  // namespace cutpoint
