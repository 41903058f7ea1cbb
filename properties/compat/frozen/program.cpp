// A program of release 0.1 that runs what has since been renamed or changed. Its figures are that
// release's.
#include <cstdio>
#include <cstdlib>

#include "every_header.hpp"

using namespace cutpoint;

#define REQUIRE(condition)                                  \
  if (!(condition)) {                                       \
    std::printf("line %d: not %s\n", __LINE__, #condition); \
    std::exit(1);                                           \
  }

/// Keeps a number twice, and does not mend the copies if a crash falls between them.
class Twice {
 public:
  struct Model {
    using State = Word;
    using Op = Word;
    static std::vector<Operation<Op>> operations() {
      return {{{"set", {Parameter::number("to", 1, 2)}},
               [](const Arguments& arguments) { return static_cast<Op>(arguments[0]); }}};
    }
    static void apply(State& state, Op op) { state = op; }
  };

  static Traits traits() { return {.storage = {.type = StorageType::external, .size = 1024}}; }

  explicit Twice(Device& device) : device_(&device) {}
  void format() { apply(0); }
  void recover() {}
  void apply(Word number) {
    device_->write(0, bytes_of(number));
    device_->write(512, bytes_of(number));
    device_->sync();
  }
  Word contents() const {
    Word first = 0;
    Word second = 0;
    device_->read(0, writable_bytes_of(first));
    device_->read(512, writable_bytes_of(second));
    return first == second ? first : 99;
  }

 private:
  Device* device_;
};
CUTPOINT_SUBJECT("twice", Twice);

void checks_and_reports(const Spec& spec) {
  const Result result = check(spec);
  REQUIRE(result.verdict == Verdict::fails);
  REQUIRE(standing_of(result) == Standing::unexpected);
  const Failure& failure = *result.failure;
  REQUIRE(signature_of(spec.rig.property, failure.violation) == "crash-recovery/state-not-allowed");
  REQUIRE(failure.violation.kind != kNondeterministic);
  REQUIRE(nondeterminism().kind == kNondeterministic);
  REQUIRE(run(spec.rig, failure.scenario)->kind == "state-not-allowed");
  REQUIRE(shrink(spec.rig, failure).scenario == failure.scenario);

  const Story story = tell(spec.rig, failure.scenario);
  const Scene& scene = story.crashes.at(0);
  REQUIRE(scene.writes_in_call == 2);
  REQUIRE(scene.episode.sequel == Sequel::failed);
  REQUIRE(describe_cut(scene) == "cut after write 1 of 2");

  wire::Writer writer;
  writer(failure);
  REQUIRE(wire::Reader(writer.bytes()).next<Failure>().scenario == failure.scenario);
}

void walks_crash_states(const Spec& spec) {
  const Script script{{0, {2}}};
  Runner runner(spec.rig, Isolation::never());
  Life& life = runner.begin(script, true);
  REQUIRE(life.plan().opening == Opening::format);
  REQUIRE(pulse().beats > 0);

  const Moment moment{.step = 0, .cut = 2};
  life.rewind();
  life.seek(moment);
  std::vector<Survivors::Candidate> pending;
  Survivors::list_pending(life, pending);
  REQUIRE(pending.size() == 2 && pending[0].number == 1 && pending[1].number == 2);

  Survivors survivors(runner.simulator(), spec.faults);
  survivors.prepare(life, moment);
  std::set<std::vector<Loss>> images;
  Slice whole;
  survivors.for_each(whole, [&] { return images.insert(survivors.losses()).second; });
  REQUIRE(images.size() == 2 && images.contains({}) && images.contains({Loss{1}}));
}

void draws_cases(const Spec& spec) {
  Random random(1);
  const Sketch sketch = draw_sketch(5, 3, random);
  REQUIRE(sketch.calls.size() == 5 && sketch.faults.size() == 3);
  REQUIRE(script_of(spec, sketch).size() == 5);
  REQUIRE(campaign::encode(generate_sketch(spec, 1, 7)) ==
          campaign::encode(generate_sketch(spec, 1, 7)));

  const std::shared_ptr<const Target> target = make_target(spec.rig.subject);
  const std::unique_ptr<Oracle> oracle = target->make_oracle();
  oracle->begin({0, {2}});
  REQUIRE(oracle->allowed_count() == 2 && oracle->describe_allowed(1) == "2");
}

int main() {
  const Value file = parse_json(R"({"subject": {"type": "twice"}, "property": "crash-recovery",
                                    "faults": {"crashes": 1, "reorder": true}})");
  const Spec spec = read_specs(file, "twice").at(0);
  checks_and_reports(spec);
  walks_crash_states(spec);
  draws_cases(spec);
}
