// Uses every public name of release 0.1, as listed by clang from that release's headers: members,
// overloads, default arguments, the order of an aggregate's members, and what a subclass overrides.
// It is compiled and linked, and never run.
//
// HEADER is the one header to include, and the macro named after it picks its section. A section
// turns on those of the headers that it included, which all come later.

#include HEADER

namespace cutpoint {
template <class T>
T an() {
  T (*volatile make)() = nullptr;
  return make();
}
template <class T>
void is(T) {}
template <class... T>
void are(const T&...) {}
}  // namespace cutpoint

#if defined(THEORY_TRANSFER_COSTS_HPP) || defined(EVERY_HEADER)
namespace cutpoint::costs::in_theory_transfer_costs {
using cutpoint::costs::Machine, cutpoint::costs::kMachineA, cutpoint::costs::kMachineB,
    cutpoint::costs::Parameters, cutpoint::costs::parameters_of, cutpoint::costs::c1,
    cutpoint::costs::c2, cutpoint::costs::c3, cutpoint::costs::model1_directory,
    cutpoint::costs::model1_segments, cutpoint::costs::model1_tables,
    cutpoint::costs::model2_segments, cutpoint::costs::model2_tables, cutpoint::costs::bit_map,
    cutpoint::costs::restart_integrated, cutpoint::costs::restart_indexed,
    cutpoint::costs::update_integrated, cutpoint::costs::update_indexed, cutpoint::costs::Pattern,
    cutpoint::costs::Overhead, cutpoint::costs::compare_designs;
void use() {
  is<std::uint32_t&>(an<Machine&>().address_bits);
  is<std::uint64_t&>(an<Machine&>().core_bits);
  is<std::uint64_t&>(an<Machine&>().segment_slots);
  is<std::uint64_t&>(an<Machine&>().segments);
  is<std::uint64_t&>(an<Machine&>().active_files);
  is<std::uint64_t>(an<const Machine&>().most_table_slots());
  is<double>(an<const Machine&>().resident_map(an<std::uint64_t>()));
  are(Machine{an<std::uint32_t>(), an<std::uint64_t>(), an<std::uint64_t>(), an<std::uint64_t>(),
              an<std::uint64_t>()});
  are(kMachineA);
  are(kMachineB);
  is<double&>(an<Parameters&>().change);
  is<double&>(an<Parameters&>().segment_change);
  is<std::vector<double>&>(an<Parameters&>().chains);
  is<std::uint64_t&>(an<Parameters&>().segment_slots);
  is<std::uint64_t&>(an<Parameters&>().segments);
  is<std::uint64_t&>(an<Parameters&>().table_slots);
  is<std::uint64_t&>(an<Parameters&>().active_files);
  is<double&>(an<Parameters&>().resident_map);
  is<std::uint64_t&>(an<Parameters&>().tables);
  is<std::uint64_t&>(an<Parameters&>().files);
  is<std::uint64_t&>(an<Parameters&>().page_entries);
  is<double>(an<const Parameters&>().mean_chain());
  are(Parameters{an<double>(), an<double>(), an<std::vector<double>>(), an<std::uint64_t>(),
                 an<std::uint64_t>(), an<std::uint64_t>(), an<std::uint64_t>(), an<double>(),
                 an<std::uint64_t>(), an<std::uint64_t>(), an<std::uint64_t>()});
  is<costs::Parameters>(
      parameters_of(an<const costs::Machine&>(), an<std::uint64_t>(), an<double>()));
  is<double>(c1(an<const costs::Parameters&>()));
  is<double>(c2(an<const costs::Parameters&>()));
  is<double>(c3(an<const costs::Parameters&>()));
  is<double>(model1_directory(an<const costs::Parameters&>()));
  is<double>(model1_segments(an<const costs::Parameters&>()));
  is<double>(model1_tables(an<const costs::Parameters&>()));
  is<double>(model2_segments(an<const costs::Parameters&>()));
  is<double>(model2_tables(an<const costs::Parameters&>()));
  is<double>(bit_map(an<const costs::Parameters&>()));
  is<double>(restart_integrated(an<const costs::Parameters&>()));
  is<double>(restart_indexed(an<const costs::Parameters&>()));
  is<double>(update_integrated(an<const costs::Parameters&>()));
  is<double>(update_indexed(an<const costs::Parameters&>()));
  are(Pattern::model1, Pattern::model2);
  is<std::string&>(an<Overhead&>().design);
  is<double&>(an<Overhead&>().transfers);
  are(Overhead{an<std::string>(), an<double>()});
  is<std::vector<Overhead>>(
      compare_designs(an<const costs::Machine&>(), an<costs::Pattern>(), an<double>()));
}
}  // namespace cutpoint::costs::in_theory_transfer_costs
#endif

#if defined(THEORY_THEOREMS_HPP) || defined(EVERY_HEADER)
#define THEORY_SAFE_ORDER_HPP
namespace cutpoint::theory::in_theory_theorems {
using cutpoint::theory::Figures, cutpoint::theory::figures_of, cutpoint::theory::Inequality,
    cutpoint::theory::Condition, cutpoint::theory::main_storage_condition,
    cutpoint::theory::external_storage_condition;
void use() {
  is<int&>(an<Figures&>().c1);
  is<int&>(an<Figures&>().c2);
  is<int&>(an<Figures&>().p);
  is<int&>(an<Figures&>().changes_in_m);
  is<int&>(an<Figures&>().pointers_outside_m);
  is<bool>(an<const Figures&>() == an<const theory::Figures&>());
  are(Figures{an<int>(), an<int>(), an<int>(), an<int>(), an<int>()});
  is<theory::Figures>(figures_of(an<const theory::UpdateShape&>()));
  is<const char*&>(an<Inequality&>().left_name);
  is<int&>(an<Inequality&>().left);
  is<const char*&>(an<Inequality&>().right_name);
  is<int&>(an<Inequality&>().right);
  is<bool>(an<const Inequality&>().holds());
  is<std::string>(an<const Inequality&>().describe());
  are(Inequality{an<const char*>(), an<int>(), an<const char*>(), an<int>()});
  is<theory::Inequality&>(an<Condition&>().case_a);
  is<std::vector<Inequality>&>(an<Condition&>().case_b);
  is<bool>(an<const Condition&>().meets_case_b());
  is<bool>(an<const Condition&>().holds());
  are(Condition{an<theory::Inequality>(), an<std::vector<Inequality>>()});
  is<theory::Condition>(main_storage_condition(an<const theory::UpdateShape&>()));
  is<theory::Condition>(external_storage_condition(an<const theory::UpdateShape&>()));
}
}  // namespace cutpoint::theory::in_theory_theorems
#endif

#if defined(THEORY_SAFE_ORDER_HPP) || defined(EVERY_HEADER)
namespace cutpoint::theory::in_theory_safe_order {
using cutpoint::theory::ChangeKind, cutpoint::theory::Change, cutpoint::theory::UpdateShape,
    cutpoint::theory::WriteUnit, cutpoint::theory::Progress, cutpoint::theory::Stage,
    cutpoint::theory::WriteOrder, cutpoint::theory::search_order, cutpoint::theory::Write,
    cutpoint::theory::writes_of;
void use() {
  are(ChangeKind::fresh, ChangeKind::link, ChangeKind::other);
  is<int&>(an<Change&>().node);
  is<theory::ChangeKind&>(an<Change&>().kind);
  are(Change{an<int>(), an<theory::ChangeKind>()});
  is<int&>(an<UpdateShape&>().r);
  is<std::vector<Change>&>(an<UpdateShape&>().changes);
  are(UpdateShape{an<int>(), an<std::vector<Change>>()});
  are(WriteUnit::field, WriteUnit::part_of_node, WriteUnit::whole_node);
  is<int&>(an<Progress&>().fresh);
  is<int&>(an<Progress&>().old);
  is<bool&>(an<Progress&>().visible);
  an<Progress&>().add(an<theory::ChangeKind>());
  is<int>(an<const Progress&>().from_before());
  is<int>(an<const Progress&>().from_after(an<const theory::UpdateShape&>()));
  is<bool>(an<const Progress&>().is_safe(an<const theory::UpdateShape&>()));
  is<bool>(an<const Progress&>() < an<const theory::Progress&>());
  are(Progress{an<int>(), an<int>(), an<bool>()});
  are(Stage::early, Stage::central, Stage::late);
  is<std::vector<Stage>&>(an<WriteOrder&>().stages);
  is<bool&>(an<WriteOrder&>().safe);
  are(WriteOrder{an<std::vector<Stage>>(), an<bool>()});
  is<theory::WriteOrder>(search_order(an<const theory::UpdateShape&>(), an<theory::WriteUnit>()));
  is<std::vector<std::size_t>>(an<Write>());
  is<std::vector<Write>>(writes_of(an<const theory::UpdateShape&>(),
                                   an<const theory::WriteOrder&>(), an<theory::WriteUnit>()));
}
}  // namespace cutpoint::theory::in_theory_safe_order
#endif

#if defined(THEORY_NEAREST_INSTANCE_HPP) || defined(EVERY_HEADER)
#define THEORY_POINTER_VECTOR_HPP
namespace cutpoint::theory::in_theory_nearest_instance {
using cutpoint::theory::kBlankNode, cutpoint::theory::Neighbour,
    cutpoint::theory::nearest_instances;
void use() {
  are(kBlankNode);
  is<int&>(an<Neighbour&>().length);
  is<std::vector<int>&>(an<Neighbour&>().nodes);
  is<int&>(an<Neighbour&>().changes);
  are(Neighbour{an<int>(), an<std::vector<int>>(), an<int>()});
  is<theory::Neighbour>(nearest_instances(an<const theory::PointerVector&>(), an<int>()));
}
}  // namespace cutpoint::theory::in_theory_nearest_instance
#endif

#if defined(THEORY_POINTER_VECTOR_HPP) || defined(EVERY_HEADER)
namespace cutpoint::theory::in_theory_pointer_vector {
using cutpoint::theory::PointerVector, cutpoint::theory::kMaxPointers,
    cutpoint::theory::kMaxDistance, cutpoint::theory::objection_to, cutpoint::theory::header_count,
    cutpoint::theory::total_distance, cutpoint::theory::correctability,
    cutpoint::theory::modified_list, cutpoint::theory::spiral_list, cutpoint::theory::linked_list,
    cutpoint::theory::describe;
void use() {
  is<std::vector<int>>(an<PointerVector>());
  are(kMaxPointers);
  are(kMaxDistance);
  is<std::optional<std::string>>(objection_to(an<const theory::PointerVector&>()));
  is<int>(header_count(an<const theory::PointerVector&>()));
  is<int>(total_distance(an<const theory::PointerVector&>()));
  is<int>(correctability(an<const theory::PointerVector&>()));
  is<theory::PointerVector>(modified_list(an<int>()));
  is<theory::PointerVector>(spiral_list(an<int>()));
  is<theory::PointerVector>(linked_list(an<int>()));
  is<std::string>(describe(an<const theory::PointerVector&>()));
}
}  // namespace cutpoint::theory::in_theory_pointer_vector
#endif

#if defined(STORAGE_FILE_TABLE_HPP) || defined(EVERY_HEADER)
#define STORAGE_MEMORY_HPP
namespace cutpoint::file_table::in_storage_file_table {
using cutpoint::file_table::kMaxNameLength, cutpoint::file_table::Entry, cutpoint::file_table::find,
    cutpoint::file_table::entries, cutpoint::file_table::fresh_file, cutpoint::file_table::is_file,
    cutpoint::file_table::size, cutpoint::file_table::used, cutpoint::file_table::link,
    cutpoint::file_table::unlink, cutpoint::file_table::resize;
void use() {
  are(kMaxNameLength);
  is<std::string&>(an<Entry&>().name);
  is<SegmentId&>(an<Entry&>().file);
  are(Entry{an<std::string>(), an<SegmentId>()});
  is<std::optional<SegmentId>>(find(an<const Memory&>(), an<std::string_view>()));
  is<std::vector<Entry>>(entries(an<const Memory&>()));
  is<SegmentId>(fresh_file(an<const Memory&>()));
  is<bool>(is_file(an<const Memory&>(), an<SegmentId>()));
  is<std::uint64_t>(size(an<const Memory&>(), an<SegmentId>()));
  is<std::uint64_t>(used(an<const Memory&>()));
  link(an<Memory&>(), an<std::string_view>(), an<SegmentId>());
  unlink(an<Memory&>(), an<std::string_view>());
  resize(an<Memory&>(), an<SegmentId>(), an<std::uint64_t>());
}
}  // namespace cutpoint::file_table::in_storage_file_table
#endif

#if defined(SEARCH_WORKERS_HPP) || defined(EVERY_HEADER)
#define SEARCH_STRATEGY_HPP
namespace cutpoint::in_search_workers {
using cutpoint::Job, cutpoint::Stop, cutpoint::run_in_workers;
void use() {
  is<const Spec*&>(an<Job&>().spec);
  is<const Strategy*&>(an<Job&>().strategy);
  is<std::uint64_t&>(an<Job&>().seed);
  is<Isolation&>(an<Job&>().isolation);
  is<std::vector<std::uint64_t>&>(an<Job&>().units);
  are(Job{an<const Spec*>(), an<const Strategy*>(), an<std::uint64_t>(), an<Isolation>(),
          an<std::vector<std::uint64_t>>()});
  is<std::uint64_t&>(an<Stop&>().unit);
  is<std::optional<Failure>&>(an<Stop&>().failure);
  is<std::uint64_t&>(an<Stop&>().lives_survived);
  is<Ending&>(an<Stop&>().ending);
  is<Tally&>(an<Stop&>().tally);
  are(Stop{an<std::uint64_t>(), an<std::optional<Failure>>(), an<std::uint64_t>(), an<Ending>(),
           an<Tally>()});
  is<std::optional<Stop>>(run_in_workers(an<const Job&>(), an<std::size_t>(), an<Progress&>(),
                                         an<const std::function<bool()>&>()));
}
}  // namespace cutpoint::in_search_workers
#endif

#if defined(SEARCH_SHRINK_HPP) || defined(EVERY_HEADER)
#define CORE_SPEC_HPP
#define CORE_STAGE_HPP
namespace cutpoint::in_search_shrink {
using cutpoint::kLeastShrinkBudget, cutpoint::Interrupted, cutpoint::shrink,
    cutpoint::without_operations, cutpoint::faults_of;
void use() {
  are(kLeastShrinkBudget);
  is<std::function<bool()>>(an<Interrupted>());
  is<Failure>(shrink(an<const Rig&>(), an<const Failure&>()));
  is<Failure>(shrink(an<const Rig&>(), an<const Failure&>(), an<bool>(), an<const Interrupted&>()));
  is<Scenario>(without_operations(an<Scenario>(), an<std::uint32_t>(), an<std::uint32_t>()));
  is<Faults>(faults_of(an<const Scenario&>()));
}
}  // namespace cutpoint::in_search_shrink
#endif

#if defined(SEARCH_RANDOM_HPP) || defined(EVERY_HEADER)
#define SEARCH_SKETCH_HPP
#define SEARCH_STRATEGY_HPP
namespace cutpoint::in_search_random {
using cutpoint::make_random, cutpoint::generate_sketch, cutpoint::shrink_with_rapidcheck;
void use() {
  is<std::unique_ptr<Strategy>>(make_random(an<const Spec&>(), an<std::uint64_t>()));
  is<Sketch>(generate_sketch(an<const Spec&>(), an<std::uint64_t>(), an<std::uint64_t>()));
  is<Sketch>(shrink_with_rapidcheck(an<const Spec&>(), an<std::uint64_t>(), an<std::uint64_t>(),
                                    an<const std::function<bool(const Sketch&)>&>()));
}
}  // namespace cutpoint::in_search_random
#endif

#if defined(SEARCH_PROBE_HPP) || defined(EVERY_HEADER)
#define CORE_SPEC_HPP
namespace cutpoint::in_search_probe {
using cutpoint::Probe, cutpoint::probe, cutpoint::check_can_be_isolated;
void use() {
  is<bool&>(an<Probe&>().needs_isolation);
  is<std::optional<Scenario>&>(an<Probe&>().nondeterministic);
  are(Probe{an<bool>(), an<std::optional<Scenario>>()});
  is<Probe>(probe(an<const Spec&>()));
  check_can_be_isolated(an<const Spec&>());
}
}  // namespace cutpoint::in_search_probe
#endif

#if defined(SEARCH_ORDER_HPP) || defined(EVERY_HEADER)
#define CORE_CASE_HPP
namespace cutpoint::in_search_order {
using cutpoint::OrderStep, cutpoint::OrderResult, cutpoint::kDefaultOrderBudget,
    cutpoint::find_order;
void use() {
  is<std::optional<std::int64_t>&>(an<OrderStep&>().write);
  is<std::string&>(an<OrderStep&>().text);
  are(OrderStep{an<std::optional<std::int64_t>>(), an<std::string>()});
  are(OrderResult::Outcome::found, OrderResult::Outcome::none_exists,
      OrderResult::Outcome::out_of_budget);
  is<OrderResult::Outcome&>(an<OrderResult&>().outcome);
  is<std::vector<OrderStep>&>(an<OrderResult&>().steps);
  is<std::uint64_t&>(an<OrderResult&>().states);
  is<bool&>(an<OrderResult&>().sampled);
  is<bool&>(an<OrderResult&>().syncs_minimal);
  are(OrderResult{an<OrderResult::Outcome>(), an<std::vector<OrderStep>>(), an<std::uint64_t>(),
                  an<bool>(), an<bool>()});
  are(kDefaultOrderBudget);
  is<OrderResult>(find_order(an<const Case&>()));
  is<OrderResult>(find_order(an<const Case&>(), an<std::uint64_t>()));
}
}  // namespace cutpoint::in_search_order
#endif

#if defined(SEARCH_EXHAUSTIVE_HPP) || defined(EVERY_HEADER)
#define SEARCH_STRATEGY_HPP
namespace cutpoint::in_search_exhaustive {
using cutpoint::make_exhaustive, cutpoint::list_calls, cutpoint::ScriptWalk;
void use() {
  is<std::unique_ptr<Strategy>>(make_exhaustive(an<const Spec&>()));
  is<std::vector<Call>>(list_calls(an<const Vocabulary&>(), an<const Search&>()));
  is<std::function<bool(const Script&)>>(an<ScriptWalk::Visit>());
  are(ScriptWalk(an<const Target&>(), an<std::span<const Call>>(), an<Script>()));
  is<bool>(an<ScriptWalk&>().for_each(an<std::span<const std::size_t>>(), an<std::size_t>(),
                                      an<const ScriptWalk::Visit&>()));
}
}  // namespace cutpoint::in_search_exhaustive
#endif

