# The 105 headers that release 0.1 installed under cutpoint/, each of which must go on giving every
# name that it gave. Each entry becomes a header at the old path. Only users see these.
#
#   NOW    the files under src that declare its contents, if that is not the same path
#   HAD    what it included then
#   NAMES  declarations for what has since been renamed or changed, in namespace cutpoint

released(campaign/campaign.hpp HAD campaign/standing.hpp)
released(campaign/folder.hpp HAD campaign/fuzz_target.hpp <set>)
released(campaign/fuzz_target.hpp
  HAD core/result.hpp <functional>
  NAMES [[
    namespace campaign {
    using Reader = FuzzedReader;
    using Survey = TargetSurvey;
    }]])
released(campaign/fuzzer.hpp HAD storage/bytes.hpp <functional> <string>)
released(campaign/inputs.hpp HAD search/sketch.hpp)
released(campaign/standing.hpp
  NOW cutpoint/campaign/target_status.hpp
  HAD campaign/folder.hpp
  NAMES [[
    namespace campaign {
    using Standing = TargetStatus;
    }]])
released(campaign/turn.hpp
  NOW cutpoint/campaign/time_slice.hpp
  HAD campaign/fuzz_target.hpp core/child.hpp <set>
  NAMES [[
    namespace campaign {
    using TurnPlan = TimeSlice;
    using TurnState = TimeSliceState;
    inline void take_turn(const FuzzTarget& target, const TurnPlan& plan, TurnState& state,
                          const Child::Send& send) {
      run_time_slice(target, plan, state, send);
    }
    }]])

released(core/case.hpp
  NOW cutpoint/judge/case.hpp cutpoint/crash/crash.hpp cutpoint/judge/violation.hpp
  HAD core/target.hpp storage/effects.hpp <chrono>
  NAMES [[
    using Change = FieldDamage;
    using Moment = CrashPoint;
    using Rig = TestConfig;
    inline constexpr auto kNondeterministic = name_of(ViolationKind::nondeterministic);]])
released(core/child.hpp
  NOW cutpoint/process/child.hpp
  HAD storage/bytes.hpp <sys/mman.h> <sys/types.h> <chrono> <functional> <memory> <new> <optional>
      <string>
  NAMES [[
    using Pulse = Heartbeat;
    inline Pulse& pulse() { return heartbeat(); }]])
released(core/errors.hpp
  NOW cutpoint/api/errors.hpp cutpoint/base/input_error.hpp
  HAD <stdexcept> <string> <utility>)
released(core/hash.hpp NOW cutpoint/base/hash.hpp HAD storage/bytes.hpp <string_view>)
released(core/layout.hpp
  NOW cutpoint/api/layout.hpp
  HAD storage/record_file.hpp <optional> <string> <vector>)
released(core/life.hpp
  NOW cutpoint/judge/execution.hpp cutpoint/crash/crash_image.hpp
  HAD core/stage.hpp storage/pending_writes.hpp
  NAMES [[
    using Life = Execution;]])
released(core/model_oracle.hpp
  NOW cutpoint/api/typed_reference_model.hpp
  HAD core/target.hpp core/text.hpp <span> <type_traits>
  NAMES [[
    namespace detail {
    template <class Model>
    using ModelOracle = TypedReferenceModel<Model>;
    }]])
released(core/models/key_set.hpp
  NOW cutpoint/api/models/key_set.hpp
  HAD core/operation.hpp <algorithm> <vector>)
released(core/models/log.hpp NOW cutpoint/api/models/log.hpp HAD core/models/values.hpp)
released(core/models/map.hpp NOW cutpoint/api/models/map.hpp HAD core/models/values.hpp <map>)
released(core/models/values.hpp
  NOW cutpoint/api/models/values.hpp
  HAD core/operation.hpp storage/bytes.hpp)
released(core/operation.hpp
  NOW cutpoint/api/operation.hpp
  HAD <array> <compare> <cstdint> <string> <vector>)
released(core/reach.hpp NOW cutpoint/api/reach.hpp HAD <cstdint> <map> <string>)
released(core/result.hpp
  NOW cutpoint/judge/result.hpp cutpoint/judge/tally.hpp
  HAD core/reach.hpp core/spec.hpp <map>)
