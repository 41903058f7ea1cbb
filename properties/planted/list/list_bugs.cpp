// Lists with one fault each, made from the real one.

#include "cutpoint/api/subject.hpp"
#include "papers/subjects/list/list_subject.hpp"
#include "papers/subjects/list/vote.hpp"

namespace cutpoint::list {
namespace {

/// Reaches the real list's words by name.
class PlantedList : public ListSubject {
 public:
  using ListSubject::ListSubject;

 protected:
  RecordId header() const { return list().placement().first_header; }
  RecordId next(RecordId node) const { return list().fields(node)[kFirstPointerField]; }
  void set(RecordId node, std::uint32_t field, Word value) const {
    list().file().set(node, list().placement().first_word + field, value);
    list().file().sync();
  }
};

/// Counts an insertion that found its key already there.
struct WrongCount : PlantedList {
  using PlantedList::PlantedList;

  bool apply(const Model::Op& op) {
    const bool reply = ListSubject::apply(op);
    if (op.kind == Model::Kind::insert && !reply) {
      set(header(), list().design().count_field(), list().count() + 1);
    }
    return reply;
  }
};

/// Frees a node's key before taking the node out, so a deletion that is undone has lost it.
struct LostKey : PlantedList {
  using PlantedList::PlantedList;

  bool apply(const Model::Op& op) {
    if (const auto node = list().find(op.key); node && op.kind == Model::Kind::erase) {
      list().file().set(*node, list().placement().key_word, 0);
      list().unlink(*node);
      pool().release(*node);
      return true;
    }
    return ListSubject::apply(op);
  }
};

/// Looks for room before it looks for the key, so a full list refuses a key that it has.
struct AllocatesFirst : PlantedList {
  using PlantedList::PlantedList;

  bool apply(const Model::Op& op) {
    if (op.kind == Model::Kind::insert && !pool().next_free()) {
      throw Refused("no free node");
    }
    return ListSubject::apply(op);
  }
};

struct IdleRecovery : PlantedList {
  using PlantedList::PlantedList;

  void recover() {}
};

/// Starts afresh at the first sign of damage.
struct EmptyingRecovery : PlantedList {
  using PlantedList::PlantedList;

  void recover() {
    if (list().check()) {
      format();
    }
    ListSubject::recover();
  }
};

/// The paper's own recovery: it corrects the list and leaves a half-linked node lost. Unless the
/// detector looks at the free space, that shows only when a later insertion finds no room.
struct NoSweep : PlantedList {
  using PlantedList::PlantedList;

  void recover() { list().correct(); }
};

/// Trusts the first pointer of each node to name a record.
struct WildCorrector : PlantedList {
  using PlantedList::PlantedList;

  void recover() {
    RecordId node = header();
    for (Word step = 0; step <= std::min<Word>(list().count(), 100); ++step) {
      node = next(node);
    }
    ListSubject::recover();
  }
};

/// Trusts the first pointer of each node to lead back to the header in the end.
struct LoopingCorrector : PlantedList {
  using PlantedList::PlantedList;

  void recover() {
    RecordId node = next(header());
    while (list().may_be_data(node) && node != 0) {
      node = next(node);
    }
    ListSubject::recover();
  }
};

/// Takes a list for correct if it can be walked, which needs only one of its pointers.
struct OneEyedDetector : PlantedList {
  using PlantedList::PlantedList;

  Finding check() const {
    list().nodes();
    return std::nullopt;
  }
};

/// The spiral's vote just as the paper describes it: any node may stand, and the one with k votes
/// wins.
struct PapersVote : PlantedList {
  using PlantedList::PlantedList;

  void recover() {
    Ring& ring = list().start_ring(Direction::backward);
    for (RecordId node = elect(ring); node != ring[0]; node = elect(ring)) {
      if (!list().may_be_data(node) || !ring.push_new(node, list().record(node))) {
        throw Unrecoverable("the vote went to a node that had been passed");
      }
    }
    ring.close();
    list().rewrite(ring);
    pool().sweep(ring.data_nodes());
  }

  RecordId elect(const Ring& ring) const {
    const std::uint32_t k = list().design().headers();
    const Vote vote(list().file(), list().placement(), ring, k);
    std::map<RecordId, std::uint32_t> votes;
    for (std::uint32_t index = 0; index < k; ++index) {
      ++votes[vote.constructive(index)];
    }
    std::erase_if(votes, [&](const auto& entry) {
      return !list().file().has(entry.first) ||
             entry.second + vote.diagnostic_votes(list().record(entry.first)) < k;
    });
    if (votes.size() > 1) {
      throw std::runtime_error("the vote is tied: two nodes have k votes");
    }
    return votes.empty() ? kNullRecord : votes.begin()->first;
  }
};

CUTPOINT_SUBJECT("list-wrong-count", WrongCount);
CUTPOINT_SUBJECT("list-lost-key", LostKey);
CUTPOINT_SUBJECT("list-allocates-first", AllocatesFirst);
CUTPOINT_SUBJECT("list-idle-recovery", IdleRecovery);
CUTPOINT_SUBJECT("list-emptying-recovery", EmptyingRecovery);
CUTPOINT_SUBJECT("list-no-sweep", NoSweep);
CUTPOINT_SUBJECT("list-wild-corrector", WildCorrector);
CUTPOINT_SUBJECT("list-looping-corrector", LoopingCorrector);
CUTPOINT_SUBJECT("list-one-eyed-detector", OneEyedDetector);
CUTPOINT_SUBJECT("list-papers-vote", PapersVote);

}  // namespace
}  // namespace cutpoint::list