#if defined(SEARCH_STRATEGY_HPP) || defined(EVERY_HEADER)
#define SEARCH_EXPLORER_HPP
namespace cutpoint::in_search_strategy {
using cutpoint::Strategy;
struct MyStrategy : Strategy {
  std::uint64_t unit_count() const override;
  double weight(std::uint64_t) const override;
  std::optional<Failure> run_unit(std::uint64_t, Explorer&) const override;
};
static_assert(!std::is_abstract_v<MyStrategy>);
void use() {
  is<std::uint64_t>(an<const Strategy&>().unit_count());
  is<double>(an<const Strategy&>().weight(an<std::uint64_t>()));
  is<std::optional<Failure>>(an<const Strategy&>().run_unit(an<std::uint64_t>(), an<Explorer&>()));
}
}  // namespace cutpoint::in_search_strategy
#endif

#if defined(SEARCH_CHECK_HPP) || defined(EVERY_HEADER)
#define CORE_RESULT_HPP
namespace cutpoint::in_search_check {
using cutpoint::CheckOptions, cutpoint::check, cutpoint::replay, cutpoint::judge_replay;
void use() {
  is<std::uint64_t&>(an<CheckOptions&>().seed);
  is<std::size_t&>(an<CheckOptions&>().jobs);
  is<Shard&>(an<CheckOptions&>().shard);
  is<bool&>(an<CheckOptions&>().shrink);
  is<std::function<bool(double)>&>(an<CheckOptions&>().keep_going);
  is<std::function<bool()>&>(an<CheckOptions&>().interrupted);
  are(CheckOptions{an<std::uint64_t>(), an<std::size_t>(), an<Shard>(), an<bool>(),
                   an<std::function<bool(double)>>(), an<std::function<bool()>>()});
  is<Result>(check(an<const Spec&>(), an<const CheckOptions&>(), an<Progress&>()));
  is<Result>(check(an<const Spec&>()));
  is<Result>(check(an<const Spec&>(), an<const CheckOptions&>()));
  is<Result>(replay(an<const Reproducer&>()));
  is<Result>(judge_replay(an<const Reproducer&>(), an<const std::optional<Violation>&>()));
}
}  // namespace cutpoint::in_search_check
#endif

#if defined(RECOVERY_RECOVERY_BLOCK_HPP) || defined(EVERY_HEADER)
#define RECOVERY_RECOVERY_POINTS_HPP
namespace cutpoint::in_recovery_recovery_block {
using cutpoint::run_recovery_block;
void use() {
  is<std::optional<std::size_t>>(run_recovery_block(an<RecoveryPoints&>(),
                                                    an<const std::vector<std::function<void()>>&>(),
                                                    an<const std::function<bool(PointId)>&>()));
}
}  // namespace cutpoint::in_recovery_recovery_block
#endif

#if defined(RECOVERY_RECOVERABLE_FILE_HPP) || defined(EVERY_HEADER)
#define RECOVERY_CACHE_SPACE_HPP
#define RECOVERY_RECORD_INDEX_HPP
#define RECOVERY_RECORD_STORE_HPP
#define RECOVERY_RECOVERY_POINTS_HPP
namespace cutpoint::in_recovery_recoverable_file {
using cutpoint::CacheOptions, cutpoint::RecoverableFile;
void use() {
  is<std::uint32_t&>(an<CacheOptions&>().records_in_memory);
  is<DropBy&>(an<CacheOptions&>().drop_by);
  are(CacheOptions{an<std::uint32_t>(), an<DropBy>()});
  is<RecordStore*>(an<RecoverableFile*>());
  are(RecoverableFile(an<RecoveryPoints&>(), an<RecordStore&>()));
  are(RecoverableFile(an<RecoveryPoints&>(), an<RecordStore&>(), an<const CacheOptions&>()));
  an<RecoverableFile&>().read_prior(an<PointId>(), an<RecordId>(), an<std::span<Word>>());
  is<std::vector<PointId>>(an<const RecoverableFile&>().chain(an<RecordId>()));
  is<std::uint32_t>(an<const RecoverableFile&>().recovery_file_records());
}
}  // namespace cutpoint::in_recovery_recoverable_file
#endif

#if defined(RECOVERY_RECOVERABLE_COPY_HPP) || defined(EVERY_HEADER)
#define RECOVERY_RECOVERY_POINTS_HPP
namespace cutpoint::in_recovery_recoverable_copy {
using cutpoint::RecoverableCopy;
void use() {
  is<const int&>(RecoverableCopy<int>(an<RecoveryPoints&>(), an<int&>()).prior(an<PointId>()));
  are(RecoverableCopy<int>(an<RecoveryPoints&>(), an<int&>(), DropBy::restore));
}
}  // namespace cutpoint::in_recovery_recoverable_copy
#endif

#if defined(RECOVERY_RECORD_STORE_HPP) || defined(EVERY_HEADER)
#define RECOVERY_OS_FILE_HPP
#define STORAGE_RECORD_FILE_HPP
namespace cutpoint::in_recovery_record_store {
using cutpoint::RecordStore, cutpoint::ArrayStore, cutpoint::MemoryStore,
    cutpoint::SharedMemoryStore, cutpoint::DeviceStore, cutpoint::DiskStore;
struct MyRecordStore : RecordStore {
  std::string directory() const override;
  bool is_shared() const override;
  void load(RecordId, std::span<Word>) override;
  void store(RecordId, std::span<const Word>) override;
};
static_assert(!std::is_abstract_v<MyRecordStore>);
void use() {
  are(RecordStore::kMaxWords);
  is<std::uint32_t>(an<const RecordStore&>().words());
  is<std::uint32_t>(an<const RecordStore&>().records());
  an<RecordStore&>().read(an<RecordId>(), an<std::span<Word>>());
  an<RecordStore&>().write(an<RecordId>(), an<std::span<const Word>>());
  is<std::string>(an<const RecordStore&>().directory());
  is<bool>(an<const RecordStore&>().is_shared());
  is<RecordStore*>(an<ArrayStore*>());
  is<ArrayStore*>(an<MemoryStore*>());
  are(MemoryStore(an<std::uint32_t>(), an<std::uint32_t>()));
  is<ArrayStore*>(an<SharedMemoryStore*>());
  are(SharedMemoryStore(an<std::uint32_t>(), an<std::uint32_t>()));
  is<bool>(an<const SharedMemoryStore&>().is_shared());
  is<RecordStore*>(an<DeviceStore*>());
  are(DeviceStore(an<const RecordFile&>()));
  is<RecordStore*>(an<DiskStore*>());
  are(DiskStore(an<const std::string&>(), an<std::uint32_t>(), an<std::uint32_t>()));
  is<std::string>(an<const DiskStore&>().directory());
  is<bool>(an<const DiskStore&>().is_shared());
}
}  // namespace cutpoint::in_recovery_record_store
#endif

#if defined(RECOVERY_RECORD_INDEX_HPP) || defined(EVERY_HEADER)
#define STORAGE_RECORD_FILE_HPP
namespace cutpoint::in_recovery_record_index {
using cutpoint::RecordIndex;
void use() {
  are(RecordIndex::kAbsent);
  is<bool>(an<const RecordIndex&>().empty());
  is<std::uint32_t>(an<const RecordIndex&>().find(an<RecordId>()));
  an<RecordIndex&>().make_room();
  an<RecordIndex&>().set(an<RecordId>(), an<std::uint32_t>());
  an<RecordIndex&>().erase(an<RecordId>());
}
}  // namespace cutpoint::in_recovery_record_index
#endif

#if defined(RECOVERY_CHECKPOINTS_HPP) || defined(EVERY_HEADER)
#define RECOVERY_KEEPER_HPP
namespace cutpoint::in_recovery_checkpoints {
using cutpoint::Checkpoints;
void use() {
  are(Checkpoints::kLimit);
  are(Checkpoints());
  is<std::uint64_t>(an<Checkpoints&>().take(an<PointId>()));
  if (an<bool>()) an<Checkpoints&>().resume(an<PointId>(), an<AfterRestore>());
  an<Checkpoints&>().release(an<PointId>());
  an<Checkpoints&>().spoil(an<PointId>());
  is<bool>(an<const Checkpoints&>().has(an<PointId>()));
  is<PointId>(an<const Checkpoints&>().newest_ever());
}
}  // namespace cutpoint::in_recovery_checkpoints
#endif

#if defined(RECOVERY_KEEPER_HPP) || defined(EVERY_HEADER)
#define RECOVERY_RECOVERABLE_OBJECT_HPP
namespace cutpoint::in_recovery_keeper {
using cutpoint::ProcessTable, cutpoint::kWakeSignal, cutpoint::run_under_keeper,
    cutpoint::end_process, cutpoint::die_with_keeper, cutpoint::BlockedSignals;
void use() {
  are(ProcessTable::kMaxPoints);
  are(ProcessTable::kBeingForked);
  is<PointId&>(an<ProcessTable::Holder&>().point);
  is<std::atomic<pid_t>&>(an<ProcessTable::Holder&>().pid);
  is<std::uint64_t&>(an<ProcessTable::Holder&>().restore_count);
  are(ProcessTable::Holder{an<PointId>(), an<std::atomic<pid_t>>(), an<std::uint64_t>()});
  is<pid_t&>(an<ProcessTable&>().keeper);
  is<std::atomic<pid_t>&>(an<ProcessTable&>().running);
  is<std::atomic<pid_t>&>(an<ProcessTable&>().successor);
  is<std::uint64_t&>(an<ProcessTable&>().successor_restore_count);
  is<std::atomic<pid_t>&>(an<ProcessTable&>().asked_to_copy);
  is<std::atomic<pid_t>&>(an<ProcessTable&>().copy);
  is<int&>(an<ProcessTable&>().copy_error);
  is<sem_t&>(an<ProcessTable&>().copied);
  is<PointId&>(an<ProcessTable&>().newest_ever);
  is<std::array<ProcessTable::Holder, ProcessTable::kMaxPoints>&>(an<ProcessTable&>().holders);
  are(ProcessTable{an<pid_t>(), an<std::atomic<pid_t>>(), an<std::atomic<pid_t>>(),
                   an<std::uint64_t>(), an<std::atomic<pid_t>>(), an<std::atomic<pid_t>>(),
                   an<int>(), an<sem_t>(), an<PointId>(),
                   an<std::array<ProcessTable::Holder, ProcessTable::kMaxPoints>>()});
  are(kWakeSignal);
  is<ProcessTable&>(run_under_keeper());
  end_process(an<pid_t>());
  die_with_keeper(an<const ProcessTable&>());
  are(BlockedSignals());
  is<const sigset_t&>(an<const BlockedSignals&>().all());
}
}  // namespace cutpoint::in_recovery_keeper
#endif

#if defined(RECOVERY_CACHE_SPACE_HPP) || defined(EVERY_HEADER)
#define RECOVERY_OS_FILE_HPP
namespace cutpoint::in_recovery_cache_space {
using cutpoint::CacheSpace;
void use() {
  is<std::uint32_t>(an<CacheSpace::Slot>());
  are(CacheSpace(an<std::uint32_t>(), an<const std::string&>(), an<std::uint32_t>()));
  is<bool>(an<const CacheSpace&>().has_recovery_file());
  is<std::uint32_t>(an<const CacheSpace&>().slots_on_disk());
  is<CacheSpace::Slot>(an<CacheSpace&>().put(an<std::span<const Word>>()));
  is<CacheSpace::Slot>(
      an<CacheSpace&>().replace(an<CacheSpace::Slot>(), an<std::span<const Word>>()));
  is<std::span<const Word>>(an<CacheSpace&>().view(an<CacheSpace::Slot>()));
  an<CacheSpace&>().release(an<CacheSpace::Slot>());
}
}  // namespace cutpoint::in_recovery_cache_space
#endif

#if defined(RECOVERY_OS_FILE_HPP) || defined(EVERY_HEADER)
#define STORAGE_BYTES_HPP
namespace cutpoint::in_recovery_os_file {
using cutpoint::OsFile;
void use() {
  is<OsFile>(OsFile::with_size(an<const std::string&>(), an<std::uint64_t>()));
  is<OsFile>(OsFile::nameless(an<const std::string&>()));
  are(OsFile(an<OsFile&&>()));
  an<const OsFile&>().read(an<std::uint64_t>(), an<std::span<Word>>());
  an<const OsFile&>().write(an<std::uint64_t>(), an<std::span<const Word>>());
  is<bool>(an<const OsFile&>().empty_out());
}
}  // namespace cutpoint::in_recovery_os_file
#endif

#if defined(RECOVERY_BIT_VECTOR_HPP) || defined(EVERY_HEADER)
#define RECOVERY_RECOVERY_POINTS_HPP
namespace cutpoint::in_recovery_bit_vector {
using cutpoint::BitVector;
void use() {
  are(BitVector(an<RecoveryPoints&>(), an<std::size_t>()));
  are(BitVector(an<RecoveryPoints&>(), an<std::size_t>(), an<DropBy>()));
  is<std::size_t>(an<const BitVector&>().size());
  is<bool>(an<const BitVector&>().test(an<std::size_t>()));
  is<bool>(an<const BitVector&>().test_prior(an<PointId>(), an<std::size_t>()));
  an<BitVector&>().set(an<std::size_t>());
  an<BitVector&>().clear();
}
}  // namespace cutpoint::in_recovery_bit_vector
#endif

#if defined(RECOVERY_RECOVERY_POINTS_HPP) || defined(EVERY_HEADER)
#define RECOVERY_RECOVERABLE_OBJECT_HPP
#define RECOVERY_RECOVERY_ERROR_HPP
namespace cutpoint::in_recovery_recovery_points {
using cutpoint::Checkpoints, cutpoint::RecoveryMode, cutpoint::Established,
    cutpoint::RecoveryPoints;
void use() {
  are(RecoveryMode::disjoint, RecoveryMode::inclusive);
  is<PointId&>(an<Established&>().point);
  is<std::uint64_t&>(an<Established&>().restore_count);
  are(Established{an<PointId>(), an<std::uint64_t>()});
  are(RecoveryPoints::kDefaultLimit);
  are(RecoveryPoints::Registration(an<RecoveryPoints&>(), an<RecoverableObject&>()));
  are(RecoveryPoints::Registration(an<RecoveryPoints&>(), an<RecoverableObject&>(), an<DropBy>()));
  are(RecoveryPoints());
  are(RecoveryPoints(an<RecoveryMode>(), an<std::size_t>()));
  is<Established>(an<RecoveryPoints&>().establish());
  an<RecoveryPoints&>().restore(an<PointId>(), an<AfterRestore>());
  an<RecoveryPoints&>().discard(an<PointId>());
  is<std::span<const PointId>>(an<const RecoveryPoints&>().active());
  is<std::size_t>(an<const RecoveryPoints&>().position(an<PointId>()));
  is<std::size_t>(an<const RecoveryPoints&>().object_count());
  an<RecoveryPoints&>().also_flush(an<std::ostream&>());
}
}  // namespace cutpoint::in_recovery_recovery_points
#endif

#if defined(RECOVERY_RECOVERY_ERROR_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_recovery_recovery_error {
using cutpoint::RecoveryError;
void use() {
  is<std::runtime_error*>(an<RecoveryError*>());
  are(RecoveryError::Kind::unknown_point, RecoveryError::Kind::too_many_points,
      RecoveryError::Kind::lost_point, RecoveryError::Kind::no_process,
      RecoveryError::Kind::storage, RecoveryError::Kind::misuse);
  are(RecoveryError(an<RecoveryError::Kind>(), an<const std::string&>()));
  are(RecoveryError(an<RecoveryError::Kind>(), an<const std::string&>(), an<int>()));
  is<RecoveryError::Kind>(an<const RecoveryError&>().kind());
}
}  // namespace cutpoint::in_recovery_recovery_error
#endif

#if defined(RECOVERY_RECOVERABLE_OBJECT_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_recovery_recoverable_object {
using cutpoint::PointId, cutpoint::AfterRestore, cutpoint::DropBy, cutpoint::RecoverableObject;
struct MyRecoverableObject : RecoverableObject {
  void establish(PointId) override;
  void restore(PointId, AfterRestore) override;
  void discard(PointId, PointId) override;
  void commit(PointId) override;
  void cancel_commit() override;
  bool commits_externally() const override;
};
static_assert(!std::is_abstract_v<MyRecoverableObject>);
void use() {
  are(PointId::none);
  are(AfterRestore::keep, AfterRestore::discard);
  are(DropBy::discard, DropBy::restore);
  an<RecoverableObject&>().establish(an<PointId>());
  an<RecoverableObject&>().restore(an<PointId>(), an<AfterRestore>());
  an<RecoverableObject&>().discard(an<PointId>(), an<PointId>());
  an<RecoverableObject&>().commit(an<PointId>());
  an<RecoverableObject&>().cancel_commit();
  is<bool>(an<const RecoverableObject&>().commits_externally());
}
}  // namespace cutpoint::in_recovery_recoverable_object
#endif

#if defined(FORMATS_TEXT_REPORT_HPP) || defined(EVERY_HEADER)
#define CORE_RESULT_HPP
#define CORE_STORY_HPP
namespace cutpoint::in_formats_text_report {
using cutpoint::TextStyle, cutpoint::format_result, cutpoint::verdict_word, cutpoint::describe_cut,
    cutpoint::shell_word;
void use() {
  is<bool&>(an<TextStyle&>().colour);
  is<std::string&>(an<TextStyle&>().program);
  are(TextStyle{an<bool>(), an<std::string>()});
  is<std::string>(format_result(an<const Result&>(), an<const Story*>()));
  is<std::string>(format_result(an<const Result&>(), an<const Story*>(), an<const TextStyle&>()));
  is<std::string_view>(verdict_word(an<const Result&>()));
  is<std::string>(describe_cut(an<const Scene&>()));
  is<std::string>(shell_word(an<std::string_view>()));
}
}  // namespace cutpoint::in_formats_text_report
#endif

#if defined(FORMATS_SPEC_FORMAT_HPP) || defined(EVERY_HEADER)
#define CORE_SPEC_HPP
namespace cutpoint::in_formats_spec_format {
using cutpoint::read_specs, cutpoint::load_specs;
void use() {
  is<std::vector<Spec>>(read_specs(an<const Value&>(), an<std::string_view>()));
  is<std::vector<Spec>>(load_specs(an<const std::string&>()));
}
}  // namespace cutpoint::in_formats_spec_format
#endif

#if defined(FORMATS_SHARD_FORMAT_HPP) || defined(EVERY_HEADER)
#define CORE_RESULT_HPP
namespace cutpoint::in_formats_shard_format {
using cutpoint::write_shard_header, cutpoint::write_shard_part, cutpoint::MergedShards,
    cutpoint::merge_shards;
void use() {
  is<Value>(write_shard_header(an<Shard>(), an<std::uint64_t>(), an<std::string_view>()));
  is<Value>(write_shard_part(an<const Spec&>(), an<const Progress&>(), an<const Result&>()));
  is<std::vector<Result>&>(an<MergedShards&>().results);
  is<std::vector<std::string>&>(an<MergedShards&>().errors);
  are(MergedShards{an<std::vector<Result>>(), an<std::vector<std::string>>()});
  is<MergedShards>(merge_shards(an<const std::vector<std::string>&>()));
}
}  // namespace cutpoint::in_formats_shard_format
#endif

