#include "cutpoint/api/subject.hpp"
#include "papers/subjects/recovery_points/subject.hpp"

namespace cutpoint::recovery_points {
namespace {

struct MiddleWritesLost : LibraryParts {
  class File : public RecoverableFile {
   public:
    File(RecoveryPoints& points, RecordStore& base, const CacheOptions& options)
        : RecoverableFile(points, base, options), all_(&points) {}

   private:
    void discard(PointId point, PointId preceding) override {
      if (preceding != PointId::none && point != all_->active().back()) {
        restore(point, AfterRestore::keep);
      }
      RecoverableFile::discard(point, preceding);
    }

    const RecoveryPoints* all_;
  };
};

struct LaterPointKept : LibraryParts {
  struct Points : RecoveryPoints {
    using RecoveryPoints::RecoveryPoints;

    void restore(PointId point, AfterRestore after) {
      const bool has_later = position(point) + 1 < active().size();
      RecoveryPoints::restore(point, after);
      if (has_later) {
        establish();
      }
    }
  };
};

struct OldestNotFiled : LibraryParts {
  struct File : RecoverableFile {
    using RecoverableFile::RecoverableFile;
    void commit(PointId /*oldest*/) override {}
  };
};

struct PassWraps : LibraryParts {
  struct Bits : BitVector {
    using BitVector::BitVector;
    void clear() { next_pass(); }
  };
};

/// A restored process copies the records of a discarded point into the file again, from slots of
/// the recovery file that may have been given to other records since.
struct CommitRepeated : LibraryParts {
  struct File : RecoverableFile {
    using RecoverableFile::RecoverableFile;
    bool commits_externally() const override { return false; }
  };
};

CUTPOINT_SUBJECT("recovery-middle-writes-lost", RecoverySubject<MiddleWritesLost>);
CUTPOINT_SUBJECT("recovery-later-point-kept", RecoverySubject<LaterPointKept>);
CUTPOINT_SUBJECT("recovery-oldest-not-filed", RecoverySubject<OldestNotFiled>);
CUTPOINT_SUBJECT("recovery-pass-wraps", RecoverySubject<PassWraps>);
CUTPOINT_SUBJECT("recovery-commit-repeated", RecoverySubject<CommitRepeated>);

}  // namespace
}  // namespace cutpoint::recovery_points
