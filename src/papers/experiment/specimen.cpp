#include "papers/experiment/specimen.hpp"

namespace cutpoint::experiment {

Specimen::Specimen(const SubjectFactory& target, Simulator& simulator)
    : simulator_(&simulator),
      access_limit_(target.traits().access_limit),
      subject_(target.make_instance()),
      model_(target.make_oracle()) {}

void Specimen::stop() {
  // A crash runs no destructor, so what one writes is taken back.
  const Memory::Mark mark = simulator_->memory().mark();
  const std::size_t events = simulator_->trace().size();
  subject_->stop();
  running_ = false;
  simulator_->memory().roll_back(mark);
  simulator_->trace().truncate(events);
}

RunningSubject& Specimen::running() {
  if (!running_) {
    subject_->start(simulator_->device());
    running_ = true;
  }
  return *subject_;
}

template <class Ask>
Attempt Specimen::ask(Attempt::End if_found, Ask question) {
  Finding finding;
  Attempt attempt = guard([&] { finding = question(); });
  return attempt.done() && finding ? Attempt{if_found, std::move(*finding)} : attempt;
}

Attempt Specimen::format() {
  model_->reset();
  return guard([&] { running().format(); });
}

Attempt Specimen::begin(const Call& call) {
  model_->begin(call);
  return ask(Attempt::End::wrong_reply, [&] { return running().apply(*model_); });
}

void Specimen::settle(const Attempt& attempt) {
  if (attempt.returned()) {
    model_->acknowledge();
  } else {
    model_->withdraw();
  }
}

Attempt Specimen::apply(const Call& call) {
  Attempt attempt = begin(call);
  settle(attempt);
  return attempt;
}

Attempt Specimen::detect() {
  return ask(Attempt::End::damage, [&] { return running().check(); });
}

Attempt Specimen::recover() {
  stop();
  return guard([&] { running().recover(); });
}

Attempt Specimen::show_contents() {
  Attempt attempt = guard([&] { running().observe(); });
  if (attempt.done()) {
    attempt.message = subject_->describe_observed();
  }
  return attempt;
}

bool Specimen::agrees() {
  const Attempt attempt = guard([&] {
    running().observe();
    matched_ = subject_->match(*model_);
  });
  return attempt.done() && matched_;
}

void Specimen::adopt_contents() {
  if (matched_ == RunningSubject::kAccepted) {
    subject_->hand_over_accepted(*model_);
  } else {
    model_->resume_from(*model_, matched_.value());
  }
}

std::vector<DamageSite> Specimen::damage_sites() {
  std::vector<DamageSite> sites;
  guard([&] { sites = running().damage_sites(); });
  return sites;
}

Attempt Specimen::explain_exception() {
  try {
    throw;
  } catch (const InputError&) {
    throw;  // the user's mistake, and not the subject's
  } catch (const Refused& error) {
    return {Attempt::End::refused, error.what()};
  } catch (const Unrecoverable& error) {
    return {Attempt::End::damage, error.what()};
  } catch (const std::exception& error) {
    return {Attempt::End::failed, error.what()};
  } catch (...) {
    return {Attempt::End::failed, "it threw something that is not an exception"};
  }
}

}  // namespace cutpoint::experiment