#if defined(FORMATS_RUN_REPORT_HPP) || defined(EVERY_HEADER)
#define CORE_RESULT_HPP
#define CORE_STORY_HPP
namespace cutpoint::in_formats_run_report {
using cutpoint::Standing, cutpoint::standing_of, cutpoint::RunReport, cutpoint::format_html,
    cutpoint::format_junit;
void use() {
  are(Standing::error, Standing::unexpected, Standing::incomplete, Standing::expected);
  is<Standing>(standing_of(an<const Result&>()));
  is<Result&>(an<RunReport::Entry&>().result);
  is<std::optional<Story>&>(an<RunReport::Entry&>().story);
  are(RunReport::Entry{an<Result>(), an<std::optional<Story>>()});
  is<std::vector<RunReport::Entry>&>(an<RunReport&>().entries);
  is<std::vector<std::string>&>(an<RunReport&>().errors);
  is<bool&>(an<RunReport&>().one_of_shards);
  is<std::string&>(an<RunReport&>().program);
  is<Standing>(an<const RunReport&>().standing(an<const Result&>()));
  is<std::size_t>(an<const RunReport&>().count(an<Standing>()));
  are(RunReport{an<std::vector<RunReport::Entry>>(), an<std::vector<std::string>>(), an<bool>(),
                an<std::string>()});
  is<std::string>(format_html(an<const RunReport&>()));
  is<std::string>(format_junit(an<const RunReport&>()));
}
}  // namespace cutpoint::in_formats_run_report
#endif

#if defined(FORMATS_RESULTS_FORMAT_HPP) || defined(EVERY_HEADER)
#define CORE_RESULT_HPP
namespace cutpoint::in_formats_results_format {
using cutpoint::write_result, cutpoint::write_progress, cutpoint::read_progress;
void use() {
  is<Value>(write_result(an<const Result&>()));
  is<Value>(write_progress(an<const Progress&>()));
  is<Progress>(read_progress(an<Settings&>()));
}
}  // namespace cutpoint::in_formats_results_format
#endif

#if defined(FORMATS_REPRODUCER_FORMAT_HPP) || defined(EVERY_HEADER)
#define CORE_SPEC_HPP
namespace cutpoint::in_formats_reproducer_format {
using cutpoint::is_reproducer, cutpoint::read_reproducer, cutpoint::write_reproducer,
    cutpoint::load_reproducer, cutpoint::save_reproducer;
void use() {
  is<bool>(is_reproducer(an<const Value&>()));
  is<Reproducer>(read_reproducer(an<const Value&>(), an<std::string_view>()));
  is<Value>(write_reproducer(an<const Reproducer&>()));
  is<Reproducer>(load_reproducer(an<const std::string&>()));
  is<std::string>(save_reproducer(an<const Reproducer&>(), an<const std::string&>()));
}
}  // namespace cutpoint::in_formats_reproducer_format
#endif

#if defined(FORMATS_OVERHEAD_FIGURE_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_formats_overhead_figure {
using cutpoint::draw_overhead_figure;
void use() { is<std::string>(draw_overhead_figure()); }
}  // namespace cutpoint::in_formats_overhead_figure
#endif

#if defined(FORMATS_MATRIX_HPP) || defined(EVERY_HEADER)
#define CORE_VALUE_HPP
namespace cutpoint::in_formats_matrix {
using cutpoint::kMaxCombinations, cutpoint::Combination, cutpoint::expand_matrix;
void use() {
  are(kMaxCombinations);
  is<std::vector<std::pair<std::string, Value>>&>(an<Combination&>().choices);
  is<Value&>(an<Combination&>().spec);
  is<std::string>(an<const Combination&>().label());
  are(Combination{an<std::vector<std::pair<std::string, Value>>>(), an<Value>()});
  is<std::vector<Combination>>(expand_matrix(an<const Value&>()));
}
}  // namespace cutpoint::in_formats_matrix
#endif

#if defined(FORMATS_MARKUP_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_formats_markup {
using cutpoint::escape, cutpoint::escape_lines;
void use() {
  is<std::string>(escape(an<std::string_view>()));
  is<std::string>(escape_lines(an<std::string_view>()));
}
}  // namespace cutpoint::in_formats_markup
#endif

#if defined(FORMATS_JSON_HPP) || defined(EVERY_HEADER)
#define CORE_ERRORS_HPP
#define CORE_VALUE_HPP
#define FORMATS_FILES_HPP
namespace cutpoint::in_formats_json {
using cutpoint::JsonLimits, cutpoint::parse_json, cutpoint::dump_json, cutpoint::read_json_file;
void use() {
  is<std::uint64_t&>(an<JsonLimits&>().file_size);
  is<std::size_t&>(an<JsonLimits&>().values);
  is<std::size_t&>(an<JsonLimits&>().depth);
  is<std::size_t&>(an<JsonLimits&>().keys_in_object);
  are(JsonLimits{an<std::uint64_t>(), an<std::size_t>(), an<std::size_t>(), an<std::size_t>()});
  is<Value>(parse_json(an<std::string>()));
  is<Value>(parse_json(an<std::string>(), an<const JsonLimits&>()));
  is<std::string>(dump_json(an<const Value&>()));
  is<Value>(read_json_file("", [](Value value) { return value; }));
  is<Value>(read_json_file(
      "", [](Value value) { return value; }, JsonLimits{}));
}
}  // namespace cutpoint::in_formats_json
#endif

#if defined(FORMATS_HTML_STYLE_HPP) || defined(EVERY_HEADER)
namespace cutpoint::html::in_formats_html_style {
using cutpoint::html::kStyle;
void use() { are(kStyle); }
}  // namespace cutpoint::html::in_formats_html_style
#endif

#if defined(FORMATS_HTML_SCRIPT_HPP) || defined(EVERY_HEADER)
namespace cutpoint::html::in_formats_html_script {
using cutpoint::html::kScript;
void use() { are(kScript); }
}  // namespace cutpoint::html::in_formats_html_script
#endif

#if defined(FORMATS_HTML_EPISODE_HPP) || defined(EVERY_HEADER)
#define CORE_STORY_HPP
namespace cutpoint::html::in_formats_html_episode {
using cutpoint::html::format_crash, cutpoint::html::format_damage, cutpoint::html::format_ending;
void use() {
  is<std::string>(format_crash(an<const Rig&>(), an<const Scene&>()));
  is<std::string>(format_damage(an<const Rig&>(), an<const Scenario&>(), an<const Story&>()));
  is<std::string>(format_ending(an<const Rig&>(), an<const Snapshot&>()));
}
}  // namespace cutpoint::html::in_formats_html_episode
#endif

#if defined(FORMATS_HTML_DIAGRAM_HPP) || defined(EVERY_HEADER)
#define FORMATS_HTML_ARRANGEMENT_HPP
namespace cutpoint::html::in_formats_html_diagram {
using cutpoint::html::Frame, cutpoint::html::Diagram;
void use() {
  is<Snapshot&>(an<Frame&>().records);
  is<std::set<std::uint64_t>&>(an<Frame&>().wrong);
  is<std::set<std::uint64_t>&>(an<Frame&>().written);
  are(Frame{an<Snapshot>(), an<std::set<std::uint64_t>>(), an<std::set<std::uint64_t>>()});
  are(Diagram(an<const Layout&>(), an<const Snapshot&>(), an<std::span<const Frame>>()));
  is<std::string>(an<const Diagram&>().draw(an<const html::Frame&>(), an<std::string_view>()));
  is<std::string>(
      an<const Diagram&>().draw_steps(an<std::span<const Frame>>(), an<std::string_view>()));
}
}  // namespace cutpoint::html::in_formats_html_diagram
#endif

#if defined(FORMATS_HTML_ARRANGEMENT_HPP) || defined(EVERY_HEADER)
#define CORE_SNAPSHOT_HPP
namespace cutpoint::html::in_formats_html_arrangement {
using cutpoint::html::Spot, cutpoint::html::arrange, cutpoint::html::leads_down;
void use() {
  is<double&>(an<Spot&>().column);
  is<std::size_t&>(an<Spot&>().layer);
  are(Spot{an<double>(), an<std::size_t>()});
  is<std::map<std::uint64_t, Spot>>(arrange(an<const Layout&>(), an<const Snapshot&>()));
  is<bool>(leads_down(an<std::string_view>()));
}
}  // namespace cutpoint::html::in_formats_html_arrangement
#endif

#if defined(FORMATS_FILES_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_formats_files {
using cutpoint::kMaxFileSize, cutpoint::read_file, cutpoint::fail_on_file,
    cutpoint::write_file_atomically, cutpoint::find_json_files, cutpoint::safe_file_name,
    cutpoint::stem_of;
void use() {
  are(kMaxFileSize);
  is<std::string>(read_file(an<const std::string&>()));
  is<std::string>(read_file(an<const std::string&>(), an<std::uint64_t>()));
  if (an<bool>()) fail_on_file(an<const std::string&>(), an<const char*>(), an<int>());
  write_file_atomically(an<const std::string&>(), an<std::string_view>());
  is<std::vector<std::string>>(find_json_files(an<const std::string&>()));
  is<std::string>(safe_file_name(an<std::string_view>()));
  is<std::string>(stem_of(an<const std::string&>()));
}
}  // namespace cutpoint::in_formats_files
#endif

#if defined(FORMATS_ENCODING_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_formats_encoding {
using cutpoint::decode_text;
void use() { is<std::string>(decode_text(an<std::string>())); }
}  // namespace cutpoint::in_formats_encoding
#endif

#if defined(FORMATS_CASE_FORMAT_HPP) || defined(EVERY_HEADER)
#define CORE_SPEC_HPP
namespace cutpoint::in_formats_case_format {
using cutpoint::kFormat, cutpoint::kMaxScriptLength, cutpoint::kMaxDeviceSize,
    cutpoint::kMaxCrashes, cutpoint::read_format, cutpoint::read_rig, cutpoint::write_rig,
    cutpoint::read_subject_and_storage, cutpoint::read_timeout, cutpoint::read_expect,
    cutpoint::read_signature, cutpoint::read_call, cutpoint::write_call, cutpoint::read_steps,
    cutpoint::check_crash_count;
void use() {
  are(kFormat);
  are(kMaxScriptLength);
  are(kMaxDeviceSize);
  are(kMaxCrashes);
  read_format(an<Settings&>());
  is<Rig>(read_rig(an<Settings&>()));
  write_rig(an<const Rig&>(), an<Value&>());
  is<Rig>(read_subject_and_storage(an<Settings&>()));
  is<std::chrono::milliseconds>(read_timeout(an<Settings&>()));
  is<Verdict>(read_expect(an<Settings&>()));
  is<std::string>(read_signature(an<Settings&>()));
  is<Call>(read_call(an<Settings&>(), an<const Vocabulary&>()));
  is<Value>(write_call(an<const Call&>(), an<const Vocabulary&>()));
  read_steps(an<Settings&>(), an<std::string_view>(), an<const Settings::Reader&>());
  check_crash_count(an<const Settings&>(), an<std::string_view>(), an<const Rig&>(),
                    an<std::size_t>());
}
}  // namespace cutpoint::in_formats_case_format
#endif

#if defined(EXPERIMENT_LEDGER_HPP) || defined(EVERY_HEADER)
#define EXPERIMENT_EXPERIMENT_HPP
namespace cutpoint::experiment::in_experiment_ledger {
using cutpoint::experiment::Ledger, cutpoint::experiment::run_on_copies,
    cutpoint::experiment::run_scripts, cutpoint::experiment::minimize,
    cutpoint::experiment::as_it_ends, cutpoint::experiment::describe;
void use() {
  are(Ledger(an<const experiment::Experiment&>()));
  an<Ledger&>().enter(an<experiment::Outcomes>(), an<const MangleTable&>(),
                      an<const std::function<Scenario()>&>());
  an<Ledger&>().end_iteration();
  is<experiment::Findings&>(an<Ledger&>().findings());
  run_on_copies(an<const experiment::Experiment&>(), an<experiment::Ledger&>());
  run_scripts(an<const experiment::Experiment&>(), an<experiment::Ledger&>());
  is<std::optional<Reproducer>>(minimize(an<const experiment::Experiment&>(),
                                         an<const experiment::Counter&>(), an<const Scenario&>()));
  is<Reproducer>(as_it_ends(an<std::string>(), an<Case>(), an<const std::optional<Violation>&>()));
  is<std::string>(describe(an<const Layout&>(), an<const Mangle&>()));
}
}  // namespace cutpoint::experiment::in_experiment_ledger
#endif

#if defined(EXPERIMENT_CHECKS_HPP) || defined(EVERY_HEADER)
#define EXPERIMENT_EXPERIMENT_HPP
#define EXPERIMENT_SPECIMEN_HPP
#define EXPERIMENT_SURVEY_HPP
namespace cutpoint::experiment::in_experiment_checks {
using cutpoint::experiment::Undamaged, cutpoint::experiment::check_damage,
    cutpoint::experiment::Stretch, cutpoint::experiment::check_stretch,
    cutpoint::experiment::build_instance;
void use() {
  is<const experiment::Survey*&>(an<Undamaged&>().empty);
  is<const experiment::Survey*&>(an<Undamaged&>().instance);
  are(Undamaged{an<const experiment::Survey*>(), an<const experiment::Survey*>()});
  is<experiment::Outcomes>(check_damage(
      an<const experiment::Experiment&>(), an<experiment::Specimen&>(), an<const Simulator&>(),
      an<const experiment::Undamaged&>(), an<const MangleTable&>()));
  is<experiment::Outcome&>(an<Stretch&>().worst);
  is<bool&>(an<Stretch&>().crashed);
  an<Stretch&>().note(an<const experiment::Attempt&>());
  are(Stretch{an<experiment::Outcome>(), an<bool>()});
  is<experiment::Outcomes>(check_stretch(an<experiment::Specimen&>(), an<Simulator&>(),
                                         an<const experiment::Stretch&>(),
                                         an<const MangleTable&>()));
  is<experiment::Survey>(
      build_instance(an<const experiment::Experiment&>(), an<experiment::Specimen&>()));
}
}  // namespace cutpoint::experiment::in_experiment_checks
#endif

#if defined(EXPERIMENT_SURVEY_HPP) || defined(EVERY_HEADER)
#define CORE_LAYOUT_HPP
#define STORAGE_FILE_CLUSTER_HPP
#define STORAGE_MANGLER_HPP
namespace cutpoint::experiment::in_experiment_survey {
using cutpoint::experiment::Survey;
void use() {
  are(Survey(an<const Layout&>(), an<std::span<const DamageSite>>()));
  is<const std::vector<FileRecord>&>(an<const Survey&>().records());
  is<bool>(an<const Survey&>().is_structural(an<std::uint64_t>()));
  is<std::vector<MangledFile>>(
      an<const Survey&>().listing_words_of(an<std::vector<MangledFile>>()));
  is<bool>(
      an<const Survey&>().is_connected(an<const Simulator&>(), an<const experiment::Survey&>()));
}
}  // namespace cutpoint::experiment::in_experiment_survey
#endif

#if defined(STORAGE_FILE_CLUSTER_HPP) || defined(EVERY_HEADER)
#define STORAGE_RECORD_FILE_HPP
#define STORAGE_SIMULATOR_HPP
namespace cutpoint::in_storage_file_cluster {
using cutpoint::FileRecord, cutpoint::FileCluster;
void use() {
  is<std::size_t&>(an<FileRecord&>().file);
  is<RecordId&>(an<FileRecord&>().record);
  is<bool>(an<const FileRecord&>() == an<const FileRecord&>());
  are(FileRecord{an<std::size_t>(), an<RecordId>()});
  are(FileCluster(an<Simulator&>(), an<std::vector<RecordShape>>()));
  is<Simulator&>(an<FileCluster&>().mangled());
  an<FileCluster&>().refresh();
  is<std::span<const FileRecord>>(an<FileCluster&>().records_written_by([] {}));
}
}  // namespace cutpoint::in_storage_file_cluster
#endif

#if defined(EXPERIMENT_SPECIMEN_HPP) || defined(EVERY_HEADER)
#define CORE_ERRORS_HPP
#define CORE_TARGET_HPP
#define STORAGE_SIMULATOR_HPP
namespace cutpoint::experiment::in_experiment_specimen {
using cutpoint::experiment::Attempt, cutpoint::experiment::Specimen;
void use() {
  are(Attempt::End::done, Attempt::End::refused, Attempt::End::damage, Attempt::End::wrong_reply,
      Attempt::End::failed);
  is<experiment::Attempt::End&>(an<Attempt&>().end);
  is<std::string&>(an<Attempt&>().message);
  is<bool>(an<const Attempt&>().done());
  is<bool>(an<const Attempt&>().returned());
  are(Attempt{an<experiment::Attempt::End>(), an<std::string>()});
  are(Specimen(an<const Target&>(), an<Simulator&>()));
  is<Oracle&>(an<Specimen&>().model());
  is<const Oracle&>(an<const Specimen&>().model());
  an<Specimen&>().stop();
  is<experiment::Attempt>(an<Specimen&>().format());
  is<experiment::Attempt>(an<Specimen&>().begin(an<const Call&>()));
  an<Specimen&>().settle(an<const experiment::Attempt&>());
  is<experiment::Attempt>(an<Specimen&>().apply(an<const Call&>()));
  is<experiment::Attempt>(an<Specimen&>().detect());
  is<experiment::Attempt>(an<Specimen&>().recover());
  is<experiment::Attempt>(an<Specimen&>().show_contents());
  is<bool>(an<Specimen&>().agrees());
  an<Specimen&>().adopt_contents();
  is<std::vector<DamageSite>>(an<Specimen&>().damage_sites());
  is<Attempt>(an<Specimen&>().guard([] {}));
}
}  // namespace cutpoint::experiment::in_experiment_specimen
#endif

