// A walk builds an instance one position at a time, from the nodes that earlier ones point to, and
// is charged for each field that disagrees. To hide a node from a forward walk takes all of its
// forward pointers, and from a backward walk all of its back pointers. That is n errors in all, and
// r is less, so one of the two walks gets through. A walk branches only where pointers disagree.

#include <fmt/core.h>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/text.hpp"
#include "papers/subjects/list/correctors.hpp"

namespace cutpoint::list {
namespace {

class RingWalk {
 public:
  RingWalk(const UniformList& list, Direction direction, bool charges_count)
      : list_(list),
        distances_(list.design().pointers()),
        ring_(list.start_ring(direction)),
        guesses_(list.design().workspace().guesses),
        sign_(static_cast<int>(direction)),
        budget_(list.design().correctability()),
        charges_count_(charges_count) {}

  bool finds_instance() {
    guesses_.clear();
    guess_next(0);
    while (!guesses_.empty()) {
      const Guess guess = guesses_.back();
      guesses_.pop_back();
      ring_.truncate(guess.position);
      if (guess.node == ring_[0]) {
        if (closes(guess.changes)) {
          return true;
        }
      } else if (list_.may_be_data(guess.node)) {
        const Word* record = list_.record(guess.node);
        const int changes = guess.changes + charge(guess.node, record);
        if (changes <= budget_ && ring_.push_new(guess.node, record)) {
          guess_next(changes);
        }
      }
    }
    return false;
  }

 private:
  /// How far pointer `index` leads in the direction of the walk.
  int lead(std::size_t index) const { return sign_ * distances_[index]; }
  RecordId behind(int places) const {
    return ring_[ring_.size() - static_cast<std::size_t>(places)];
  }
  /// Where pointer `index` says that the next node is. It must lead in the direction of the walk.
  RecordId named_by(std::size_t index) const {
    const Word* record = ring_.records()[ring_.size() - static_cast<std::size_t>(lead(index))];
    return record[list_.placement().first_word + kFirstPointerField + index];
  }

  void guess_next(int changes) {
    const auto earlier = static_cast<std::ptrdiff_t>(guesses_.size());
    for (std::size_t index = 0; index < distances_.size(); ++index) {
      if (lead(index) > 0) {
        const RecordId node = named_by(index);
        if (std::none_of(guesses_.begin() + earlier, guesses_.end(),
                         [&](const Guess& guess) { return guess.node == node; })) {
          guesses_.push_back({ring_.size(), node, changes});
        }
      }
    }
  }

  /// The fields that are wrong if `node` comes next: its identifier, and the pointers between it
  /// and the nodes behind it.
  int charge(RecordId node, const Word* record) const {
    const Word* fields = record + list_.placement().first_word;
    int wrong = fields[kIdentifierField] != list_.placement().identifier ? 1 : 0;
    for (std::size_t index = 0; index < distances_.size(); ++index) {
      const bool right = lead(index) > 0
                             ? named_by(index) == node
                             : fields[kFirstPointerField + index] == behind(-lead(index));
      wrong += right ? 0 : 1;
    }
    return wrong;
  }

  bool closes(int changes) {
    const std::size_t size = ring_.size();
    if (charges_count_ && list_.count() != ring_.data_nodes().size()) {
      ++changes;
    }
    for (std::size_t header = 0; header < list_.design().headers(); ++header) {
      changes += charge(ring_[header], ring_.records()[header]);
      ring_.push(ring_[header], ring_.records()[header]);
    }
    ring_.truncate(size);
    return changes <= budget_;
  }

  const UniformList& list_;
  std::span<const int> distances_;
  Ring& ring_;
  std::vector<Guess>& guesses_;
  int sign_;
  int budget_;
  bool charges_count_;
};

bool either_walk_finds_instance(const UniformList& list, bool charges_count) {
  return RingWalk(list, Direction::forward, charges_count).finds_instance() ||
         RingWalk(list, Direction::backward, charges_count).finds_instance();
}

}  // namespace

const Ring& nearest_ring(const UniformList& list) {
  const ListDesign& design = list.design();
  // Even a corrector that forgives the count asks it first, for it may be all that breaks a tie.
  if (!either_walk_finds_instance(list, true) &&
      !(design.corrector() == Corrector::count_free && either_walk_finds_instance(list, false))) {
    throw Unrecoverable(
        fmt::format("no correct list within {}",
                    counted(static_cast<std::uint64_t>(design.correctability()), "change")));
  }
  design.workspace().ring.close();
  return design.workspace().ring;
}

}  // namespace cutpoint::list