released(core/runner.hpp NOW cutpoint/judge/runner.hpp HAD core/errors.hpp core/life.hpp)
released(core/settings.hpp
  NOW cutpoint/api/settings.hpp
  HAD core/value.hpp <functional> <initializer_list> <span>)
released(core/snapshot.hpp
  NOW cutpoint/report/snapshot.hpp
  HAD core/layout.hpp storage/simulator.hpp <map>)
released(core/spec.hpp
  NOW cutpoint/judge/spec.hpp cutpoint/crash/faults.hpp
  HAD core/case.hpp <algorithm>)
released(core/spellings.hpp NOW cutpoint/api/spellings.hpp HAD core/value.hpp <map>)
released(core/stage.hpp
  NOW cutpoint/judge/executor.hpp
  HAD core/case.hpp core/child.hpp core/reach.hpp storage/simulator.hpp
  NAMES [[
    using LifeLog = ExecutionLog;
    using LifePlan = ExecutionPlan;
    using Opening = Startup;
    using Stage = Executor;]])
released(core/story.hpp
  NOW cutpoint/report/failure_report.hpp cutpoint/crash/write_notes.hpp
  HAD core/case.hpp core/snapshot.hpp
  NAMES [[
    using Episode = FaultEffect;
    using Scene = CrashReport;
    using Sequel = RecoveryOutcome;
    using Story = FailureReport;
    inline Story tell(const Rig& rig, const Scenario& scenario) { return report_failure(rig, scenario); }]])
released(core/subject.hpp
  NOW cutpoint/api/subject.hpp
  HAD core/errors.hpp core/model_oracle.hpp core/reach.hpp
  NAMES [[
    namespace detail {
    template <class S>
    using SubjectInstance = TypedRunningSubject<S>;
    template <class S>
    using SubjectTarget = TypedSubjectFactory<S>;
    }]])
released(core/target.hpp
  NOW cutpoint/api/subject_factory.hpp
  HAD core/layout.hpp core/operation.hpp core/settings.hpp storage/device.hpp <memory> <optional>
  NAMES [[
    using Instance = RunningSubject;
    using Oracle = ReferenceModel;
    using Target = SubjectFactory;
    using TargetFactory = SubjectLoader;
    inline std::shared_ptr<const Target> make_target(const Value& subject,
                                                     std::vector<SettingInfo>* listing = nullptr) {
      return load_subject(subject, listing);
    }]])
released(core/text.hpp
  NOW cutpoint/base/text.hpp
  HAD storage/bytes.hpp <concepts> <string> <type_traits>)
released(core/value.hpp
  NOW cutpoint/api/value.hpp
  HAD <concepts> <cstdint> <string> <string_view> <vector>)
released(core/wire.hpp
  NOW cutpoint/process/wire.hpp
  HAD core/result.hpp <cstring> <type_traits>
  NAMES [[
    namespace wire {
    using cutpoint::members;
    }]])
released(core/write_notes.hpp
  NOW cutpoint/crash/write_notes.hpp
  HAD core/story.hpp storage/simulator.hpp)

released(cutpoint.hpp
  HAD core/hash.hpp core/models/key_set.hpp core/models/log.hpp core/models/map.hpp
      core/subject.hpp storage/disk.hpp storage/flash.hpp storage/record_file.hpp)

released(experiment/checks.hpp
  NOW papers/experiment/checks.hpp
  HAD experiment/experiment.hpp experiment/specimen.hpp experiment/survey.hpp)
released(experiment/experiment.hpp
  NOW papers/experiment/experiment.hpp
  HAD core/spec.hpp experiment/outcome.hpp experiment/rate.hpp storage/mangler.hpp)
released(experiment/ledger.hpp NOW papers/experiment/ledger.hpp HAD experiment/experiment.hpp)
released(experiment/outcome.hpp
  NOW papers/experiment/outcome.hpp
  HAD <array> <bitset> <cstdint> <string_view>)
released(experiment/rate.hpp NOW papers/experiment/rate.hpp HAD <algorithm> <cmath> <cstdint>)
released(experiment/specimen.hpp
  NOW papers/experiment/specimen.hpp
  HAD core/errors.hpp core/target.hpp storage/simulator.hpp)
released(experiment/survey.hpp
  NOW papers/experiment/survey.hpp
  HAD core/layout.hpp storage/file_cluster.hpp storage/mangler.hpp)