#if defined(EXPERIMENT_EXPERIMENT_HPP) || defined(EVERY_HEADER)
#define CORE_SPEC_HPP
#define EXPERIMENT_OUTCOME_HPP
#define EXPERIMENT_RATE_HPP
#define STORAGE_MANGLER_HPP
namespace cutpoint::experiment::in_experiment_experiment {
using cutpoint::experiment::Technique, cutpoint::experiment::Counter,
    cutpoint::experiment::Experiment, cutpoint::experiment::Figure, cutpoint::experiment::Findings,
    cutpoint::experiment::read_experiment, cutpoint::experiment::run_experiment;
void use() {
  are(Technique::deletions, Technique::records, Technique::script);
  is<std::string&>(an<Counter&>().name);
  is<std::vector<Outcomes>&>(an<Counter&>().conditions);
  is<std::uint32_t&>(an<Counter&>().show);
  is<std::uint32_t&>(an<Counter&>().save);
  is<bool>(an<const Counter&>().matches(an<experiment::Outcomes>()));
  are(Counter{an<std::string>(), an<std::vector<Outcomes>>(), an<std::uint32_t>(),
              an<std::uint32_t>()});
  is<std::string&>(an<Experiment&>().name);
  is<Rig&>(an<Experiment&>().rig);
  is<std::uint64_t&>(an<Experiment&>().seed);
  is<std::uint64_t&>(an<Experiment&>().iterations);
  is<Script&>(an<Experiment&>().setup);
  is<Call&>(an<Experiment&>().insertion);
  is<Call&>(an<Experiment&>().deletion);
  is<experiment::Technique&>(an<Experiment&>().technique);
  is<std::vector<MangledFile>&>(an<Experiment&>().files);
  is<std::uint32_t&>(an<Experiment&>().mangles);
  is<std::uint32_t&>(an<Experiment&>().operations);
  is<std::uint32_t&>(an<Experiment&>().interval);
  is<std::vector<Check>&>(an<Experiment&>().checks);
  is<std::vector<Counter>&>(an<Experiment&>().counters);
  is<bool>(an<const Experiment&>().runs(an<experiment::Check>()));
  are(Experiment{an<std::string>(), an<Rig>(), an<std::uint64_t>(), an<std::uint64_t>(),
                 an<Script>(), an<Call>(), an<Call>(), an<experiment::Technique>(),
                 an<std::vector<MangledFile>>(), an<std::uint32_t>(), an<std::uint32_t>(),
                 an<std::uint32_t>(), an<std::vector<Check>>(), an<std::vector<Counter>>()});
  is<std::string&>(an<Figure&>().name);
  is<experiment::Rate&>(an<Figure&>().rate);
  is<std::vector<std::string>&>(an<Figure&>().mangle_tables);
  is<std::vector<Reproducer>&>(an<Figure&>().reproducers);
  are(Figure{an<std::string>(), an<experiment::Rate>(), an<std::vector<std::string>>(),
             an<std::vector<Reproducer>>()});
  is<std::uint64_t&>(an<Findings&>().trials);
  is<std::uint64_t&>(an<Findings&>().updates);
  is<std::uint64_t&>(an<Findings&>().mangles);
  is<std::vector<Figure>&>(an<Findings&>().counters);
  is<std::vector<Figure>&>(an<Findings&>().accounts);
  are(Findings{an<std::uint64_t>(), an<std::uint64_t>(), an<std::uint64_t>(),
               an<std::vector<Figure>>(), an<std::vector<Figure>>()});
  is<experiment::Experiment>(read_experiment(an<const Value&>(), an<std::string_view>()));
  is<experiment::Findings>(run_experiment(an<const experiment::Experiment&>()));
}
}  // namespace cutpoint::experiment::in_experiment_experiment
#endif

#if defined(STORAGE_MANGLER_HPP) || defined(EVERY_HEADER)
#define STORAGE_MANGLE_TABLE_HPP
#define STORAGE_RANDOM_HPP
#define STORAGE_RECORD_FILE_HPP
#define STORAGE_SIMULATOR_HPP
namespace cutpoint::in_storage_mangler {
using cutpoint::MangleKind, cutpoint::MangledFile, cutpoint::Mangler;
void use() {
  are(MangleKind::uniform, MangleKind::skewed, MangleKind::listed, MangleKind::refuse,
      MangleKind::crash);
  is<RecordShape&>(an<MangledFile&>().shape);
  is<MangleKind&>(an<MangledFile&>().kind);
  is<double&>(an<MangledFile&>().probability);
  is<Word&>(an<MangledFile&>().range);
  is<std::function<std::vector<std::uint32_t>(RecordId)>&>(an<MangledFile&>().list_words);
  are(MangledFile{an<RecordShape>(), an<MangleKind>(), an<double>(), an<Word>(),
                  an<std::function<std::vector<std::uint32_t>(RecordId)>>()});
  is<AccessHook*>(an<Mangler*>());
  are(Mangler(an<Simulator&>(), an<std::vector<MangledFile>>(), an<std::uint64_t>()));
  is<bool>(an<Mangler&>().before_write(an<std::uint64_t>(), an<ByteView>()));
  an<Mangler&>().after_write(an<std::uint64_t>(), an<ByteView>());
  an<Mangler&>().rewrite(an<std::size_t>(), an<RecordId>());
  is<bool>(an<const Mangler&>().crashed());
  an<Mangler&>().lift_crash();
  is<std::uint64_t>(an<const Mangler&>().count());
  is<MangleTable&>(an<Mangler&>().table());
}
}  // namespace cutpoint::in_storage_mangler
#endif

#if defined(STORAGE_MANGLE_TABLE_HPP) || defined(EVERY_HEADER)
#define STORAGE_BYTES_HPP
namespace cutpoint::in_storage_mangle_table {
using cutpoint::Mangle, cutpoint::MangleTable;
void use() {
  is<std::uint64_t&>(an<Mangle&>().offset);
  is<Word&>(an<Mangle&>().true_value);
  is<Word&>(an<Mangle&>().value);
  is<bool>(an<const Mangle&>() == an<const Mangle&>());
  are(Mangle{an<std::uint64_t>(), an<Word>(), an<Word>()});
  an<MangleTable&>().record_change(an<std::uint64_t>(), an<Word>(), an<Word>());
  an<MangleTable&>().record_write(an<std::uint64_t>(), an<Word>(), an<Word>());
  is<std::optional<Word>>(an<const MangleTable&>().true_value(an<std::uint64_t>()));
  is<const std::vector<Mangle>&>(an<const MangleTable&>().mangles());
  is<std::size_t>(an<const MangleTable&>().size());
  is<bool>(an<const MangleTable&>().empty());
  an<MangleTable&>().clear();
  is<bool>(an<const MangleTable&>() == an<const MangleTable&>());
}
}  // namespace cutpoint::in_storage_mangle_table
#endif

#if defined(EXPERIMENT_RATE_HPP) || defined(EVERY_HEADER)
namespace cutpoint::experiment::in_experiment_rate {
using cutpoint::experiment::Interval, cutpoint::experiment::Rate;
void use() {
  is<double&>(an<Interval&>().low);
  is<double&>(an<Interval&>().high);
  are(Interval{an<double>(), an<double>()});
  an<Rate&>().add_group(an<std::uint64_t>(), an<std::uint64_t>());
  is<std::uint64_t>(an<const Rate&>().hits());
  is<std::uint64_t>(an<const Rate&>().total());
  is<double>(an<const Rate&>().value());
  is<experiment::Interval>(an<const Rate&>().interval());
}
}  // namespace cutpoint::experiment::in_experiment_rate
#endif

#if defined(EXPERIMENT_OUTCOME_HPP) || defined(EVERY_HEADER)
namespace cutpoint::experiment::in_experiment_outcome {
using cutpoint::experiment::Check, cutpoint::experiment::kCheckNames, cutpoint::experiment::Outcome,
    cutpoint::experiment::OutcomeName, cutpoint::experiment::kOutcomeNames,
    cutpoint::experiment::Outcomes;
void use() {
  are(Check::detect, Check::connect, Check::correct, Check::update, Check::propagate);
  are(kCheckNames);
  are(Outcome::detected, Outcome::undetected, Outcome::harmless, Outcome::detector_failed,
      Outcome::connected, Outcome::disconnected, Outcome::corrected, Outcome::uncorrectable,
      Outcome::miscorrected, Outcome::corrector_failed, Outcome::updated, Outcome::blocked,
      Outcome::wrong_reply, Outcome::update_failed, Outcome::contained, Outcome::propagated);
  is<experiment::Check&>(an<OutcomeName&>().check);
  is<std::string_view&>(an<OutcomeName&>().name);
  are(OutcomeName{an<experiment::Check>(), an<std::string_view>()});
  are(kOutcomeNames);
  is<experiment::Outcomes>(Outcomes::all_of(an<experiment::Check>()));
  is<experiment::Outcomes&>(an<Outcomes&>().add(an<experiment::Outcome>()));
  is<bool>(an<const Outcomes&>().has(an<experiment::Outcome>()));
  is<bool>(an<const Outcomes&>().any());
  is<experiment::Outcomes>(an<const Outcomes&>().operator&(an<experiment::Outcomes>()));
  is<bool>(an<const Outcomes&>() == an<const experiment::Outcomes&>());
}
}  // namespace cutpoint::experiment::in_experiment_outcome
#endif

#if defined(CUTPOINT_HPP) || defined(EVERY_HEADER)
#define CORE_HASH_HPP
#define CORE_MODELS_KEY_SET_HPP
#define CORE_MODELS_LOG_HPP
#define CORE_MODELS_MAP_HPP
#define CORE_SUBJECT_HPP
#define STORAGE_DISK_HPP
#define STORAGE_FLASH_HPP
#define STORAGE_RECORD_FILE_HPP
#endif

#if defined(STORAGE_FLASH_HPP) || defined(EVERY_HEADER)
#define STORAGE_DEVICE_HPP
namespace cutpoint::in_storage_flash {
using cutpoint::Flash;
void use() {
  are(Flash::kErased);
  are(Flash(an<Device&>()));
  is<std::uint32_t>(an<const Flash&>().block_size());
  is<std::uint32_t>(an<const Flash&>().program_size());
  is<std::uint32_t>(an<const Flash&>().block_count());
  an<const Flash&>().read(an<std::uint32_t>(), an<std::uint32_t>(), an<void*>(), an<std::size_t>());
  an<const Flash&>().program(an<std::uint32_t>(), an<std::uint32_t>(), an<const void*>(),
                             an<std::size_t>());
  an<const Flash&>().erase(an<std::uint32_t>());
  an<const Flash&>().sync();
  is<int>(Flash::status_of([] {}));
}
}  // namespace cutpoint::in_storage_flash
#endif

#if defined(STORAGE_DISK_HPP) || defined(EVERY_HEADER)
#define STORAGE_DEVICE_HPP
namespace cutpoint::in_storage_disk {
using cutpoint::DiskError, cutpoint::DiskFull, cutpoint::File, cutpoint::Disk;
void use() {
  is<std::runtime_error*>(an<DiskError*>());
  are(DiskError("what"));
  is<DiskError*>(an<DiskFull*>());
  are(DiskFull("what"));
  are(Disk(an<Device&>()));
  is<const Geometry&>(an<const Disk&>().geometry());
  is<std::optional<File>>(an<const Disk&>().open(an<std::string_view>()));
  is<File>(an<const Disk&>().create(an<std::string_view>()));
  an<const Disk&>().rename(an<std::string_view>(), an<std::string_view>());
  an<const Disk&>().remove(an<std::string_view>());
  is<std::vector<std::string>>(an<const Disk&>().list());
  is<std::uint64_t>(an<const Disk&>().size(an<File>()));
  is<std::size_t>(
      an<const Disk&>().read(an<File>(), an<std::uint64_t>(), an<std::span<std::uint8_t>>()));
  an<const Disk&>().write(an<File>(), an<std::uint64_t>(), an<ByteView>());
  an<const Disk&>().truncate(an<File>(), an<std::uint64_t>());
  an<const Disk&>().sync(an<File>());
  an<const Disk&>().sync_directory();
}
}  // namespace cutpoint::in_storage_disk
#endif

#if defined(CORE_WRITE_NOTES_HPP) || defined(EVERY_HEADER)
#define CORE_STORY_HPP
#define STORAGE_SIMULATOR_HPP
namespace cutpoint::in_core_write_notes {
using cutpoint::land_and_note, cutpoint::note_word;
void use() {
  is<std::vector<WriteNote>>(
      land_and_note(an<Simulator&>(), an<const Layout&>(), an<std::size_t>(), an<std::size_t>()));
  is<WriteNote>(note_word(an<const Layout&>(), an<const WordChange&>()));
}
}  // namespace cutpoint::in_core_write_notes
#endif

#if defined(CORE_WIRE_HPP) || defined(EVERY_HEADER)
#define CORE_RESULT_HPP
namespace cutpoint::wire::in_core_wire {
using cutpoint::wire::members, cutpoint::wire::Writer, cutpoint::wire::Reader;
void use() {
  is<const Bytes&>(an<const Writer&>().bytes());
  are(Reader(an<ByteView>()));
  is<Writer&>(an<Writer&>()(Failure{}, Tally{}, DamageSite{}));
  an<Reader&>()(an<Failure&>(), an<Tally&>(), an<DamageSite&>());
  is<int>(an<Reader&>().next<int>());
  wire::members(an<Writer&>(), an<Crash&>());
  wire::members(an<Writer&>(), an<Violation&>());
  wire::members(an<Writer&>(), an<Failure&>());
  wire::members(an<Writer&>(), an<DamageSite&>());
  wire::members(an<Writer&>(), an<Tally&>());
}
}  // namespace cutpoint::wire::in_core_wire
#endif

#if defined(CORE_SUBJECT_HPP) || defined(EVERY_HEADER)
#define CORE_ERRORS_HPP
#define CORE_MODEL_ORACLE_HPP
#define CORE_REACH_HPP
namespace cutpoint::detail::in_core_subject {
using cutpoint::detail::NoOptions, cutpoint::detail::read_options, cutpoint::detail::OptionsOf,
    cutpoint::detail::HasDetector, cutpoint::detail::HasDamageSites, cutpoint::detail::HasRefusals,
    cutpoint::detail::HasTraits, cutpoint::detail::JudgesRecovery,
    cutpoint::detail::SubjectInstance, cutpoint::detail::SubjectTarget;
void use() {
  are(NoOptions{});
  struct Model {
    using Op = int;
    using State = int;
    void apply(State&, Op) const {}
    static std::vector<Operation<Op>> operations() { return {}; }
  };
  using M = Model;
  struct S {
    using Model = M;
    S(Device&) {}
    void format() {}
    void recover() {}
    void apply(int) {}
    int contents() { return 0; }
  };
  is<OptionsOf<S>>(read_options<S>(an<Settings&>()));
  are(HasDetector<S>, HasDamageSites<S>, HasRefusals<S>, HasTraits<S>, JudgesRecovery<Model>);
  is<const Instance&>(SubjectInstance<S>(NoOptions{}, Model{}));
  is<const Target&>(SubjectTarget<S>(an<Settings&>()));
  is<TargetFactory>(&SubjectTarget<S>::make);
}
}  // namespace cutpoint::detail::in_core_subject
#if !defined(CUTPOINT_SUBJECT) || !defined(CUTPOINT_JOIN) || !defined(CUTPOINT_JOIN_EXPANDED)
#error A macro is missing.
#endif
#endif

#if defined(CORE_STORY_HPP) || defined(EVERY_HEADER)
#define CORE_CASE_HPP
#define CORE_SNAPSHOT_HPP
namespace cutpoint::in_core_story {
using cutpoint::Fate, cutpoint::WordChange, cutpoint::WriteNote, cutpoint::Sequel,
    cutpoint::Episode, cutpoint::Scene, cutpoint::Story, cutpoint::tell;
void use() {
  are(Fate::landed, Fate::lost, Fate::torn, Fate::not_reached);
  is<std::uint64_t&>(an<WordChange&>().offset);
  is<Word&>(an<WordChange&>().before);
  is<Word&>(an<WordChange&>().after);
  are(WordChange{an<std::uint64_t>(), an<Word>(), an<Word>()});
  is<std::int64_t&>(an<WriteNote&>().number);
  is<std::string&>(an<WriteNote&>().place);
  is<std::string&>(an<WriteNote&>().change);
  is<std::vector<WordChange>&>(an<WriteNote&>().words);
  is<Fate&>(an<WriteNote&>().fate);
  is<std::string&>(an<WriteNote&>().sync_after);
  are(WriteNote{an<std::int64_t>(), an<std::string>(), an<std::string>(),
                an<std::vector<WordChange>>(), an<Fate>(), an<std::string>()});
  are(Sequel::none, Sequel::passed, Sequel::failed, Sequel::died, Sequel::crashed_again);
  is<Snapshot&>(an<Episode&>().before);
  is<Snapshot&>(an<Episode&>().start);
  is<Snapshot&>(an<Episode&>().finish);
  is<Snapshot&>(an<Episode&>().struck);
  is<Snapshot&>(an<Episode&>().after);
  is<bool&>(an<Episode&>().whole);
  is<std::vector<WriteNote>&>(an<Episode&>().response);
  is<Sequel&>(an<Episode&>().sequel);
  are(Episode{an<Snapshot>(), an<Snapshot>(), an<Snapshot>(), an<Snapshot>(), an<Snapshot>(),
              an<bool>(), an<std::vector<WriteNote>>(), an<Sequel>()});
  is<Moment&>(an<Scene&>().moment);
  is<std::uint32_t&>(an<Scene&>().writes_in_call);
  is<std::vector<WriteNote>&>(an<Scene&>().writes);
  is<Episode&>(an<Scene&>().episode);
  is<bool>(an<const Scene&>().has_synced(an<const WriteNote&>()));
  are(Scene{an<Moment>(), an<std::uint32_t>(), an<std::vector<WriteNote>>(), an<Episode>()});
  is<std::vector<Scene>&>(an<Story&>().crashes);
  is<std::vector<WriteNote>&>(an<Story&>().damage);
  is<Episode&>(an<Story&>().damage_episode);
  is<std::optional<Violation>&>(an<Story&>().violation);
  is<Snapshot&>(an<Story&>().ending);
  are(Story{an<std::vector<Scene>>(), an<std::vector<WriteNote>>(), an<Episode>(),
            an<std::optional<Violation>>(), an<Snapshot>()});
  is<Story>(tell(an<const Rig&>(), an<const Scenario&>()));
}
}  // namespace cutpoint::in_core_story
#endif

#if defined(CORE_SPELLINGS_HPP) || defined(EVERY_HEADER)
#define CORE_VALUE_HPP
namespace cutpoint::in_core_spellings {
using cutpoint::Spellings;
void use() {
  are(Spellings());
  Spellings::note(an<const std::string&>(), an<std::string_view>());
  an<const Spellings&>().respell(an<Value&>(), an<const std::string&>());
}
}  // namespace cutpoint::in_core_spellings
#endif

#if defined(CORE_SNAPSHOT_HPP) || defined(EVERY_HEADER)
#define CORE_LAYOUT_HPP
#define STORAGE_SIMULATOR_HPP
namespace cutpoint::in_core_snapshot {
using cutpoint::Snapshot, cutpoint::kMostRecordsShown, cutpoint::gather_records, cutpoint::retake,
    cutpoint::set_word;
void use() {
  is<std::map<std::uint64_t, std::vector<Word>>>(an<Snapshot>());
  are(kMostRecordsShown);
  is<bool>(gather_records(an<Snapshot&>(), an<const Simulator&>(), an<const Layout&>(),
                          an<std::span<const std::uint64_t>>()));
  is<Snapshot>(retake(an<Snapshot>(), an<const Simulator&>()));
  set_word(an<Snapshot&>(), an<std::uint64_t>(), an<Word>());
}
}  // namespace cutpoint::in_core_snapshot
#endif

