// Real combinations, each with one call that stops short of the whole encoding tree.

#include "cutpoint/api/subject.hpp"
#include "papers/subjects/structure/structure_subject.hpp"

namespace cutpoint::planted {
namespace {

using structure::KeyedNode;
using structure::Part;
using structure::StructureSubject;

enum class Flaw : std::uint8_t {
  none,
  deletes_from_first_part,
  never_compares_parts,
  corrects_parts_apart,
  corrects_first_part,
  trusts_first_part,
};

class FlawedCombination : public StructureSubject {
 public:
  struct Options : StructureSubject::Options {
    Flaw flaw;
  };

  static Options configure(Settings& settings) {
    const Value* given = settings.find("of");
    const Value of = given != nullptr ? *given : Value::object().set("type", "compound");
    return {
        options_for(structure::read_inner(settings, "of", of), settings),
        settings.choice<Flaw>("flaw", {{"none", Flaw::none},
                                       {"deletes-from-first-part", Flaw::deletes_from_first_part},
                                       {"never-compares-parts", Flaw::never_compares_parts},
                                       {"corrects-parts-apart", Flaw::corrects_parts_apart},
                                       {"corrects-first-part", Flaw::corrects_first_part},
                                       {"trusts-first-part", Flaw::trusts_first_part}})};
  }

  FlawedCombination(Device& device, const Options& options)
      : StructureSubject(device, options), flaw_(options.flaw), parts_(structure_->parts(place_)) {}

  bool apply(const Model::Op& op) {
    if (flaw_ == Flaw::deletes_from_first_part && op.kind == Model::Kind::erase) {
      return first().structure->erase(first().place, pool_, op.key);
    }
    return StructureSubject::apply(op);
  }

  Finding check() const {
    if (flaw_ != Flaw::never_compares_parts) {
      return StructureSubject::check();
    }
    for (const Part& part : parts_) {
      if (Finding damage = part.structure->check(part.place)) {
        return damage;
      }
    }
    return std::nullopt;
  }

  void recover() {
    if (flaw_ == Flaw::corrects_parts_apart) {
      for (const Part& part : parts_) {
        part.structure->correct(part.place);
      }
    } else if (flaw_ == Flaw::corrects_first_part) {
      first().structure->correct(first().place);
    } else if (flaw_ == Flaw::trusts_first_part) {
      std::vector<KeyedNode> entries;
      first().structure->correct(first().place);
      first().structure->list_entries(first().place, entries);
      std::sort(entries.begin(), entries.end());
      structure_->refill(place_, entries);
    } else {
      StructureSubject::recover();
    }
  }

 private:
  const Part& first() const { return parts_.at(0); }

  Flaw flaw_;
  std::vector<Part> parts_;
};

CUTPOINT_SUBJECT("flawed-combination", FlawedCombination);

}  // namespace
}  // namespace cutpoint::planted