released(formats/case_format.hpp HAD core/spec.hpp)
released(formats/encoding.hpp HAD <string>)
released(formats/files.hpp
  NOW cutpoint/base/files.hpp
  HAD <cstdint> <string> <string_view> <vector>)
released(formats/html/arrangement.hpp
  NOW cutpoint/report/html/arrangement.hpp
  HAD core/snapshot.hpp)
released(formats/html/diagram.hpp
  NOW cutpoint/report/html/diagram.hpp
  HAD formats/html/arrangement.hpp <set>)
released(formats/html/episode.hpp NOW cutpoint/report/html/episode.hpp HAD core/story.hpp)
released(formats/html/script.hpp NOW cutpoint/report/html/script.hpp HAD <string_view>)
released(formats/html/style.hpp NOW cutpoint/report/html/style.hpp HAD <string_view>)
released(formats/json.hpp HAD core/errors.hpp core/value.hpp formats/files.hpp)
released(formats/markup.hpp NOW cutpoint/report/markup.hpp HAD <string> <string_view>)
released(formats/matrix.hpp HAD core/value.hpp)
released(formats/overhead_figure.hpp NOW papers/theory/overhead_figure.hpp HAD <string>)
released(formats/reproducer_format.hpp HAD core/spec.hpp)
released(formats/results_format.hpp HAD core/result.hpp)
released(formats/run_report.hpp
  NOW cutpoint/report/run_report.hpp
  HAD core/result.hpp core/story.hpp
  NAMES [[
    using Standing = ResultStatus;
    inline Standing standing_of(const Result& result) { return status_of(result); }]])
released(formats/shard_format.hpp HAD core/result.hpp)
released(formats/spec_format.hpp HAD core/spec.hpp)
released(formats/text_report.hpp
  NOW cutpoint/report/text_report.hpp
  HAD core/result.hpp core/story.hpp)

released(recovery/bit_vector.hpp
  NOW papers/recovery/bit_vector.hpp
  HAD recovery/recovery_points.hpp)
released(recovery/cache_space.hpp
  NOW papers/recovery/cache_space.hpp
  HAD recovery/os_file.hpp <cstring> <optional>)
released(recovery/checkpoints.hpp NOW papers/recovery/checkpoints.hpp HAD recovery/keeper.hpp)
released(recovery/keeper.hpp
  NOW papers/recovery/keeper.hpp
  HAD recovery/recoverable_object.hpp <semaphore.h> <sys/types.h> <array> <atomic> <csignal>)
released(recovery/os_file.hpp
  NOW papers/recovery/os_file.hpp
  HAD storage/bytes.hpp <string> <utility>)
released(recovery/record_index.hpp
  NOW papers/recovery/record_index.hpp
  HAD storage/record_file.hpp <utility> <vector>)
released(recovery/record_store.hpp
  NOW papers/recovery/record_store.hpp
  HAD recovery/os_file.hpp storage/record_file.hpp)
released(recovery/recoverable_copy.hpp
  NOW papers/recovery/recoverable_copy.hpp
  HAD recovery/recovery_points.hpp <utility>)
released(recovery/recoverable_file.hpp
  NOW papers/recovery/recoverable_file.hpp
  HAD recovery/cache_space.hpp recovery/record_index.hpp recovery/record_store.hpp
      recovery/recovery_points.hpp)
released(recovery/recoverable_object.hpp NOW papers/recovery/recoverable_object.hpp HAD <cstdint>)
released(recovery/recovery_block.hpp
  NOW papers/recovery/recovery_block.hpp
  HAD recovery/recovery_points.hpp <functional> <optional>)
released(recovery/recovery_error.hpp
  NOW papers/recovery/recovery_error.hpp
  HAD <cstdint> <cstring> <stdexcept> <string>)
released(recovery/recovery_points.hpp
  NOW papers/recovery/recovery_points.hpp
  HAD recovery/recoverable_object.hpp recovery/recovery_error.hpp <iosfwd> <memory> <span> <vector>)

released(search/check.hpp HAD core/result.hpp <functional>)
released(search/exhaustive.hpp
  NOW cutpoint/search/exhaustive.hpp cutpoint/judge/script_walk.hpp
  HAD search/strategy.hpp)
released(search/explorer.hpp
  NOW cutpoint/judge/explorer.hpp
  HAD core/result.hpp core/runner.hpp search/survivors.hpp)