#if defined(CORE_MODELS_MAP_HPP) || defined(EVERY_HEADER)
#define CORE_MODELS_VALUES_HPP
namespace cutpoint::in_core_models_map {
using cutpoint::MapModel;
void use() {
  are(MapModel::Kind::put, MapModel::Kind::erase, MapModel::Kind::sync);
  is<MapModel::Kind&>(an<MapModel::Op&>().kind);
  is<Key&>(an<MapModel::Op&>().key);
  is<Bytes&>(an<MapModel::Op&>().value);
  are(MapModel::Op{an<MapModel::Kind>(), an<Key>(), an<Bytes>()});
  is<std::map<Key, Bytes>>(an<MapModel::State>());
  is<ValueSizes&>(an<MapModel&>().sizes);
  is<std::vector<Operation<MapModel::Op>>>(an<const MapModel&>().operations());
  MapModel::apply(an<MapModel::State&>(), an<const MapModel::Op&>());
  are(MapModel{an<ValueSizes>()});
}
}  // namespace cutpoint::in_core_models_map
#endif

#if defined(CORE_MODELS_LOG_HPP) || defined(EVERY_HEADER)
#define CORE_MODELS_VALUES_HPP
namespace cutpoint::in_core_models_log {
using cutpoint::LogModel;
void use() {
  are(LogModel::Kind::append, LogModel::Kind::sync);
  is<LogModel::Kind&>(an<LogModel::Op&>().kind);
  is<Bytes&>(an<LogModel::Op&>().record);
  are(LogModel::Op{an<LogModel::Kind>(), an<Bytes>()});
  is<std::vector<Bytes>>(an<LogModel::State>());
  is<ValueSizes&>(an<LogModel&>().sizes);
  is<std::vector<Operation<LogModel::Op>>>(an<const LogModel&>().operations());
  LogModel::apply(an<LogModel::State&>(), an<const LogModel::Op&>());
  are(LogModel{an<ValueSizes>()});
}
}  // namespace cutpoint::in_core_models_log
#endif

#if defined(CORE_MODELS_VALUES_HPP) || defined(EVERY_HEADER)
#define CORE_OPERATION_HPP
#define STORAGE_BYTES_HPP
namespace cutpoint::in_core_models_values {
using cutpoint::ValueSizes, cutpoint::fill_parameter, cutpoint::make_value;
void use() {
  is<std::int64_t&>(an<ValueSizes&>().min);
  is<std::int64_t&>(an<ValueSizes&>().max);
  is<std::vector<std::int64_t>&>(an<ValueSizes&>().tried);
  is<Parameter>(an<const ValueSizes&>().parameter());
  are(ValueSizes{an<std::int64_t>(), an<std::int64_t>(), an<std::vector<std::int64_t>>()});
  is<Parameter>(fill_parameter());
  is<Bytes>(make_value(an<Key>(), an<std::int64_t>(), an<std::int64_t>()));
}
}  // namespace cutpoint::in_core_models_values
#endif

#if defined(CORE_MODELS_KEY_SET_HPP) || defined(EVERY_HEADER)
#define CORE_OPERATION_HPP
namespace cutpoint::in_core_models_key_set {
using cutpoint::KeySetModel;
void use() {
  are(KeySetModel::Kind::insert, KeySetModel::Kind::erase, KeySetModel::Kind::search);
  is<KeySetModel::Kind&>(an<KeySetModel::Op&>().kind);
  is<Key&>(an<KeySetModel::Op&>().key);
  are(KeySetModel::Op{an<KeySetModel::Kind>(), an<Key>()});
  is<std::vector<Key>>(an<KeySetModel::State>());
  is<std::vector<Operation<KeySetModel::Op>>>(KeySetModel::operations());
  is<bool>(KeySetModel::apply(an<KeySetModel::State&>(), an<const KeySetModel::Op&>()));
  is<bool>(KeySetModel::adds_a_key(an<const KeySetModel::State&>(), an<const KeySetModel::Op&>()));
  are(KeySetModel{});
}
}  // namespace cutpoint::in_core_models_key_set
#endif

#if defined(CORE_MODEL_ORACLE_HPP) || defined(EVERY_HEADER)
#define CORE_TARGET_HPP
#define CORE_TEXT_HPP
namespace cutpoint::detail::in_core_model_oracle {
using cutpoint::detail::ModelOracle;
void use() {
  struct Model {
    using Op = int;
    using State = int;
    int apply(State&, Op) const { return 0; }
  };
  using Typed = ModelOracle<Model>;
  Typed typed(Model{}, Typed::Table{}, Durability::on_return);
  is<const Typed&>(Typed::of(typed));
  typed.resume_at(0);
  is<std::span<const Typed::State>>(typed.allowed());
  is<Typed::Op>(typed.op());
  is<Typed::Reply>(typed.reply());
  are(Typed::kNarrows, typed.present(), typed.before());
}
}  // namespace cutpoint::detail::in_core_model_oracle
#endif

#if defined(CORE_TEXT_HPP) || defined(EVERY_HEADER)
#define STORAGE_BYTES_HPP
namespace cutpoint::in_core_text {
using cutpoint::describe_bytes, cutpoint::printable, cutpoint::trimmed, cutpoint::counted,
    cutpoint::show;
void use() {
  is<std::string>(describe_bytes(an<ByteView>()));
  is<std::string>(printable(an<std::string_view>()));
  is<std::string_view>(trimmed(an<std::string_view>()));
  is<std::string_view>(trimmed(an<std::string_view>(), an<std::string_view>()));
  is<std::string>(counted(an<std::uint64_t>(), an<std::string_view>()));
  is<std::string>(show(1));
}
}  // namespace cutpoint::in_core_text
#endif

#if defined(CORE_HASH_HPP) || defined(EVERY_HEADER)
#define STORAGE_BYTES_HPP
namespace cutpoint::in_core_hash {
using cutpoint::hash_bytes, cutpoint::hash_text;
void use() {
  is<std::uint64_t>(hash_bytes(an<ByteView>()));
  is<std::uint64_t>(hash_bytes(an<ByteView>(), an<std::uint64_t>()));
  is<std::uint64_t>(hash_text(an<std::string_view>()));
  is<std::uint64_t>(hash_text(an<std::string_view>(), an<std::uint64_t>()));
}
}  // namespace cutpoint::in_core_hash
#endif

#if defined(CAMPAIGN_TURN_HPP) || defined(EVERY_HEADER)
#define CAMPAIGN_FUZZ_TARGET_HPP
#define CORE_CHILD_HPP
namespace cutpoint::campaign::in_campaign_turn {
using cutpoint::campaign::TurnPlan, cutpoint::campaign::TurnState, cutpoint::campaign::take_turn;
void use() {
  is<std::string&>(an<TurnPlan&>().folder);
  is<std::string&>(an<TurnPlan&>().corpus);
  is<std::uint32_t&>(an<TurnPlan&>().seed);
  is<std::chrono::duration<double>&>(an<TurnPlan&>().length);
  is<bool&>(an<TurnPlan&>().isolated);
  is<std::set<std::string>&>(an<TurnPlan&>().known);
  are(TurnPlan{an<std::string>(), an<std::string>(), an<std::uint32_t>(),
               an<std::chrono::duration<double>>(), an<bool>(), an<std::set<std::string>>()});
  are(TurnState::Phase::in_libfuzzer, TurnState::Phase::in_case, TurnState::Phase::failed,
      TurnState::Phase::finished);
  is<volatile campaign::TurnState::Phase&>(an<TurnState&>().phase);
  is<volatile bool&>(an<TurnState&>().stop);
  is<volatile bool&>(an<TurnState&>().corpus_loaded);
  is<volatile std::size_t&>(an<TurnState&>().next_seed);
  is<volatile std::size_t&>(an<TurnState&>().input_size);
  is<std::array<std::uint8_t, std::size_t{128} << 10U>&>(an<TurnState&>().input);
  are(TurnState{an<campaign::TurnState::Phase>(), an<bool>(), an<bool>(), an<std::size_t>(),
                an<std::size_t>(), an<std::array<std::uint8_t, std::size_t{128} << 10U>>()});
  take_turn(an<const campaign::FuzzTarget&>(), an<const campaign::TurnPlan&>(),
            an<campaign::TurnState&>(), an<const Child::Send&>());
}
}  // namespace cutpoint::campaign::in_campaign_turn
#endif

#if defined(CAMPAIGN_INPUTS_HPP) || defined(EVERY_HEADER)
#define SEARCH_SKETCH_HPP
namespace cutpoint::campaign::in_campaign_inputs {
using cutpoint::campaign::kMostCalls, cutpoint::campaign::decode, cutpoint::campaign::encode,
    cutpoint::campaign::longest_input, cutpoint::campaign::fresh_sketch,
    cutpoint::campaign::sketch_of, cutpoint::campaign::mutate, cutpoint::campaign::cross;
void use() {
  are(kMostCalls);
  is<Sketch>(decode(an<ByteView>(), an<std::size_t>()));
  is<Bytes>(encode(an<const Sketch&>()));
  is<std::size_t>(longest_input(an<std::size_t>()));
  is<Sketch>(fresh_sketch(an<std::size_t>(), an<Random&>()));
  is<Sketch>(sketch_of(an<const Spec&>(), an<std::span<const Call>>(), an<Random&>()));
  is<Sketch>(mutate(an<Sketch>(), an<std::size_t>(), an<Random&>()));
  is<Sketch>(cross(an<Sketch>(), an<const Sketch&>(), an<std::size_t>(), an<Random&>()));
}
}  // namespace cutpoint::campaign::in_campaign_inputs
#endif

#if defined(SEARCH_SKETCH_HPP) || defined(EVERY_HEADER)
#define SEARCH_EXPLORER_HPP
namespace cutpoint::in_search_sketch {
using cutpoint::CallDraw, cutpoint::Sketch, cutpoint::kFaultDraws, cutpoint::script_of,
    cutpoint::explore, cutpoint::draw_call, cutpoint::draw_fault, cutpoint::draw_sketch;
void use() {
  is<std::uint32_t&>(an<CallDraw&>().type);
  is<std::array<std::uint32_t, kMaxParameters>&>(an<CallDraw&>().arguments);
  are(CallDraw{an<std::uint32_t>(), an<std::array<std::uint32_t, kMaxParameters>>()});
  is<std::uint32_t&>(an<Sketch&>().mix);
  is<std::vector<CallDraw>&>(an<Sketch&>().calls);
  is<std::vector<FaultDraw>&>(an<Sketch&>().faults);
  are(Sketch{an<std::uint32_t>(), an<std::vector<CallDraw>>(), an<std::vector<FaultDraw>>()});
  are(kFaultDraws);
  is<Script>(script_of(an<const Spec&>(), an<const Sketch&>()));
  is<std::optional<Failure>>(explore(an<const Spec&>(), an<const Sketch&>(), an<Explorer&>()));
  is<CallDraw>(draw_call(an<Random&>()));
  is<FaultDraw>(draw_fault(an<Random&>()));
  is<Sketch>(draw_sketch(an<std::size_t>(), an<std::size_t>(), an<Random&>()));
}
}  // namespace cutpoint::in_search_sketch
#endif

#if defined(SEARCH_EXPLORER_HPP) || defined(EVERY_HEADER)
#define CORE_RESULT_HPP
#define CORE_RUNNER_HPP
#define SEARCH_SURVIVORS_HPP
namespace cutpoint::in_search_explorer {
using cutpoint::FaultDraw, cutpoint::Explorer;
void use() {
  is<std::uint32_t&>(an<FaultDraw&>().place);
  is<std::uint32_t&>(an<FaultDraw&>().pattern);
  are(FaultDraw{an<std::uint32_t>(), an<std::uint32_t>()});
  are(Explorer(an<Runner&>(), an<const Faults&>()));
  are(Explorer(an<Runner&>(), an<const Faults&>(), an<std::uint64_t>()));
  is<std::optional<Failure>>(
      an<Explorer&>().exhaust(an<std::span<const Call>>(), an<std::uint32_t>()));
  is<std::optional<Failure>>(
      an<Explorer&>().exhaust(an<std::span<const Call>>(), an<std::uint32_t>(), an<Slice>()));
  is<std::optional<Failure>>(an<Explorer&>().sample(
      an<std::span<const Call>>(), an<std::uint32_t>(), an<std::span<const FaultDraw>>()));
  an<Explorer&>().look_only_for(an<std::string>(), an<std::uint64_t>());
  is<std::function<void(const Scenario&, const Violation*)>>(an<Explorer::Witness>());
  an<Explorer&>().set_witness(an<Explorer::Witness>());
  is<Tally>(an<Explorer&>().take_tally());
}
}  // namespace cutpoint::in_search_explorer
#endif

#if defined(SEARCH_SURVIVORS_HPP) || defined(EVERY_HEADER)
#define CORE_LIFE_HPP
#define CORE_SPEC_HPP
#define STORAGE_RANDOM_HPP
namespace cutpoint::in_search_survivors {
using cutpoint::Slice, cutpoint::Survivors;
void use() {
  are(Slice());
  are(Slice(an<std::uint64_t>(), an<std::uint64_t>()));
  is<bool>(an<const Slice&>().is_first());
  is<bool>(an<Slice&>().takes_next_block());
  is<std::size_t&>(an<Survivors::Candidate&>().event);
  is<std::int64_t&>(an<Survivors::Candidate&>().number);
  are(Survivors::Candidate{an<std::size_t>(), an<std::int64_t>()});
  Survivors::list_pending(an<Life&>(), an<std::vector<Survivors::Candidate>&>());
  is<std::function<bool()>>(an<Survivors::Visit>());
  are(Survivors(an<Simulator&>(), an<const Faults&>()));
  are(Survivors(an<Simulator&>(), an<const Faults&>(), an<std::uint64_t>()));
  an<Survivors&>().prepare(an<Life&>(), an<const Moment&>());
  an<Survivors&>().prepare(an<std::span<const Survivors::Candidate>>(), an<bool>());
  is<bool>(an<const Survivors&>().is_complete());
  is<bool>(an<Survivors&>().for_each(an<Slice&>(), an<const Survivors::Visit&>()));
  an<Survivors&>().land_random(an<Random&>());
  is<std::vector<Loss>>(an<const Survivors&>().losses());
}
}  // namespace cutpoint::in_search_survivors
#endif

#if defined(STORAGE_RANDOM_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_storage_random {
using cutpoint::Random;
void use() {
  are(Random(an<std::uint64_t>()));
  is<std::uint64_t>(an<Random&>().next());
  is<std::uint64_t>(an<Random&>().below(an<std::uint64_t>()));
  is<bool>(an<Random&>().chance(an<double>()));
  struct Items {
    int item;
    unsigned size() { return 1; }
    int& operator[](std::uint64_t) { return item; }
  };
  an<Random&>().shuffle(an<Items&>());
}
}  // namespace cutpoint::in_storage_random
#endif

#if defined(CORE_RUNNER_HPP) || defined(EVERY_HEADER)
#define CORE_ERRORS_HPP
#define CORE_LIFE_HPP
namespace cutpoint::in_core_runner {
using cutpoint::InvalidScenario, cutpoint::RunObserver, cutpoint::Runner, cutpoint::run,
    cutpoint::nondeterminism;
struct MyRunObserver : RunObserver {
  void lived(Simulator&, Life&, const Crash*) override;
  void crashed(Simulator&, Life&, const Crash&) override;
  void damaged(Simulator&) override;
};
static_assert(!std::is_abstract_v<MyRunObserver>);
void use() {
  is<InputError*>(an<InvalidScenario*>());
  are(InvalidScenario("what"));
  an<RunObserver&>().lived(an<Simulator&>(), an<Life&>(), an<const Crash*>());
  an<RunObserver&>().crashed(an<Simulator&>(), an<Life&>(), an<const Crash&>());
  an<RunObserver&>().damaged(an<Simulator&>());
  are(Runner(an<const Rig&>(), an<Isolation>()));
  is<Stage&>(an<Runner&>().stage());
  is<Simulator&>(an<Runner&>().simulator());
  is<std::optional<Violation>>(an<Runner&>().run(an<const Scenario&>()));
  is<std::optional<Violation>>(an<Runner&>().run(an<const Scenario&>(), an<RunObserver*>()));
  is<std::optional<Violation>>(an<Runner&>().run_twice(an<const Scenario&>()));
  is<std::optional<Violation>>(an<Runner&>().run_twice(an<const Scenario&>(), an<RunObserver*>()));
  is<Life&>(an<Runner&>().begin(an<std::span<const Call>>(), an<bool>()));
  is<Life&>(
      an<Runner&>().begin(an<std::span<const Call>>(), an<bool>(), an<std::span<const Change>>()));
  is<std::optional<Violation>>(an<Runner&>().control());
  is<Life&>(an<Runner&>().after_crash(an<std::size_t>(), an<std::span<const Call>>(), an<bool>()));
  is<Life&>(an<Runner&>().after_damage(an<bool>()));
  is<std::uint64_t>(an<const Runner&>().work());
  an<Runner&>().start_digest();
  is<std::uint64_t>(an<const Runner&>().digest());
  is<std::optional<Violation>>(run(an<const Rig&>(), an<const Scenario&>()));
  is<std::optional<Violation>>(run(an<const Rig&>(), an<const Scenario&>(), an<RunObserver*>()));
  is<Violation>(nondeterminism());
}
}  // namespace cutpoint::in_core_runner
#endif

#if defined(CORE_LIFE_HPP) || defined(EVERY_HEADER)
#define CORE_STAGE_HPP
#define STORAGE_PENDING_WRITES_HPP
namespace cutpoint::in_core_life {
using cutpoint::land_all_but, cutpoint::Life;
void use() {
  is<std::vector<Loss>>(land_all_but(an<Simulator&>(), an<const PendingWrites&>(),
                                     an<std::int64_t>(), an<std::span<const Loss>>()));
  are(Life(an<Stage&>()));
  an<Life&>().live(an<const LifePlan&>());
  an<Life&>().undo();
  is<const LifePlan&>(an<const Life&>().plan());
  is<const LifeLog&>(an<const Life&>().log());
  is<const std::optional<Violation>&>(an<const Life&>().violation());
  is<std::size_t>(an<const Life&>().first_event());
  is<const Phase&>(an<const Life&>().phase_at(an<const Moment&>()));
  is<std::uint32_t>(an<const Life&>().count_writes(an<const Phase&>()));
  an<const Life&>().list_moments(an<std::uint32_t>(), an<std::vector<Moment>&>());
  an<Life&>().rewind();
  an<Life&>().seek(an<const Moment&>());
  an<Life&>().acknowledge();
  is<PendingWrites&>(an<Life&>().pending());
  is<std::int64_t>(an<const Life&>().number_of(an<const PendingWrites::Write&>()));
  is<const Oracle&>(an<const Life&>().allowed());
  is<std::uint32_t>(an<const Life&>().next_step());
  an<Life&>().land_all_but(an<std::span<const Loss>>());
  is<const Oracle&>(an<Life&>().final_state());
}
}  // namespace cutpoint::in_core_life
#endif

