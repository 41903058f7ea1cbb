#pragma once

#include "cutpoint/crash/pending_writes.hpp"

namespace cutpoint {

/// A write whose fate a crash decides.
struct WriteAtStake {
  std::size_t event;
  std::int64_t number;  ///< as in a Loss
  WriteState state = WriteState::unsynced;
};

/// Numbers the pending writes from the call that `writes_before_call` of them came before.
void list_writes_at_stake(const PendingWrites& pending, std::int64_t writes_before_call,
                          std::vector<WriteAtStake>& writes);

using PieceId = std::uint32_t;
inline constexpr PieceId kNoPiece = ~PieceId{0};

/// What survives or not as one: a write, or part of one.
struct WritePiece {
  WriteAtStake write;
  PieceRange range{};
  /// Of data that lies past the end of the file unless that piece of the new size lands.
  PieceId shown_by = kNoPiece;

  bool is_whole() const { return range.end == kWholeWrite; }
};

/// Whether each piece of a graph survives.
using KeptPieces = std::vector<std::uint8_t>;

/// The pieces of the writes at stake, in order, and which can last only if another does.
class PieceGraph {
 public:
  enum class Split : std::uint8_t {
    whole_writes,
    atomic_units,  ///< those of the profile
    named_pieces,  ///< those that a Loss can name
  };

  /// The pieces alone, with no order among them.
  void split(Simulator& simulator, std::span<const WriteAtStake> writes, Split how);
  /// Adds the order that the storage guarantees.
  void add_ordering(Simulator& simulator);

  PieceId size() const { return static_cast<PieceId>(pieces_.size()); }
  const WritePiece& operator[](PieceId piece) const { return pieces_[piece]; }
  /// The first piece after those of the same write.
  PieceId end_of_write(PieceId piece) const;

  /// Whether every subset of the pieces can survive.
  bool is_unordered() const { return edges_.empty() && !has_synced_; }

  template <class Visit>
  void for_each_needed_by(PieceId piece, Visit visit) const {
    for (std::size_t at = first_edge(needs_, piece); at != kNoEdge; at = edges_[at].next_need) {
      visit(edges_[at].needed);
    }
  }
  template <class Visit>
  void for_each_that_needs(PieceId piece, Visit visit) const {
    for (std::size_t at = first_edge(users_, piece); at != kNoEdge; at = edges_[at].next_user) {
      visit(edges_[at].user);
    }
  }

  /// `user` can last only if `needed` does. Nothing is added if either is kNoPiece.
  void require(PieceId user, PieceId needed);
  void hide_without(PieceId data, PieceId size);

 private:
  static constexpr std::size_t kNoEdge = ~std::size_t{0};

  struct Edge {
    PieceId user;
    PieceId needed;
    std::size_t next_need;
    std::size_t next_user;
  };

  static std::size_t first_edge(const std::vector<std::size_t>& lists, PieceId piece) {
    return lists.empty() ? kNoEdge : lists[piece];
  }
  void split_write(const WriteAtStake& write, Simulator& simulator, bool by_block);

  std::vector<WritePiece> pieces_;
  std::vector<Edge> edges_;
  std::vector<std::size_t> needs_;
  std::vector<std::size_t> users_;
  bool has_synced_ = false;
};

/// The bytes that the piece writes, or adds to a file's size.
ByteRange bytes_of_piece(Simulator& simulator, const WritePiece& piece);

}  // namespace cutpoint
