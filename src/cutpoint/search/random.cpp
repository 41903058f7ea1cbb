#include "cutpoint/search/random.hpp"

#include <rapidcheck.h>

#include "cutpoint/search/growth.hpp"
#include "cutpoint/search/script_style.hpp"

namespace cutpoint {
namespace {

constexpr std::uint64_t kMostUnits = 1024;
constexpr std::uint64_t kFewestCasesInUnit = 8;
/// Where scripts grow, one case in eight does. It is not one of those that have the full length.
constexpr std::uint64_t kCasesPerGrown = 8;
constexpr std::uint64_t kFirstGrown = 6;

/// RapidCheck scales integers with its size, and would then never draw a late cut or a high key.
rc::Gen<std::uint32_t> any_number() {
  return rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint32_t>());
}

// Draws are joined by gen::apply, which fixes their order; two in one expression would come out
// differently under g++ and clang.
rc::Gen<CallDraw> any_call() {
  using Numbers = std::array<std::uint32_t, kMaxParameters>;
  return rc::gen::apply(
      [](std::uint32_t type, Numbers arguments) {
        return CallDraw{type, arguments};
      },
      any_number(), rc::gen::container<Numbers>(any_number()));
}

rc::Gen<FaultDraw> any_fault() {
  return rc::gen::apply(
      [](std::uint32_t place, std::uint32_t pattern) {
        return FaultDraw{place, pattern};
      },
      any_number(), any_number());
}

/// Changes interfere most in a small instance, which also costs least to check.
void add_draws_for_a_short_script(const Spec& spec, std::size_t calls, std::uint64_t seed,
                                  std::vector<FaultDraw>& draws) {
  constexpr std::size_t kShortScript = 3;
  if (spec.faults.errors > 1 && !spec.script && spec.setup.empty() && calls <= kShortScript) {
    for (Random random(seed); draws.size() < 4 * kFaultDraws;) {
      draws.push_back(draw_fault(random));
    }
  }
}

/// Scripts grow over the first cases. After that, one case in four has the full length, and one in
/// four is kept shorter, since some bugs need a structure that is nearly empty.
rc::Shrinkable<CaseDraw> generate(const Spec& spec, std::uint64_t seed, std::uint64_t number) {
  const std::uint64_t max_ops = spec.script ? 0 : spec.search.max_ops;
  const std::uint64_t ramp = std::clamp<std::uint64_t>(spec.search.cases / 4, 1, 64);
  // Whether a label is reached depends on the very scripts, so a spec that demands one keeps those
  // of release 0.1.
  const bool varies = spec.search.must_reach.empty();
  const std::uint64_t halvings = varies && number % 4 == 1 ? number / 4 % 4 : 0;
  const auto longest = static_cast<int>(
      std::min(max_ops, (std::min(max_ops, max_ops * number / ramp) >> halvings) + 1));
  const bool full = number % 4 == 3 || spec.search.cases < 4;
  const auto calls =
      full ? rc::gen::container<std::vector<CallDraw>>(max_ops, any_call())
           : rc::gen::resize(longest, rc::gen::container<std::vector<CallDraw>>(any_call()));
  const auto sketches = rc::gen::apply(
      [&spec, varies](std::uint32_t mix, std::vector<CallDraw> drawn,
                      std::vector<FaultDraw> faults) {
        add_draws_for_a_short_script(spec, drawn.size(), mix, faults);
        const CaseDraw plain{mix % 2 == 0 ? 0 : mix, std::move(drawn), std::move(faults)};
        return varies ? with_style(spec, plain, mix) : plain;
      },
      any_number(), calls, rc::gen::container<std::vector<FaultDraw>>(kFaultDraws, any_fault()));
  return sketches(rc::Random({seed, number, 0, 0}), rc::kNominalSize);
}

class RandomSearch final : public Strategy {
 public:
  RandomSearch(const Spec& spec, std::uint64_t seed)
      : spec_(&spec),
        seed_(seed),
        grows_(grows_scripts(spec)),
        cases_in_unit_(std::max(kFewestCasesInUnit, spec.search.cases / kMostUnits)) {}

  std::uint64_t unit_count() const override {
    return (spec_->search.cases + cases_in_unit_ - 1) / cases_in_unit_;
  }

  double weight(std::uint64_t /*unit*/) const override { return 1; }

  std::optional<Failure> run_unit(std::uint64_t unit, Explorer& explorer) const override {
    const std::uint64_t end = std::min(spec_->search.cases, (unit + 1) * cases_in_unit_);
    std::optional<Failure> failure;
    for (std::uint64_t number = unit * cases_in_unit_; number < end && !failure; ++number) {
      failure = grows_ && number % kCasesPerGrown == kFirstGrown
                    ? explore_grown(*spec_, seed_, number / kCasesPerGrown, explorer)
                    : explore(*spec_, generate_case(*spec_, seed_, number), explorer);
    }
    return failure;
  }

 private:
  const Spec* spec_;
  std::uint64_t seed_;
  bool grows_;
  std::uint64_t cases_in_unit_;
};

}  // namespace

std::unique_ptr<Strategy> make_random(const Spec& spec, std::uint64_t seed) {
  return std::make_unique<RandomSearch>(spec, seed);
}

CaseDraw generate_case(const Spec& spec, std::uint64_t seed, std::uint64_t number) {
  return generate(spec, seed, number).value();
}

CaseDraw shrink_with_rapidcheck(const Spec& spec, std::uint64_t seed, std::uint64_t number,
                                const std::function<bool(const CaseDraw&)>& still_fails) {
  return rc::shrinkable::findLocalMin(generate(spec, seed, number), still_fails).first;
}

}  // namespace cutpoint