#if defined(STORAGE_PENDING_WRITES_HPP) || defined(EVERY_HEADER)
#define STORAGE_EFFECTS_HPP
#define STORAGE_SIMULATOR_HPP
namespace cutpoint::in_storage_pending_writes {
using cutpoint::PendingWrites, cutpoint::land;
void use() {
  is<std::size_t&>(an<PendingWrites::Write&>().event);
  is<std::int64_t&>(an<PendingWrites::Write&>().ordinal);
  are(PendingWrites::Write{an<std::size_t>(), an<std::int64_t>()});
  are(PendingWrites(an<Simulator&>()));
  an<PendingWrites&>().restart(an<std::size_t>());
  an<PendingWrites&>().issue_events(an<std::size_t>());
  an<PendingWrites&>().issue_writes(an<std::int64_t>());
  an<PendingWrites&>().settle();
  an<PendingWrites&>().settle(an<std::size_t>());
  is<std::int64_t>(an<const PendingWrites&>().issued_writes());
  is<const std::vector<PendingWrites::Write>&>(an<const PendingWrites&>().writes());
  land(an<Simulator&>(), an<std::size_t>());
  land(an<Simulator&>(), an<std::size_t>(), an<std::uint32_t>());
}
}  // namespace cutpoint::in_storage_pending_writes
#endif

#if defined(CORE_STAGE_HPP) || defined(EVERY_HEADER)
#define CORE_CASE_HPP
#define CORE_CHILD_HPP
#define CORE_REACH_HPP
#define STORAGE_SIMULATOR_HPP
namespace cutpoint::in_core_stage {
using cutpoint::Opening, cutpoint::LifePlan, cutpoint::Phase, cutpoint::LifeLog,
    cutpoint::Isolation, cutpoint::Stage;
void use() {
  are(Opening::format, Opening::recover, Opening::verify, Opening::inspect, Opening::detect,
      Opening::correct);
  is<Opening&>(an<LifePlan&>().opening);
  is<const Oracle*&>(an<LifePlan&>().allowed);
  is<std::span<const Call>&>(an<LifePlan&>().script);
  is<std::uint32_t&>(an<LifePlan&>().first_step);
  is<std::span<const Change>&>(an<LifePlan&>().damage);
  is<std::span<const Change>&>(an<LifePlan&>().restored);
  is<bool&>(an<LifePlan&>().may_be_struck);
  is<bool&>(an<LifePlan&>().traced);
  is<bool&>(an<LifePlan&>().lists_sites);
  are(LifePlan{an<Opening>(), an<const Oracle*>(), an<std::span<const Call>>(), an<std::uint32_t>(),
               an<std::span<const Change>>(), an<std::span<const Change>>(), an<bool>(), an<bool>(),
               an<bool>()});
  is<std::size_t&>(an<Phase&>().begin);
  is<std::size_t&>(an<Phase&>().end);
  is<bool&>(an<Phase&>().refused);
  are(Phase{an<std::size_t>(), an<std::size_t>(), an<bool>()});
  is<std::optional<Violation>&>(an<LifeLog&>().violation);
  is<Phase&>(an<LifeLog&>().opening);
  is<std::vector<Phase>&>(an<LifeLog&>().steps);
  is<std::size_t&>(an<LifeLog&>().matched);
  is<std::uint64_t&>(an<LifeLog&>().changes);
  is<std::uint64_t&>(an<LifeLog&>().work);
  is<std::vector<DamageSite>&>(an<LifeLog&>().sites);
  is<std::unique_ptr<Oracle>&>(an<LifeLog&>().start);
  are(LifeLog{an<std::optional<Violation>>(), an<Phase>(), an<std::vector<Phase>>(),
              an<std::size_t>(), an<std::uint64_t>(), an<std::uint64_t>(),
              an<std::vector<DamageSite>>(), an<std::unique_ptr<Oracle>>()});
  is<std::uint64_t&>(an<Isolation&>().after_lives);
  is<Isolation>(Isolation::always());
  is<Isolation>(Isolation::never());
  are(Isolation{an<std::uint64_t>()});
  are(Stage(an<const Rig&>(), an<Isolation>()));
  is<const Rig&>(an<const Stage&>().rig());
  is<Simulator&>(an<Stage&>().simulator());
  an<Stage&>().restart_count();
  an<Stage&>().live(an<const LifePlan&>(), an<LifeLog&>());
  is<ReachCounts>(an<Stage&>().take_reached());
}
}  // namespace cutpoint::in_core_stage
#endif

#if defined(STORAGE_SIMULATOR_HPP) || defined(EVERY_HEADER)
#define STORAGE_DEVICE_HPP
namespace cutpoint::in_storage_simulator {
using cutpoint::Simulator;
void use() {
  are(Simulator::kNoLimit);
  are(Simulator(an<const Geometry&>()));
  is<Device&>(an<Simulator&>().device());
  is<const Geometry&>(an<const Simulator&>().geometry());
  is<Memory&>(an<Simulator&>().memory());
  is<Trace&>(an<Simulator&>().trace());
  an<Simulator&>().set_recording(an<bool>());
  an<Simulator&>().set_hook(an<AccessHook*>());
  an<Simulator&>().allow_accesses(an<std::int64_t>());
  is<std::int64_t>(an<const Simulator&>().accesses_left());
  an<Simulator&>().trap_at(an<std::size_t>());
  is<bool>(an<const Simulator&>().has_fault());
  is<std::optional<DeviceFault>>(an<Simulator&>().take_fault());
  is<Word>(an<const Simulator&>().peek(an<std::uint64_t>()));
  an<Simulator&>().poke(an<std::uint64_t>(), an<Word>());
  an<Simulator&>().poke_traced(an<std::uint64_t>(), an<Word>());
}
}  // namespace cutpoint::in_storage_simulator
#endif

#if defined(CORE_CHILD_HPP) || defined(EVERY_HEADER)
#define STORAGE_BYTES_HPP
namespace cutpoint::in_core_child {
using cutpoint::Shared, cutpoint::Pulse, cutpoint::pulse, cutpoint::Ending, cutpoint::describe,
    cutpoint::Child;
void use() {
  is<volatile std::uint64_t&>(an<Pulse&>().beats);
  is<volatile std::uint64_t&>(an<Pulse&>().unit);
  is<volatile std::uint64_t&>(an<Pulse&>().lives);
  is<volatile std::uint32_t&>(an<Pulse&>().step);
  is<volatile std::uint8_t&>(an<Pulse&>().activity);
  an<Pulse&>().beat();
  are(Pulse{an<std::uint64_t>(), an<std::uint64_t>(), an<std::uint64_t>(), an<std::uint32_t>(),
            an<std::uint8_t>()});
  is<Pulse&>(pulse());
  are(Ending::Kind::exited, Ending::Kind::signalled, Ending::Kind::hung);
  is<Ending::Kind&>(an<Ending&>().kind);
  is<int&>(an<Ending&>().code);
  is<std::string&>(an<Ending&>().output);
  is<bool>(an<const Ending&>().has_sanitizer_report());
  is<std::string_view>(an<const Ending&>().last_line());
  are(Ending{an<Ending::Kind>(), an<int>(), an<std::string>()});
  is<std::string>(describe(an<const Ending&>()));
  is<std::function<void(ByteView)>>(an<Child::Send>());
  is<std::function<void(const Child::Send&)>>(an<Child::Body>());
  are(Child::Output::discard, Child::Output::capture);
  are(Child(an<const Child::Body&>(), an<std::chrono::milliseconds>(), an<Child::Output>()));
  Child::wait_for_news(an<std::span<Child* const>>());
  is<std::optional<Bytes>>(an<Child&>().take_message());
  is<std::optional<Bytes>>(an<Child&>().await_message());
  is<const std::optional<Ending>&>(an<const Child&>().ending());
  is<const Pulse&>(an<const Child&>().last_pulse());
  const Shared<Pulse> shared;
  are(*shared, shared->beats);
}
}  // namespace cutpoint::in_core_child
#endif

#if defined(CORE_ERRORS_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_core_errors {
using cutpoint::InputError, cutpoint::Refused, cutpoint::Unrecoverable, cutpoint::BrokenPromise;
void use() {
  is<std::runtime_error*>(an<InputError*>());
  are(InputError("what"));
  is<std::runtime_error*>(an<Refused*>());
  are(Refused("what"));
  is<std::runtime_error*>(an<Unrecoverable*>());
  are(Unrecoverable("what"));
  is<std::runtime_error*>(an<BrokenPromise*>());
  are(BrokenPromise(an<std::string>(), an<const std::string&>()));
  is<const std::string&>(an<const BrokenPromise&>().kind());
}
}  // namespace cutpoint::in_core_errors
#endif

#if defined(CAMPAIGN_FUZZER_HPP) || defined(EVERY_HEADER)
#define STORAGE_BYTES_HPP
namespace cutpoint::campaign::in_campaign_fuzzer {
using cutpoint::campaign::Callbacks, cutpoint::campaign::Fuzzer, cutpoint::campaign::linked_fuzzer;
void use() {
  is<std::function<void(ByteView)>&>(an<Callbacks&>().test);
  is<std::function<Bytes(ByteView, ByteView, std::uint32_t)>&>(an<Callbacks&>().mutate);
  are(Callbacks{an<std::function<void(ByteView)>>(),
                an<std::function<Bytes(ByteView, ByteView, std::uint32_t)>>()});
  is<void (*&)(std::vector<std::string>, const campaign::Callbacks&)>(an<Fuzzer&>().run);
  is<void (*&)(bool)>(an<Fuzzer&>().set_brief_reports);
  is<bool (*&)(const std::string&)>(an<Fuzzer&>().write_profile);
  are(Fuzzer{an<void (*)(std::vector<std::string>, const campaign::Callbacks&)>(),
             an<void (*)(bool)>(), an<bool (*)(const std::string&)>()});
  are(linked_fuzzer);
}
}  // namespace cutpoint::campaign::in_campaign_fuzzer
#endif

#if defined(CAMPAIGN_CAMPAIGN_HPP) || defined(EVERY_HEADER)
#define CAMPAIGN_STANDING_HPP
namespace cutpoint::campaign::in_campaign_campaign {
using cutpoint::campaign::CampaignOptions, cutpoint::campaign::run_campaign,
    cutpoint::campaign::profile_corpus;
void use() {
  is<std::chrono::duration<double>&>(an<CampaignOptions&>().time);
  is<std::size_t&>(an<CampaignOptions&>().jobs);
  is<std::uint64_t&>(an<CampaignOptions&>().seed);
  is<bool&>(an<CampaignOptions&>().until_failure);
  is<std::function<bool()>&>(an<CampaignOptions&>().keep_going);
  is<std::function<void(const std::string&)>&>(an<CampaignOptions&>().tell);
  are(CampaignOptions{an<std::chrono::duration<double>>(), an<std::size_t>(), an<std::uint64_t>(),
                      an<bool>(), an<std::function<bool()>>(),
                      an<std::function<void(const std::string&)>>()});
  run_campaign(an<std::span<Standing>>(), an<campaign::Folder&>(),
               an<const campaign::CampaignOptions&>());
  profile_corpus(an<const campaign::FuzzTarget&>(), an<const campaign::Folder&>(),
                 an<const std::string&>());
}
}  // namespace cutpoint::campaign::in_campaign_campaign
#endif

#if defined(CAMPAIGN_STANDING_HPP) || defined(EVERY_HEADER)
#define CAMPAIGN_FOLDER_HPP
namespace cutpoint::campaign::in_campaign_standing {
using cutpoint::campaign::Standing;
void use() {
  is<const campaign::FuzzTarget*&>(an<Standing&>().target);
  is<campaign::Record&>(an<Standing&>().record);
  is<std::string&>(an<Standing&>().error);
  is<bool&>(an<Standing&>().left_in_a_case);
  is<bool>(an<const Standing&>().has_unexpected_failure());
  is<bool>(an<const Standing&>().has_failed_as_expected());
  is<Result>(an<const Standing&>().result());
  are(Standing{an<const campaign::FuzzTarget*>(), an<campaign::Record>(), an<std::string>(),
               an<bool>()});
}
}  // namespace cutpoint::campaign::in_campaign_standing
#endif

#if defined(CAMPAIGN_FOLDER_HPP) || defined(EVERY_HEADER)
#define CAMPAIGN_FUZZ_TARGET_HPP
namespace cutpoint::campaign::in_campaign_folder {
using cutpoint::campaign::SavedFind, cutpoint::campaign::write_find, cutpoint::campaign::Record,
    cutpoint::campaign::Folder, cutpoint::campaign::files_in;
void use() {
  is<std::string&>(an<SavedFind&>().signature);
  is<std::string&>(an<SavedFind&>().message);
  is<bool&>(an<SavedFind&>().expected);
  is<bool&>(an<SavedFind&>().minimized);
  is<double&>(an<SavedFind&>().found_after);
  is<bool&>(an<SavedFind&>().confirmed);
  are(SavedFind{an<std::string>(), an<std::string>(), an<bool>(), an<bool>(), an<double>(),
                an<bool>()});
  is<Value>(write_find(an<const campaign::SavedFind&>()));
  is<Tally&>(an<Record&>().tally);
  is<std::uint64_t&>(an<Record&>().turns);
  is<double&>(an<Record&>().seconds);
  is<double&>(an<Record&>().charge);
  is<bool&>(an<Record&>().surveyed);
  is<bool&>(an<Record&>().isolated);
  is<std::map<std::string, SavedFind>&>(an<Record&>().finds);
  are(Record{an<Tally>(), an<std::uint64_t>(), an<double>(), an<double>(), an<bool>(), an<bool>(),
             an<std::map<std::string, SavedFind>>()});
  are(Folder(an<std::string>(), an<std::string>()));
  is<campaign::Record>(an<const Folder&>().load(an<const campaign::FuzzTarget&>()));
  an<const Folder&>().save(an<const campaign::FuzzTarget&>(), an<const campaign::Record&>());
  is<std::string>(Folder::file_name(an<const campaign::FuzzTarget&>(), an<std::string_view>()));
  is<std::string>(an<const Folder&>().failure_path(an<const std::string&>()));
  an<const Folder&>().save_find(an<const std::string&>(), an<const campaign::Find&>());
  is<std::string>(an<const Folder&>().retire(an<const std::string&>()));
  is<std::string>(an<const Folder&>().corpus(an<const campaign::FuzzTarget&>()));
  is<std::string>(an<Folder&>().begin_turn());
  is<bool>(an<const Folder&>().harvest(an<const std::string&>(), an<const campaign::FuzzTarget&>(),
                                       an<const std::set<std::string>&>()));
  Folder::end_turn(an<const std::string&>());
  an<const Folder&>().drop_input(an<const campaign::FuzzTarget&>(), an<ByteView>());
  is<std::set<std::string>>(files_in(an<const std::string&>()));
}
}  // namespace cutpoint::campaign::in_campaign_folder
#endif

#if defined(CAMPAIGN_FUZZ_TARGET_HPP) || defined(EVERY_HEADER)
#define CORE_RESULT_HPP
namespace cutpoint::campaign::in_campaign_fuzz_target {
using cutpoint::campaign::Find, cutpoint::campaign::Tester, cutpoint::campaign::Survey,
    cutpoint::campaign::FuzzTarget, cutpoint::campaign::FuzzTargets, cutpoint::campaign::Widen,
    cutpoint::campaign::widened, cutpoint::campaign::make_spec_target, cutpoint::campaign::Reader,
    cutpoint::campaign::make_reader_target;
struct MyTester : Tester {
  std::string test(ByteView) override;
  Tally take_tally() override;
};
static_assert(!std::is_abstract_v<MyTester>);
struct MyFuzzTarget : FuzzTarget {
  std::vector<Bytes> seeds() const override;
  Bytes mutate(ByteView, ByteView, std::uint32_t) const override;
  std::unique_ptr<Tester> make_tester(bool) const override;
  void check_can_be_isolated() const override;
  campaign::Survey survey() const override;
  std::optional<Find> reproduce(ByteView) const override;
  std::optional<Find> minimize(const std::string&, bool,
                               const std::function<void()>&) const override;
  Result conclude(const Tally&) const override;
};
static_assert(!std::is_abstract_v<MyFuzzTarget>);
void use() {
  is<std::string&>(an<Find&>().signature);
  is<std::string&>(an<Find&>().message);
  is<bool&>(an<Find&>().expected);
  is<std::string&>(an<Find&>().reproducer);
  is<std::string&>(an<Find&>().report);
  are(Find{an<std::string>(), an<std::string>(), an<bool>(), an<std::string>(), an<std::string>()});
  is<std::string>(an<Tester&>().test(an<ByteView>()));
  is<Tally>(an<Tester&>().take_tally());
  is<bool&>(an<Survey&>().needs_isolation);
  is<std::optional<Find>&>(an<Survey&>().find);
  are(Survey{an<bool>(), an<std::optional<Find>>()});
  is<std::string&>(an<FuzzTarget::Facts&>().name);
  is<std::string&>(an<FuzzTarget::Facts&>().id);
  is<std::string&>(an<FuzzTarget::Facts&>().file_ending);
  is<std::string&>(an<FuzzTarget::Facts&>().replay_command);
  is<std::size_t&>(an<FuzzTarget::Facts&>().longest_input);
  is<std::chrono::milliseconds&>(an<FuzzTarget::Facts&>().timeout);
  is<Expectation&>(an<FuzzTarget::Facts&>().expect);
  are(FuzzTarget::Facts{an<std::string>(), an<std::string>(), an<std::string>(), an<std::string>(),
                        an<std::size_t>(), an<std::chrono::milliseconds>(), an<Expectation>()});
  is<const campaign::FuzzTarget::Facts&>(an<const FuzzTarget&>().facts());
  is<std::vector<Bytes>>(an<const FuzzTarget&>().seeds());
  is<Bytes>(an<const FuzzTarget&>().mutate(an<ByteView>(), an<ByteView>(), an<std::uint32_t>()));
  is<std::unique_ptr<Tester>>(an<const FuzzTarget&>().make_tester(an<bool>()));
  an<const FuzzTarget&>().check_can_be_isolated();
  is<campaign::Survey>(an<const FuzzTarget&>().survey());
  is<std::optional<Find>>(an<const FuzzTarget&>().reproduce(an<ByteView>()));
  is<std::optional<Find>>(an<const FuzzTarget&>().minimize(an<const std::string&>(), an<bool>(),
                                                           an<const std::function<void()>&>()));
  is<Result>(an<const FuzzTarget&>().conclude(an<const Tally&>()));
  is<std::vector<std::unique_ptr<FuzzTarget>>>(an<FuzzTargets>());
  are(Widen::defaults, Widen::stated_too);
  is<Spec>(widened(an<Spec>(), an<campaign::Widen>()));
  is<std::unique_ptr<FuzzTarget>>(make_spec_target(an<Spec>(), an<std::span<const Reproducer>>()));
  are(Reader::spec, Reader::reproducer);
  is<std::unique_ptr<FuzzTarget>>(
      make_reader_target(an<campaign::Reader>(), an<const std::vector<std::string>&>()));
}
}  // namespace cutpoint::campaign::in_campaign_fuzz_target
#endif

