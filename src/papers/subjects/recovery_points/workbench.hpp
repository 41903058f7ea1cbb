#pragma once

#include <algorithm>
#include <memory>

#include "papers/experiment/mangle_table.hpp"
#include "papers/recovery/bit_vector.hpp"
#include "papers/recovery/recoverable_copy.hpp"
#include "papers/subjects/recovery_points/options.hpp"
#include "papers/subjects/recovery_points/snapshot_model.hpp"

namespace cutpoint::recovery_points {

/// The classes that a workbench is built from. A planted bug puts its own in the place of one.
struct LibraryParts {
  using Points = RecoveryPoints;
  using File = RecoverableFile;
  using Bits = BitVector;
};

/// An operation, with what an inclusive restore would make the workbench forget.
struct Request {
  SnapshotModel::Op op;
  Word value = 0;  ///< for a `write` or a `mangle`
  std::uint64_t newest_point = 0;
};

/// A program that uses the library: some files, a mangle table and a bit vector.
template <class Parts>
class Workbench {
  using Kind = SnapshotModel::Kind;
  using Reply = SnapshotModel::Reply;
  using Status = SnapshotModel::Status;

 public:
  explicit Workbench(const Options& options)
      : records_(options.records),
        points_(options.mode, options.max_points),
        saved_mangles_(points_, mangles_, options.cache.drop_by),
        bits_(points_, kBits, options.cache.drop_by) {
    for (std::uint32_t file = 0; file < options.files; ++file) {
      bases_.push_back(make_store(options));
      files_.push_back(
          std::make_unique<typename Parts::File>(points_, *bases_.back(), options.cache));
    }
  }

  Reply apply(const Request& request) {
    try {
      return carry_out(request);
    } catch (const RecoveryError& error) {
      if (error.kind() == RecoveryError::Kind::unknown_point) {
        return {Status::unknown_point};
      }
      if (error.kind() == RecoveryError::Kind::too_many_points) {
        return {Status::too_many_points};
      }
      throw;
    }
  }

  /// Reads everything: the present, each point's prior values, and the files beneath their caches.
  void contents(SnapshotModel::State& out) {
    read_all(out.in_files,
             [&](std::size_t file, RecordId id, Record& words) { bases_[file]->read(id, words); });
    read_all(out.now.records,
             [&](std::size_t file, RecordId id, Record& words) { files_[file]->read(id, words); });
    read_objects(out.now, mangles_, [&](std::size_t bit) { return bits_.test(bit); });
    out.points.clear();
    for (const PointId point : points_.active()) {
      ProgramState& prior = out.points.emplace_back();
      read_all(prior.records, [&](std::size_t file, RecordId id, Record& words) {
        files_[file]->read_prior(point, id, words);
      });
      read_objects(prior, saved_mangles_.prior(point),
                   [&](std::size_t bit) { return bits_.test_prior(point, bit); });
    }
  }

 private:
  using Record = std::array<Word, kRecordWords>;

  static Record encode(Word value) { return {value, value * 3, value * 5}; }
  static Word decode(const Record& words) {
    return words == encode(words[0]) ? words[0] : ~Word{0};
  }

  Reply carry_out(const Request& request) {
    const std::uint32_t number = request.op.number;
    RecordStore& file = *files_[number / records_ % files_.size()];
    Record words = encode(request.value);
    switch (request.op.kind) {
      case Kind::write:
        file.write(number % records_, words);
        break;
      case Kind::read:
        file.read(number % records_, words);
        return {Status::done, decode(words)};
      case Kind::establish:
        return establish();
      case Kind::discard:
        points_.discard(point_at(request));
        break;
      case Kind::restore:
        points_.restore(point_at(request),
                        request.op.keep ? AfterRestore::keep : AfterRestore::discard);
        break;
      case Kind::mangle:
      case Kind::mend:
        mangles_.record_write(number, 0, request.value);
        break;
      case Kind::set_bit:
        bits_.set(number);
        break;
      case Kind::clear_bits:
        for (std::uint32_t time = 0; time < number; ++time) {
          bits_.clear();
        }
        break;
      case Kind::use_dead_points:
        return {refuses_dead_points(request.newest_point) ? Status::unknown_point : Status::done};
    }
    return {};
  }

  // When an inclusive restore makes it return again, this is the reply to that restore.
  Reply establish() {
    const Established result = points_.establish();
    return {Status::done, result.restore_count > 0 ? result.restore_count
                                                   : static_cast<std::uint64_t>(result.point)};
  }

  PointId point_at(const Request& request) const {
    const std::span<const PointId> active = points_.active();
    return request.op.number < active.size() ? active[request.op.number]
                                             : PointId{request.newest_point + 1};
  }

  // Tries the next number to be given out, and the points that were discarded among the latest.
  bool refuses_dead_points(std::uint64_t newest) {
    constexpr std::uint64_t kLatest = 7;
    const std::vector<PointId> active(points_.active().begin(), points_.active().end());
    for (std::uint64_t number = newest + 1; number > 0 && number + kLatest > newest; --number) {
      const PointId point{number};
      Record words{};
      if (std::find(active.begin(), active.end(), point) == active.end() &&
          !(refuses([&] { points_.discard(point); }) &&
            refuses([&] { points_.restore(point, AfterRestore::keep); }) &&
            refuses([&] { files_.front()->read_prior(point, 0, words); }))) {
        return false;
      }
    }
    return true;
  }

  template <class Call>
  static bool refuses(const Call& call) {
    try {
      call();
    } catch (const RecoveryError& error) {
      return error.kind() == RecoveryError::Kind::unknown_point;
    }
    return false;
  }

  template <class Read>
  void read_all(Records& out, const Read& read) const {
    Record words{};
    for (std::size_t file = 0; file < files_.size(); ++file) {
      for (RecordId id = 0; id < records_; ++id) {
        read(file, id, words);
        out[file * records_ + id] = decode(words);
      }
    }
  }

  template <class Test>
  static void read_objects(ProgramState& out, const MangleTable& table, const Test& test) {
    out.mangles = {};
    for (const Mangle& mangle : table.mangles()) {
      out.mangles.at(mangle.offset) = mangle.value;
    }
    for (std::size_t bit = 0; bit < kBits; ++bit) {
      out.bits[bit] = test(bit);
    }
  }

  std::uint32_t records_;
  typename Parts::Points points_;
  MangleTable mangles_;
  RecoverableCopy<MangleTable> saved_mangles_;
  typename Parts::Bits bits_;
  std::vector<std::unique_ptr<RecordStore>> bases_;
  std::vector<std::unique_ptr<typename Parts::File>> files_;
};

}  // namespace cutpoint::recovery_points
