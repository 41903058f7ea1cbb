#include "cutpoint/judge/script_walk.hpp"

#include "cutpoint/api/errors.hpp"
#include "cutpoint/base/text.hpp"
#include "cutpoint/process/child.hpp"

namespace cutpoint {

namespace {

constexpr std::size_t kMaxCalls = 100'000;

void add_calls(const OperationType& type, const Search& search, Call call, std::size_t parameter,
               std::vector<Call>& calls) {
  if (calls.size() > kMaxCalls) {
    throw InputError("search: exhaustive search takes at most " +
                     counted(kMaxCalls, "different operation") +
                     "; use fewer keys, or random mode");
  }
  if (parameter == type.parameters.size()) {
    calls.push_back(call);
    return;
  }
  const auto add_with = [&](std::int64_t value) {
    call.arguments[parameter] = value;
    add_calls(type, search, call, parameter + 1, calls);
  };
  const Parameter& next = type.parameters[parameter];
  if (next.is_key) {
    for (Key key = 0; key < search.keys; ++key) {
      add_with(key);
    }
  } else {
    for (const std::int64_t value : values_tried(next, search)) {
      add_with(value);
    }
  }
}

}  // namespace

std::vector<std::int64_t> values_tried(const Parameter& parameter, const Search& search) {
  std::vector<std::int64_t> values = parameter.tried;
  if (search.tries_largest && parameter.labels.empty() &&
      std::find(values.begin(), values.end(), parameter.max) == values.end()) {
    values.push_back(parameter.max);
  }
  return values;
}

std::vector<Call> list_calls(const Vocabulary& vocabulary, const Search& search) {
  std::vector<Call> calls;
  for (std::uint32_t type = 0; type < vocabulary.size(); ++type) {
    if (search.generates(type)) {
      add_calls(vocabulary[type], search, {type}, 0, calls);
    }
  }
  return calls;
}

ScriptWalk::ScriptWalk(const SubjectFactory& target, std::span<const Call> calls, Script start)
    : target_(&target), calls_(calls), script_(std::move(start)) {
  if (target.narrows_scripts()) {
    models_.push_back(target.make_oracle());
    for (const Call& call : script_) {
      models_[0]->begin(call);
      models_[0]->acknowledge();
    }
  }
}

bool ScriptWalk::for_each(std::span<const std::size_t> prefix, std::size_t length,
                          const Visit& visit) {
  while (!models_.empty() && models_.size() <= length) {
    models_.push_back(target_->make_oracle());
  }
  return extend(0, prefix, length, visit);
}

bool ScriptWalk::extend(std::size_t depth, std::span<const std::size_t> prefix, std::size_t length,
                        const Visit& visit) {
  if (depth == length) {
    return visit(script_);
  }
  for (const Call& call : depth < prefix.size() ? calls_.subspan(prefix[depth], 1) : calls_) {
    if (!models_.empty()) {
      heartbeat().beat();
      const ReferenceModel& model = *models_[depth];
      if (!model.worth_trying(call)) {
        continue;
      }
      models_[depth + 1]->resume_from(model, model.allowed_count() - 1);
      models_[depth + 1]->begin(call);
    }
    script_.push_back(call);
    const bool go_on = extend(depth + 1, prefix, length, visit);
    script_.pop_back();
    if (!go_on) {
      return false;
    }
  }
  return true;
}

}  // namespace cutpoint