#if defined(CORE_RESULT_HPP) || defined(EVERY_HEADER)
#define CORE_REACH_HPP
#define CORE_SPEC_HPP
namespace cutpoint::in_core_result {
using cutpoint::Tally, cutpoint::Shard, cutpoint::Progress, cutpoint::Result, cutpoint::conclude,
    cutpoint::reproducer_of;
void use() {
  is<std::uint64_t&>(an<Tally&>().cases);
  is<std::uint64_t&>(an<Tally&>().states);
  is<std::uint64_t&>(an<Tally&>().part_way);
  is<std::uint64_t&>(an<Tally&>().changes);
  is<std::uint64_t&>(an<Tally&>().refusals);
  is<std::uint64_t&>(an<Tally&>().sampled_cuts);
  is<ReachCounts&>(an<Tally&>().operations);
  is<ReachCounts&>(an<Tally&>().reached);
  is<Tally&>(an<Tally&>().operator+=(an<const Tally&>()));
  are(Tally{an<std::uint64_t>(), an<std::uint64_t>(), an<std::uint64_t>(), an<std::uint64_t>(),
            an<std::uint64_t>(), an<std::uint64_t>(), an<ReachCounts>(), an<ReachCounts>()});
  is<std::uint64_t&>(an<Shard&>().index);
  is<std::uint64_t&>(an<Shard&>().count);
  is<bool>(an<const Shard&>().has(an<std::uint64_t>()));
  are(Shard{an<std::uint64_t>(), an<std::uint64_t>()});
  is<std::uint64_t&>(an<Progress&>().unit_count);
  is<std::map<std::uint64_t, Tally>&>(an<Progress&>().finished);
  is<std::optional<std::uint64_t>&>(an<Progress&>().failing_unit);
  is<bool&>(an<Progress&>().isolated);
  is<std::uint64_t&>(an<Progress&>().folded_units);
  is<Tally&>(an<Progress&>().folded);
  is<bool>(an<const Progress&>().is_finished(an<std::uint64_t>()));
  is<std::uint64_t>(an<const Progress&>().finished_count());
  an<Progress&>().fold();
  an<Progress&>().start_again();
  are(Progress{an<std::uint64_t>(), an<std::map<std::uint64_t, Tally>>(),
               an<std::optional<std::uint64_t>>(), an<bool>(), an<std::uint64_t>(), an<Tally>()});
  is<std::string&>(an<Result&>().name);
  is<Rig&>(an<Result&>().rig);
  is<Verdict&>(an<Result&>().verdict);
  is<bool&>(an<Result&>().expected);
  is<bool&>(an<Result&>().exhaustive);
  is<std::string&>(an<Result&>().bounds);
  is<Tally&>(an<Result&>().tally);
  is<std::string&>(an<Result&>().error);
  is<std::vector<std::string>&>(an<Result&>().notes);
  is<std::optional<Failure>&>(an<Result&>().failure);
  is<std::size_t&>(an<Result&>().length_found);
  is<Expectation&>(an<Result&>().expect);
  is<std::string&>(an<Result&>().reproducer_path);
  are(Result{an<std::string>(), an<Rig>(), an<Verdict>(), an<bool>(), an<bool>(), an<std::string>(),
             an<Tally>(), an<std::string>(), an<std::vector<std::string>>(),
             an<std::optional<Failure>>(), an<std::size_t>(), an<Expectation>(),
             an<std::string>()});
  is<Result>(conclude(an<const Spec&>(), an<const Progress&>(), an<std::optional<Failure>>()));
  is<Result>(conclude(an<const Spec&>(), an<const Progress&>(), an<std::optional<Failure>>(),
                      an<Shard>()));
  is<Reproducer>(reproducer_of(an<const Result&>()));
}
}  // namespace cutpoint::in_core_result
#endif

#if defined(CORE_SPEC_HPP) || defined(EVERY_HEADER)
#define CORE_CASE_HPP
namespace cutpoint::in_core_spec {
using cutpoint::Faults, cutpoint::SearchMode, cutpoint::Search, cutpoint::Verdict,
    cutpoint::kVerdictNames, cutpoint::name_of, cutpoint::Expectation, cutpoint::Spec,
    cutpoint::Reproducer;
void use() {
  is<std::uint32_t&>(an<Faults&>().crashes);
  is<bool&>(an<Faults&>().reorder);
  is<bool&>(an<Faults&>().tear);
  is<std::uint32_t&>(an<Faults&>().max_pending);
  is<std::uint32_t&>(an<Faults&>().errors);
  are(Faults{an<std::uint32_t>(), an<bool>(), an<bool>(), an<std::uint32_t>(),
             an<std::uint32_t>()});
  are(SearchMode::exhaustive, SearchMode::random);
  is<SearchMode&>(an<Search&>().mode);
  is<std::uint32_t&>(an<Search&>().max_ops);
  is<std::uint32_t&>(an<Search&>().keys);
  is<std::uint64_t&>(an<Search&>().cases);
  is<std::vector<std::uint32_t>&>(an<Search&>().ops);
  is<std::vector<std::string>&>(an<Search&>().must_reach);
  is<bool>(an<const Search&>().generates(an<std::uint32_t>()));
  are(Search{an<SearchMode>(), an<std::uint32_t>(), an<std::uint32_t>(), an<std::uint64_t>(),
             an<std::vector<std::uint32_t>>(), an<std::vector<std::string>>()});
  are(Verdict::holds, Verdict::fails, Verdict::incomplete);
  are(kVerdictNames);
  is<std::string_view>(name_of(an<Verdict>()));
  is<Verdict&>(an<Expectation&>().verdict);
  is<std::string&>(an<Expectation&>().signature);
  is<bool>(an<const Expectation&>().welcomes(an<std::string_view>()));
  are(Expectation{an<Verdict>(), an<std::string>()});
  is<std::string&>(an<Spec&>().name);
  is<Rig&>(an<Spec&>().rig);
  is<Faults&>(an<Spec&>().faults);
  is<Search&>(an<Spec&>().search);
  is<Script&>(an<Spec&>().setup);
  is<std::optional<Script>&>(an<Spec&>().script);
  is<Expectation&>(an<Spec&>().expect);
  is<Value&>(an<Spec&>().source);
  is<Script>(an<const Spec&>().fixed_calls());
  are(Spec{an<std::string>(), an<Rig>(), an<Faults>(), an<Search>(), an<Script>(),
           an<std::optional<Script>>(), an<Expectation>(), an<Value>()});
  is<std::string&>(an<Reproducer&>().name);
  is<Case&>(an<Reproducer&>().the_case);
  is<Expectation&>(an<Reproducer&>().expect);
  is<std::string&>(an<Reproducer&>().message);
  are(Reproducer{an<std::string>(), an<Case>(), an<Expectation>(), an<std::string>()});
}
}  // namespace cutpoint::in_core_spec
#endif

#if defined(CORE_CASE_HPP) || defined(EVERY_HEADER)
#define CORE_TARGET_HPP
#define STORAGE_EFFECTS_HPP
namespace cutpoint::in_core_case {
using cutpoint::Property, cutpoint::kPropertyNames, cutpoint::kStorageNames, cutpoint::name_of,
    cutpoint::judges_damage, cutpoint::kAfterReturn, cutpoint::Moment, cutpoint::Loss,
    cutpoint::Crash, cutpoint::Change, cutpoint::Script, cutpoint::Scenario,
    cutpoint::kDefaultTimeout, cutpoint::Rig, cutpoint::Case, cutpoint::Violation,
    cutpoint::kNondeterministic, cutpoint::signature_of, cutpoint::Failure;
void use() {
  are(Property::model, Property::crash_recovery, Property::detection, Property::correction);
  are(kPropertyNames);
  are(kStorageNames);
  is<std::string_view>(name_of(an<Property>()));
  is<std::string_view>(name_of(an<StorageType>()));
  is<bool>(judges_damage(an<Property>()));
  are(kAfterReturn);
  is<std::uint32_t&>(an<Moment&>().step);
  is<bool&>(an<Moment&>().in_recovery);
  is<std::uint32_t&>(an<Moment&>().cut);
  is<bool>(an<const Moment&>().follows_a_write());
  is<bool>(an<const Moment&>() < an<const Moment&>());
  are(Moment{an<std::uint32_t>(), an<bool>(), an<std::uint32_t>()});
  is<std::int64_t&>(an<Loss&>().write);
  is<std::uint32_t&>(an<Loss&>().piece);
  is<bool>(an<const Loss&>() < an<const Loss&>());
  are(Loss{an<std::int64_t>(), an<std::uint32_t>()});
  is<Moment&>(an<Crash&>().moment);
  is<std::vector<Loss>&>(an<Crash&>().losses);
  is<bool>(an<const Crash&>() == an<const Crash&>());
  are(Crash{an<Moment>(), an<std::vector<Loss>>()});
  is<std::uint32_t&>(an<Change&>().after_steps);
  is<Word&>(an<Change&>().value);
  is<std::uint64_t&>(an<Change&>().offset);
  is<bool>(an<const Change&>() == an<const Change&>());
  are(Change{an<std::uint32_t>(), an<Word>(), an<std::uint64_t>()});
  is<std::vector<Call>>(an<Script>());
  is<Script&>(an<Scenario&>().script);
  is<std::vector<Crash>&>(an<Scenario&>().crashes);
  is<std::vector<Change>&>(an<Scenario&>().damage);
  is<bool>(an<const Scenario&>() == an<const Scenario&>());
  are(Scenario{an<Script>(), an<std::vector<Crash>>(), an<std::vector<Change>>()});
  are(kDefaultTimeout);
  is<Value&>(an<Rig&>().subject);
  is<std::shared_ptr<const Target>&>(an<Rig&>().target);
  is<Geometry&>(an<Rig&>().storage);
  is<Property&>(an<Rig&>().property);
  is<std::chrono::milliseconds&>(an<Rig&>().timeout);
  are(Rig{an<Value>(), an<std::shared_ptr<const Target>>(), an<Geometry>(), an<Property>(),
          an<std::chrono::milliseconds>()});
  is<Rig&>(an<Case&>().rig);
  is<Scenario&>(an<Case&>().scenario);
  are(Case{an<Rig>(), an<Scenario>()});
  is<std::string&>(an<Violation&>().kind);
  is<std::string&>(an<Violation&>().message);
  is<std::vector<std::string>&>(an<Violation&>().allowed);
  is<std::string&>(an<Violation&>().observed);
  is<std::string&>(an<Violation&>().output);
  is<bool&>(an<Violation&>().fatal);
  is<bool&>(an<Violation&>().in_operation);
  are(Violation{an<std::string>(), an<std::string>(), an<std::vector<std::string>>(),
                an<std::string>(), an<std::string>(), an<bool>(), an<bool>()});
  are(kNondeterministic);
  is<std::string>(signature_of(an<Property>(), an<const Violation&>()));
  is<Scenario&>(an<Failure&>().scenario);
  is<Violation&>(an<Failure&>().violation);
  are(Failure{an<Scenario>(), an<Violation>()});
}
}  // namespace cutpoint::in_core_case
#endif

#if defined(STORAGE_EFFECTS_HPP) || defined(EVERY_HEADER)
#define STORAGE_GEOMETRY_HPP
#define STORAGE_MEMORY_HPP
#define STORAGE_TRACE_HPP
namespace cutpoint::in_storage_effects {
using cutpoint::kWholeWrite, cutpoint::count_pieces, cutpoint::take_effect, cutpoint::makes_durable;
void use() {
  are(kWholeWrite);
  is<std::uint32_t>(count_pieces(an<const Geometry&>(), an<const Event&>()));
  take_effect(an<Memory&>(), an<const Geometry&>(), an<const Event&>(), an<ByteView>());
  take_effect(an<Memory&>(), an<const Geometry&>(), an<const Event&>(), an<ByteView>(),
              an<std::uint32_t>());
  is<bool>(makes_durable(an<const Event&>(), an<const Event&>()));
}
}  // namespace cutpoint::in_storage_effects
#endif

#if defined(CORE_TARGET_HPP) || defined(EVERY_HEADER)
#define CORE_LAYOUT_HPP
#define CORE_OPERATION_HPP
#define CORE_SETTINGS_HPP
#define STORAGE_DEVICE_HPP
namespace cutpoint::in_core_target {
using cutpoint::Durability, cutpoint::Traits, cutpoint::Finding, cutpoint::Oracle,
    cutpoint::Instance, cutpoint::Target, cutpoint::TargetFactory, cutpoint::register_subject,
    cutpoint::subject_names, cutpoint::make_target;
struct MyOracle : Oracle {
  void reset() override;
  void copy_from(const Oracle&) override;
  void resume_from(const Oracle&, std::size_t) override;
  void begin(const Call&) override;
  void acknowledge() override;
  void withdraw() override;
  bool changed_state() const override;
  bool worth_trying(const Call&) const override;
  std::size_t allowed_count() const override;
  std::string describe_allowed(std::size_t) const override;
  std::string describe_reply() const override;
};
static_assert(!std::is_abstract_v<MyOracle>);
struct MyInstance : Instance {
  void start(Device&) override;
  void stop() override;
  void format() override;
  void recover() override;
  Finding apply(const Oracle&) override;
  bool may_refuse(const Oracle&) override;
  Finding check() override;
  std::vector<DamageSite> damage_sites() override;
  void observe() override;
  std::string describe_observed() const override;
  bool agrees_with_present(const Oracle&) const override;
  std::optional<std::size_t> match(const Oracle&) override;
  void hand_over_accepted(Oracle&) const override;
};
static_assert(!std::is_abstract_v<MyInstance>);
struct MyTarget : Target {
  const Traits& traits() const override;
  const Vocabulary& vocabulary() const override;
  bool has_detector() const override;
  bool has_damage_sites() const override;
  bool narrows_scripts() const override;
  bool judges_recovery() const override;
  std::unique_ptr<Oracle> make_oracle() const override;
  std::unique_ptr<Instance> make_instance() const override;
};
static_assert(!std::is_abstract_v<MyTarget>);
void use() {
  are(Durability::on_return, Durability::on_sync);
  is<std::string&>(an<Traits&>().summary);
  is<Geometry&>(an<Traits&>().storage);
  is<std::vector<StorageType>&>(an<Traits&>().also_on);
  is<Durability&>(an<Traits&>().durability);
  is<bool&>(an<Traits&>().global_state);
  is<Layout&>(an<Traits&>().layout);
  is<std::int64_t&>(an<Traits&>().access_limit);
  are(Traits{an<std::string>(), an<Geometry>(), an<std::vector<StorageType>>(), an<Durability>(),
             an<bool>(), an<Layout>(), an<std::int64_t>()});
  is<std::optional<std::string>>(an<Finding>());
  an<Oracle&>().reset();
  an<Oracle&>().copy_from(an<const Oracle&>());
  an<Oracle&>().resume_from(an<const Oracle&>(), an<std::size_t>());
  an<Oracle&>().begin(an<const Call&>());
  an<Oracle&>().acknowledge();
  an<Oracle&>().withdraw();
  is<bool>(an<const Oracle&>().changed_state());
  is<bool>(an<const Oracle&>().worth_trying(an<const Call&>()));
  is<std::size_t>(an<const Oracle&>().allowed_count());
  is<std::string>(an<const Oracle&>().describe_allowed(an<std::size_t>()));
  is<std::string>(an<const Oracle&>().describe_reply());
  is<std::string>(an<const Oracle&>().describe_present());
  are(Instance::kAccepted);
  an<Instance&>().start(an<Device&>());
  an<Instance&>().stop();
  an<Instance&>().format();
  an<Instance&>().recover();
  is<Finding>(an<Instance&>().apply(an<const Oracle&>()));
  is<bool>(an<Instance&>().may_refuse(an<const Oracle&>()));
  is<Finding>(an<Instance&>().check());
  is<std::vector<DamageSite>>(an<Instance&>().damage_sites());
  an<Instance&>().observe();
  is<std::string>(an<const Instance&>().describe_observed());
  is<bool>(an<const Instance&>().agrees_with_present(an<const Oracle&>()));
  is<std::optional<std::size_t>>(an<Instance&>().match(an<const Oracle&>()));
  an<const Instance&>().hand_over_accepted(an<Oracle&>());
  is<const Traits&>(an<const Target&>().traits());
  is<const Vocabulary&>(an<const Target&>().vocabulary());
  is<bool>(an<const Target&>().has_detector());
  is<bool>(an<const Target&>().has_damage_sites());
  is<bool>(an<const Target&>().narrows_scripts());
  is<bool>(an<const Target&>().judges_recovery());
  is<std::unique_ptr<Oracle>>(an<const Target&>().make_oracle());
  is<std::unique_ptr<Instance>>(an<const Target&>().make_instance());
  is<std::unique_ptr<Target> (*)(Settings&)>(an<TargetFactory>());
  is<bool>(register_subject(an<const char*>(), an<TargetFactory>()));
  is<std::vector<std::string_view>>(subject_names());
  is<std::shared_ptr<const Target>>(make_target(an<const Value&>()));
  is<std::shared_ptr<const Target>>(
      make_target(an<const Value&>(), an<std::vector<SettingInfo>*>()));
}
}  // namespace cutpoint::in_core_target
#endif