released(search/order.hpp HAD core/case.hpp)
released(search/probe.hpp HAD core/spec.hpp)
released(search/random.hpp
  HAD search/sketch.hpp search/strategy.hpp
  NAMES [[
    inline Sketch generate_sketch(const Spec& spec, std::uint64_t seed, std::uint64_t number) {
      return generate_case(spec, seed, number);
    }]])
released(search/shrink.hpp NOW cutpoint/shrink/shrink.hpp HAD core/spec.hpp core/stage.hpp)
released(search/sketch.hpp
  NOW cutpoint/search/case_draw.hpp
  HAD search/explorer.hpp
  NAMES [[
    using Sketch = CaseDraw;
    inline Sketch draw_sketch(std::size_t calls, std::size_t faults, Random& random) {
      return draw_case(calls, faults, random);
    }]])
released(search/strategy.hpp HAD search/explorer.hpp)
released(search/survivors.hpp
  NOW cutpoint/crash/crash_states.hpp
  HAD core/life.hpp core/spec.hpp storage/random.hpp
  NAMES [[
    class Survivors : public CrashStates {
     public:
      using CrashStates::CrashStates;
      using CrashStates::list_pending;
      using CrashStates::prepare;

      static void list_pending(Life& life, std::vector<Candidate>& writes) {
        list_pending(life.pending(), life.writes_before_call(), writes);
      }
      void prepare(Life& life, const Moment& moment) {
        prepare(life.pending(), life.writes_before_call(), moment);
      }
    };]])
released(search/workers.hpp HAD search/strategy.hpp)

released(storage/bytes.hpp NOW cutpoint/base/bytes.hpp HAD <cstdint> <span> <vector>)
released(storage/device.hpp
  HAD storage/geometry.hpp storage/memory.hpp storage/trace.hpp <optional> <stdexcept> <string>)
released(storage/disk.hpp HAD storage/device.hpp <string_view>)
released(storage/effects.hpp HAD storage/geometry.hpp storage/memory.hpp storage/trace.hpp)
released(storage/file_cluster.hpp
  NOW papers/experiment/file_cluster.hpp
  HAD storage/record_file.hpp storage/simulator.hpp)
released(storage/file_table.hpp
  HAD storage/memory.hpp <optional> <string> <string_view>
  NAMES [[
    namespace file_table {
    using Entry = DirectoryEntry;
    }]])
released(storage/flash.hpp HAD storage/device.hpp)
released(storage/geometry.hpp HAD <cstdint>)
released(storage/mangle_table.hpp
  NOW papers/experiment/mangle_table.hpp
  HAD storage/bytes.hpp <algorithm> <optional>)
released(storage/mangler.hpp
  NOW papers/experiment/mangler.hpp
  HAD storage/mangle_table.hpp storage/random.hpp storage/record_file.hpp storage/simulator.hpp
      <functional>)
released(storage/memory.hpp HAD storage/bytes.hpp <cstdlib> <cstring> <memory>)
released(storage/pending_writes.hpp
  NOW cutpoint/crash/pending_writes.hpp
  HAD storage/effects.hpp storage/simulator.hpp)
released(storage/random.hpp NOW cutpoint/base/random.hpp HAD <cstdint> <utility>)
released(storage/record_file.hpp HAD storage/device.hpp <algorithm>)
released(storage/simulator.hpp HAD storage/device.hpp <limits> <utility>)
released(storage/trace.hpp HAD storage/bytes.hpp storage/memory.hpp)

released(theory/nearest_instance.hpp
  NOW papers/theory/nearest_instance.hpp
  HAD theory/pointer_vector.hpp)
released(theory/pointer_vector.hpp
  NOW papers/theory/pointer_vector.hpp
  HAD <optional> <string> <vector>)
released(theory/safe_order.hpp
  NOW papers/theory/safe_order.hpp
  HAD <cstdint> <vector>
  NAMES [[
    namespace theory {
    using Change = StructuralChange;
    using Progress = UpdateProgress;
    using Stage = UpdateStage;
    }]])
released(theory/theorems.hpp NOW papers/theory/theorems.hpp HAD theory/safe_order.hpp <string>)
released(theory/transfer_costs.hpp
  NOW papers/theory/transfer_costs.hpp
  HAD <cstdint> <string> <vector>)
