#include "cutpoint/judge/cut_chooser.hpp"

#include <algorithm>
#include <bit>

namespace cutpoint {
namespace {

/// How many calls after a crash a repeated cut looks through for its place.
constexpr std::size_t kCallsNearby = 4;

std::uint64_t digest_of(std::initializer_list<std::uint64_t> facts) {
  std::uint64_t digest = 0;
  for (const std::uint64_t fact : facts) {
    digest = Random(digest ^ fact).next();
  }
  return digest;
}

/// Removes the moments of the first call from `moments`, and returns them.
std::span<const CrashPoint> take_call(std::span<const CrashPoint>& moments) {
  const CrashPoint first = moments.front();
  const auto end = std::find_if(moments.begin(), moments.end(), [&](const CrashPoint& moment) {
    return moment.step != first.step || moment.in_recovery != first.in_recovery ||
           moment.in_format != first.in_format;
  });
  const std::span<const CrashPoint> call(moments.begin(), end);
  moments = moments.subspan(call.size());
  return call;
}

}  // namespace

void CutChooser::begin(const FaultDraw& draw, std::size_t crashes) {
  static constexpr std::array kChains{Chain::spread, Chain::spread, Chain::dense, Chain::repeated};
  random_ = Random(draw.pattern);
  first_place_ = draw.place;
  by_class_ = random_.chance(0.6);
  chain_ = crashes > 1 ? kChains[random_.below(kChains.size())] : Chain::spread;
  same_losses_ = chain_ == Chain::repeated && random_.chance(0.3);
  loss_seed_ = random_.next();
  crashes_left_ = crashes;
  last_.reset();
}

CrashPoint CutChooser::choose(const Execution& execution, Moments moments) {
  --crashes_left_;
  CrashPoint moment;
  if (!last_) {
    moment = anywhere(execution, leaving_room(moments), first_place_);
  } else if (chain_ == Chain::repeated) {
    moment = again(execution, moments);
  } else if (chain_ == Chain::dense || (moments.front().in_recovery && random_.chance(0.3))) {
    moment = soon(moments);
  } else {
    const Moments window = leaving_room(moments);
    moment = anywhere(execution, window, random_.next());
  }
  if (crashes_left_ > 0) {
    list_writes(execution.phase_at(moment));
    last_ = place_of(moment);
  }
  replayed_ = Random(loss_seed_);
  return moment;
}

/// The moments early enough for the rest of the chain to fit. The first cut of a spread chain may
/// be any, or the end of a script would never be cut after a run without faults.
CutChooser::Moments CutChooser::leaving_room(Moments moments) const {
  if (chain_ == Chain::spread) {
    const std::size_t share = 2 * moments.size() / (crashes_left_ + 2);
    return last_ ? moments.first(std::max<std::size_t>(share, 1)) : moments;
  }
  const std::size_t steps = moments.back().step - moments.front().step;
  const std::size_t last_step = moments.back().step - std::min(crashes_left_, steps * 3 / 4);
  return {moments.begin(), std::find_if(moments.begin(), moments.end(),
                                        [&](const CrashPoint& m) { return m.step > last_step; })};
}

CrashPoint CutChooser::anywhere(const Execution& execution, Moments moments, std::uint64_t place) {
  if (!by_class_) {
    return moments[place % moments.size()];
  }
  const Moments call = call_by_class(execution, moments, place);
  return random_.chance(0.5) ? call[random_.below(call.size())] : cut_by_class(execution, call);
}

CrashPoint CutChooser::soon(Moments moments) {
  Moments call = take_call(moments);
  // A call with one moment wrote nothing, or is a recovery with one write.
  while (!moments.empty() && random_.chance(call.size() > 1 || call[0].in_recovery ? 0.3 : 0.9)) {
    call = take_call(moments);
  }
  return call[random_.below(call.size())];
}

/// The first cut after a write to the same address, or after as many writes of a call.
CrashPoint CutChooser::again(const Execution& execution, Moments moments) {
  if (moments.front().in_recovery && !last_->in_recovery && random_.chance(0.1)) {
    return soon(moments);  // from here the chain may stay in recovery
  }
  const bool by_address = last_->cut != 0 && last_->cut != kAfterReturn && random_.chance(0.5);
  Moments rest = moments;
  for (std::size_t calls = 0; calls < kCallsNearby && !rest.empty();) {
    const Moments call = take_call(rest);
    calls += call.size() > 1 ? 1U : 0U;
    list_writes(execution.phase_at(call.front()));
    const CrashPoint* alike = nullptr;
    for (const CrashPoint& moment : call) {
      const CutPlace place = place_of(moment);
      if (by_address && moment.follows_a_write() && place.segment == last_->segment &&
          place.offset == last_->offset) {
        return moment;
      }
      if (place.in_recovery == last_->in_recovery && place.cut == last_->cut) {
        alike = &moment;
      }
    }
    if (alike != nullptr) {
      return *alike;
    }
  }
  return soon(moments);
}

/// Calls are of one class if they are the same operation, reach the same labels, and make the same
/// kinds of event in roughly the same number.
CutChooser::Moments CutChooser::call_by_class(const Execution& execution, Moments moments,
                                              std::uint64_t place) {
  classed_.clear();
  while (!moments.empty()) {
    const Moments call = take_call(moments);
    const CrashPoint& first = call.front();
    const Phase& phase = execution.phase_at(first);
    std::uint64_t kinds = 0;
    for (std::size_t event = phase.begin; event < phase.end; ++event) {
      kinds |= std::uint64_t{1} << static_cast<unsigned>((*trace_)[event].kind);
    }
    const bool is_start = first.in_recovery || first.in_format;
    const std::uint64_t type = is_start ? 0 : 1 + execution.plan().script[first.step].type;
    // Calls that did nothing are not worth a class for each operation.
    const std::uint64_t cut_class = kinds == 0
                                        ? 0
                                        : digest_of({type, kinds, phase.labels, phase.refused,
                                                     std::bit_width(phase.end - phase.begin)});
    classed_.push_back({cut_class, call});
  }
  return pick_by_class(place);
}

/// Within a call, cuts are of one class if the events on either side of them are of the same kinds.
CrashPoint CutChooser::cut_by_class(const Execution& execution, Moments call) {
  const Phase& phase = execution.phase_at(call.front());
  list_writes(phase);
  classed_.clear();
  for (const CrashPoint& moment : call) {
    std::uint64_t cut_class = moment.cut == 0 ? 0 : 1;
    if (moment.follows_a_write()) {
      const std::size_t event = writes_[moment.cut - 1];
      const Event& last = (*trace_)[event];
      const Event& next = (*trace_)[std::min(event + 1, phase.end - 1)];
      cut_class = digest_of({static_cast<std::uint64_t>(last.kind), last.segment,
                             static_cast<std::uint64_t>(next.kind), next.segment,
                             moment.cut == writes_.size()});
    }
    classed_.push_back({cut_class, {&moment, 1}});
  }
  return pick_by_class(random_.next()).front();
}

/// Each class is as likely as another, however few members it has.
CutChooser::Moments CutChooser::pick_by_class(std::uint64_t place) {
  classes_.clear();
  for (const Classed& member : classed_) {
    if (std::find(classes_.begin(), classes_.end(), member.cut_class) == classes_.end()) {
      classes_.push_back(member.cut_class);
    }
  }
  const std::uint64_t chosen = classes_[place % classes_.size()];
  std::erase_if(classed_, [&](const Classed& member) { return member.cut_class != chosen; });
  return classed_[random_.below(classed_.size())].moments;
}

void CutChooser::list_writes(const Phase& phase) {
  writes_.clear();
  for (std::size_t event = phase.begin; event < phase.end; ++event) {
    if (!(*trace_)[event].is_sync()) {
      writes_.push_back(event);
    }
  }
}

/// `writes_` must be those of the moment's call.
CutChooser::CutPlace CutChooser::place_of(const CrashPoint& moment) const {
  CutPlace place{moment.in_recovery, moment.cut};
  if (moment.follows_a_write()) {
    const Event& write = (*trace_)[writes_[moment.cut - 1]];
    place.segment = write.segment;
    place.offset = write.offset;
  }
  return place;
}

}  // namespace cutpoint