#if defined(CORE_SETTINGS_HPP) || defined(EVERY_HEADER)
#define CORE_VALUE_HPP
namespace cutpoint::in_core_settings {
using cutpoint::Range, cutpoint::SettingInfo, cutpoint::Settings, cutpoint::suggest;
void use() {
  is<std::int64_t&>(an<Range&>().min);
  is<std::int64_t&>(an<Range&>().max);
  are(Range{an<std::int64_t>(), an<std::int64_t>()});
  is<std::string&>(an<SettingInfo&>().key);
  is<std::string&>(an<SettingInfo&>().values);
  is<Value&>(an<SettingInfo&>().fallback);
  is<std::string&>(an<SettingInfo&>().help);
  are(SettingInfo{an<std::string>(), an<std::string>(), an<Value>(), an<std::string>()});
  is<std::function<void(Settings&)>>(an<Settings::Reader>());
  are(Settings(an<const Value&>(), an<std::string>()));
  are(Settings(an<const Value&>(), an<std::string>(), an<std::vector<SettingInfo>*>()));
  is<std::vector<std::int64_t>>(an<Settings&>().integers(
      an<std::string_view>(), an<std::vector<std::int64_t>>(), an<Range>()));
  is<std::vector<std::int64_t>>(an<Settings&>().integers(an<std::string_view>(),
                                                         an<std::vector<std::int64_t>>(),
                                                         an<Range>(), an<std::string_view>()));
  is<double>(an<Settings&>().real(an<std::string_view>(), an<double>(), an<Range>()));
  is<double>(an<Settings&>().real(an<std::string_view>(), an<double>(), an<Range>(),
                                  an<std::string_view>()));
  is<bool>(an<Settings&>().flag(an<std::string_view>(), an<bool>()));
  is<bool>(an<Settings&>().flag(an<std::string_view>(), an<bool>(), an<std::string_view>()));
  is<std::string>(an<Settings&>().text(an<std::string_view>(), an<std::string_view>()));
  is<std::string>(
      an<Settings&>().text(an<std::string_view>(), an<std::string_view>(), an<std::string_view>()));
  is<std::vector<std::string>>(an<Settings&>().texts(an<std::string_view>()));
  is<std::vector<std::string>>(
      an<Settings&>().texts(an<std::string_view>(), an<std::string_view>()));
  is<std::size_t>(an<const Settings&>().position(an<std::string_view>(), an<const std::string&>(),
                                                 an<std::span<const std::string_view>>()));
  is<std::size_t>(an<Settings&>().index(
      an<std::string_view>(), an<std::span<const std::string_view>>(), an<std::size_t>()));
  is<std::size_t>(an<Settings&>().index(an<std::string_view>(),
                                        an<std::span<const std::string_view>>(), an<std::size_t>(),
                                        an<std::string_view>()));
  an<Settings&>().child(an<std::string_view>(), an<const Settings::Reader&>());
  an<Settings&>().child(an<std::string_view>(), an<const Settings::Reader&>(),
                        an<std::string_view>());
  an<Settings&>().children(an<std::string_view>(), an<const Settings::Reader&>());
  an<Settings&>().children(an<std::string_view>(), an<const Settings::Reader&>(),
                           an<std::string_view>());
  is<const Value*>(an<Settings&>().find(an<std::string_view>()));
  is<const Value&>(an<Settings&>().require(an<std::string_view>()));
  is<std::string>(an<const Settings&>().place_of(an<std::string_view>()));
  if (an<bool>()) an<const Settings&>().reject(an<std::string_view>(), an<std::string_view>());
  an<const Settings&>().finish();
  is<std::string>(suggest(an<std::string_view>(), an<std::span<const std::string_view>>()));
  is<int>(an<Settings&>().integer("", 1, Range{}));
  is<int>(an<Settings&>().integer("", 1, Range{}, "help"));
  is<int>(an<Settings&>().choice<int>("", {{"one", 1}}));
  is<int>(an<Settings&>().choice<int>("", {{"one", 1}}, "help"));
}
}  // namespace cutpoint::in_core_settings
#endif

#if defined(CORE_VALUE_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_core_value {
using cutpoint::Value, cutpoint::to_text;
void use() {
  are(Value::Type::null, Value::Type::boolean, Value::Type::integer, Value::Type::real,
      Value::Type::text, Value::Type::list, Value::Type::object);
  are(Value());
  are(Value(an<bool>()));
  are(Value(an<double>()));
  are(Value(an<std::string>()));
  are(Value(an<std::string_view>()));
  are(Value(an<const char*>()));
  are(Value(an<const Value&>()));
  are(Value(an<Value&&>()));
  is<Value&>(an<Value&>().operator=(an<const Value&>()));
  is<Value&>(an<Value&>().operator=(an<Value&&>()));
  is<Value>(Value::list());
  is<Value>(Value::object());
  is<Value::Type>(an<const Value&>().type());
  is<bool>(an<const Value&>().boolean());
  is<std::int64_t>(an<const Value&>().integer());
  is<double>(an<const Value&>().real());
  is<const std::string&>(an<const Value&>().text());
  is<const std::vector<Value>&>(an<const Value&>().items());
  is<const std::vector<std::string>&>(an<const Value&>().keys());
  is<const Value*>(an<const Value&>().find(an<std::string_view>()));
  is<Value*>(an<Value&>().find(an<std::string_view>()));
  is<Value&>(an<Value&>().push(an<Value>()));
  is<Value&>(an<Value&>().set(an<std::string_view>(), an<Value>()));
  is<bool>(an<const Value&>() == an<const Value&>());
  is<std::string>(to_text(an<const Value&>()));
  are(Value(1), Value::list_of(std::vector<int>{}));
}
}  // namespace cutpoint::in_core_value
#endif

#if defined(CORE_OPERATION_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_core_operation {
using cutpoint::Key, cutpoint::kMaxKey, cutpoint::Parameter, cutpoint::kMaxParameters,
    cutpoint::Arguments, cutpoint::OperationType, cutpoint::Operation, cutpoint::Call,
    cutpoint::Vocabulary, cutpoint::describe;
void use() {
  is<std::uint32_t>(an<Key>());
  are(kMaxKey);
  is<std::string&>(an<Parameter&>().name);
  is<std::int64_t&>(an<Parameter&>().min);
  is<std::int64_t&>(an<Parameter&>().max);
  is<std::vector<std::int64_t>&>(an<Parameter&>().tried);
  is<std::vector<std::string>&>(an<Parameter&>().labels);
  is<bool&>(an<Parameter&>().is_key);
  is<std::int64_t>(an<const Parameter&>().default_value());
  is<Parameter>(Parameter::key());
  is<Parameter>(Parameter::key(an<std::string>()));
  is<Parameter>(Parameter::number(an<std::string>(), an<std::int64_t>(), an<std::int64_t>()));
  is<Parameter>(Parameter::number(an<std::string>(), an<std::int64_t>(), an<std::int64_t>(),
                                  an<std::vector<std::int64_t>>()));
  is<Parameter>(Parameter::choice(an<std::string>(), an<std::vector<std::string>>()));
  are(Parameter{an<std::string>(), an<std::int64_t>(), an<std::int64_t>(),
                an<std::vector<std::int64_t>>(), an<std::vector<std::string>>(), an<bool>()});
  are(kMaxParameters);
  is<std::array<std::int64_t, kMaxParameters>>(an<Arguments>());
  is<std::string&>(an<OperationType&>().name);
  is<std::vector<Parameter>&>(an<OperationType&>().parameters);
  is<unsigned int&>(an<OperationType&>().weight);
  is<bool&>(an<OperationType&>().syncs);
  are(OperationType{an<std::string>(), an<std::vector<Parameter>>(), an<unsigned int>(),
                    an<bool>()});
  is<std::uint32_t&>(an<Call&>().type);
  is<Arguments&>(an<Call&>().arguments);
  is<bool>(an<const Call&>() < an<const Call&>());
  are(Call{an<std::uint32_t>(), an<Arguments>()});
  is<std::vector<OperationType>>(an<Vocabulary>());
  is<std::string>(describe(an<const Vocabulary&>(), an<const Call&>()));
  const Operation<int> operation{an<OperationType>(), an<int (*)(const Arguments&)>()};
  are(operation.type, operation.make);
}
}  // namespace cutpoint::in_core_operation
#endif

#if defined(CORE_LAYOUT_HPP) || defined(EVERY_HEADER)
#define STORAGE_RECORD_FILE_HPP
namespace cutpoint::in_core_layout {
using cutpoint::FieldRole, cutpoint::FieldLayout, cutpoint::RecordLayout, cutpoint::Layout,
    cutpoint::WordPlace, cutpoint::locate, cutpoint::describe_word, cutpoint::DamageSite;
void use() {
  are(FieldRole::pointer, FieldRole::identifier, FieldRole::count, FieldRole::key, FieldRole::data);
  is<std::string&>(an<FieldLayout&>().name);
  is<FieldRole&>(an<FieldLayout&>().role);
  are(FieldLayout{an<std::string>(), an<FieldRole>()});
  is<std::string&>(an<RecordLayout&>().record_name);
  is<RecordShape&>(an<RecordLayout&>().shape);
  is<std::vector<FieldLayout>&>(an<RecordLayout&>().fields);
  are(RecordLayout{an<std::string>(), an<RecordShape>(), an<std::vector<FieldLayout>>()});
  is<std::vector<RecordLayout>>(an<Layout>());
  is<const RecordLayout*&>(an<WordPlace&>().file);
  is<RecordId&>(an<WordPlace&>().record);
  is<std::uint32_t&>(an<WordPlace&>().word);
  is<std::string>(an<const WordPlace&>().record_name());
  is<std::string>(an<const WordPlace&>().field_name());
  is<std::string>(an<const WordPlace&>().describe_value(an<Word>()));
  are(WordPlace{an<const RecordLayout*>(), an<RecordId>(), an<std::uint32_t>()});
  is<std::optional<WordPlace>>(locate(an<const Layout&>(), an<std::uint64_t>()));
  is<std::string>(describe_word(an<const Layout&>(), an<std::uint64_t>()));
  is<std::uint64_t&>(an<DamageSite&>().offset);
  is<std::vector<Word>&>(an<DamageSite&>().values);
  is<bool&>(an<DamageSite&>().in_instance);
  are(DamageSite{an<std::uint64_t>(), an<std::vector<Word>>(), an<bool>()});
}
}  // namespace cutpoint::in_core_layout
#endif

#if defined(STORAGE_RECORD_FILE_HPP) || defined(EVERY_HEADER)
#define STORAGE_DEVICE_HPP
namespace cutpoint::in_storage_record_file {
using cutpoint::RecordId, cutpoint::kNullRecord, cutpoint::RecordShape, cutpoint::is_blank,
    cutpoint::RecordFile;
void use() {
  is<Word>(an<RecordId>());
  are(kNullRecord);
  is<std::uint64_t&>(an<RecordShape&>().base);
  is<std::uint32_t&>(an<RecordShape&>().words);
  is<std::uint32_t&>(an<RecordShape&>().records);
  is<std::uint64_t>(an<const RecordShape&>().offset_of(an<RecordId>()));
  is<std::uint64_t>(an<const RecordShape&>().offset_of(an<RecordId>(), an<std::uint32_t>()));
  is<std::uint64_t>(an<const RecordShape&>().end());
  are(RecordShape{an<std::uint64_t>(), an<std::uint32_t>(), an<std::uint32_t>()});
  is<bool>(is_blank(an<std::span<const Word>>()));
  are(RecordFile(an<Device&>(), an<const RecordShape&>()));
  is<Device&>(an<const RecordFile&>().device());
  is<const RecordShape&>(an<const RecordFile&>().shape());
  is<bool>(an<const RecordFile&>().has(an<RecordId>()));
  is<std::span<const Word>>(an<const RecordFile&>().read(an<RecordId>()));
  is<Word>(an<const RecordFile&>().get(an<RecordId>(), an<std::uint32_t>()));
  an<const RecordFile&>().set(an<RecordId>(), an<std::uint32_t>(), an<Word>());
  an<const RecordFile&>().write(an<RecordId>(), an<std::span<const Word>>());
  an<const RecordFile&>().sync();
  is<bool>(an<const RecordFile&>().scan(
      [](auto& records) { return records.has(0) && records.read(0).empty(); }));
}
}  // namespace cutpoint::in_storage_record_file
#endif

#if defined(STORAGE_DEVICE_HPP) || defined(EVERY_HEADER)
#define STORAGE_GEOMETRY_HPP
#define STORAGE_MEMORY_HPP
#define STORAGE_TRACE_HPP
namespace cutpoint::in_storage_device {
using cutpoint::DeviceFault, cutpoint::AccessHook, cutpoint::Device;
struct MyAccessHook : AccessHook {
  void on_read(std::uint64_t, std::uint64_t) override;
  bool before_write(std::uint64_t, ByteView) override;
  void after_write(std::uint64_t, ByteView) override;
};
static_assert(!std::is_abstract_v<MyAccessHook>);
void use() {
  is<std::runtime_error*>(an<DeviceFault*>());
  are(DeviceFault::Kind::wild_access, DeviceFault::Kind::endless_loop,
      DeviceFault::Kind::not_erased);
  are(DeviceFault(an<DeviceFault::Kind>(), an<const std::string&>()));
  is<DeviceFault::Kind>(an<const DeviceFault&>().kind());
  an<AccessHook&>().on_read(an<std::uint64_t>(), an<std::uint64_t>());
  is<bool>(an<AccessHook&>().before_write(an<std::uint64_t>(), an<ByteView>()));
  an<AccessHook&>().after_write(an<std::uint64_t>(), an<ByteView>());
  is<const Geometry&>(an<const Device&>().geometry());
  an<Device&>().read(an<std::uint64_t>(), an<std::span<std::uint8_t>>());
  an<Device&>().write(an<std::uint64_t>(), an<ByteView>());
  an<Device&>().write_record(an<std::uint64_t>(), an<ByteView>());
  an<Device&>().sync();
  is<std::span<const Word>>(an<Device&>().view_words(an<std::uint64_t>(), an<std::size_t>()));
  is<Word>(an<Device&>().read_word(an<std::uint64_t>()));
  an<Device&>().write_word(an<std::uint64_t>(), an<Word>());
  if (an<bool>()) an<Device&>().fault(an<DeviceFault::Kind>(), an<const std::string&>());
}
}  // namespace cutpoint::in_storage_device
#endif

#if defined(STORAGE_TRACE_HPP) || defined(EVERY_HEADER)
#define STORAGE_BYTES_HPP
#define STORAGE_MEMORY_HPP
namespace cutpoint::in_storage_trace {
using cutpoint::EventKind, cutpoint::Event, cutpoint::Trace;
void use() {
  are(EventKind::write, EventKind::program, EventKind::erase, EventKind::resize, EventKind::create,
      EventKind::remove, EventKind::rename, EventKind::sync, EventKind::sync_file,
      EventKind::sync_directory);
  is<EventKind&>(an<Event&>().kind);
  is<SegmentId&>(an<Event&>().segment);
  is<std::uint64_t&>(an<Event&>().offset);
  is<std::uint64_t&>(an<Event&>().size);
  is<std::size_t&>(an<Event&>().data_start);
  is<bool>(an<const Event&>().is_sync());
  is<bool>(an<const Event&>().changes_directory());
  is<bool>(an<const Event&>().has_data());
  are(Event{an<EventKind>(), an<SegmentId>(), an<std::uint64_t>(), an<std::uint64_t>(),
            an<std::size_t>()});
  is<std::size_t>(an<const Trace&>().size());
  is<const Event&>(an<const Trace&>().operator[](an<std::size_t>()));
  is<ByteView>(an<const Trace&>().data(an<const Event&>()));
  is<std::uint32_t>(an<const Trace&>().count_writes(an<std::size_t>(), an<std::size_t>()));
  an<Trace&>().append(an<Event>(), an<ByteView>());
  an<Trace&>().truncate(an<std::size_t>());
}
}  // namespace cutpoint::in_storage_trace
#endif

#if defined(STORAGE_MEMORY_HPP) || defined(EVERY_HEADER)
#define STORAGE_BYTES_HPP
namespace cutpoint::in_storage_memory {
using cutpoint::SegmentId, cutpoint::kRawSegment, cutpoint::Memory;
void use() {
  is<std::uint32_t>(an<SegmentId>());
  are(kRawSegment);
  is<std::size_t>(an<Memory::Mark>());
  are(Memory(an<std::uint64_t>()));
  is<const std::uint8_t*>(an<const Memory&>().raw());
  an<const Memory&>().load(an<SegmentId>(), an<std::uint64_t>(), an<std::span<std::uint8_t>>());
  an<Memory&>().store(an<SegmentId>(), an<std::uint64_t>(), an<ByteView>());
  an<Memory&>().clear(an<SegmentId>(), an<std::uint64_t>(), an<std::uint64_t>());
  an<Memory&>().store_raw_word(an<std::uint64_t>(), an<Word>());
  is<Memory::Mark>(an<const Memory&>().mark());
  an<Memory&>().roll_back(an<Memory::Mark>());
  an<Memory&>().forget_history();
}
}  // namespace cutpoint::in_storage_memory
#endif

#if defined(STORAGE_BYTES_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_storage_bytes {
using cutpoint::Bytes, cutpoint::ByteView, cutpoint::Word, cutpoint::kWordSize, cutpoint::bytes_of,
    cutpoint::writable_bytes_of;
void use() {
  is<std::vector<std::uint8_t>>(an<Bytes>());
  is<std::span<const std::uint8_t>>(an<ByteView>());
  is<std::uint32_t>(an<Word>());
  are(kWordSize);
  is<ByteView>(bytes_of(an<const int&>()));
  is<std::span<std::uint8_t>>(writable_bytes_of(an<int&>()));
}
}  // namespace cutpoint::in_storage_bytes
#endif

#if defined(STORAGE_GEOMETRY_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_storage_geometry {
using cutpoint::StorageType, cutpoint::Geometry;
void use() {
  are(StorageType::main, StorageType::external, StorageType::disk, StorageType::flash);
  is<StorageType&>(an<Geometry&>().type);
  is<std::uint64_t&>(an<Geometry&>().size);
  is<std::uint32_t&>(an<Geometry&>().record_size);
  is<std::uint32_t&>(an<Geometry&>().sector_size);
  is<std::uint32_t&>(an<Geometry&>().block_size);
  is<std::uint32_t&>(an<Geometry&>().program_size);
  is<bool&>(an<Geometry&>().strict);
  is<bool>(an<const Geometry&>() == an<const Geometry&>());
  are(Geometry{an<StorageType>(), an<std::uint64_t>(), an<std::uint32_t>(), an<std::uint32_t>(),
               an<std::uint32_t>(), an<std::uint32_t>(), an<bool>()});
}
}  // namespace cutpoint::in_storage_geometry
#endif

#if defined(CORE_REACH_HPP) || defined(EVERY_HEADER)
namespace cutpoint::in_core_reach {
using cutpoint::reach, cutpoint::kWroteWhileRead, cutpoint::ReachCounts, cutpoint::add_counts,
    cutpoint::take_reached;
void use() {
  reach(an<const char*>());
  reach(an<const char*>(), an<std::uint64_t>());
  are(kWroteWhileRead);
  is<std::map<std::string, std::uint64_t>>(an<ReachCounts>());
  add_counts(an<ReachCounts&>(), an<const ReachCounts&>());
  is<ReachCounts>(take_reached());
}
}  // namespace cutpoint::in_core_reach
#endif
