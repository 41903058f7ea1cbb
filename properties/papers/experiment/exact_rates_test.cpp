// Two mangles in a (1,-1) list of three keys are few enough to enumerate, each with its
// probability. Nothing here uses the mangler or an experiment's checks.

#include <gtest/gtest.h>

#include <set>

#include "cutpoint/judge/runner.hpp"
#include "papers/experiment/experiment.hpp"
#include "support/harness.hpp"

namespace cutpoint::experiment {
namespace {

constexpr RecordId kHeader = 1;
constexpr RecordId kLastNode = 4;
constexpr std::uint32_t kIdentifier = 1;
constexpr std::uint32_t kForward = 2;
constexpr std::uint32_t kBack = 3;
constexpr std::uint32_t kCount = 4;
constexpr double kProbability = 0.3;
constexpr std::array<Word, 4> kAmounts{Word{0} - 2, Word{0} - 1, 1, 2};

using Records = std::vector<RecordId>;
using Place = std::pair<RecordId, std::uint32_t>;

/// The next mangle, and the records that its round has yet to rewrite.
struct Hit {
  Place place;
  Records rest;
  double chance;
};

/// Adds the ways in which rewriting `records` hits a word, and returns the chance that none does.
double add_hits(const Records& records, Place spared, double chance, std::vector<Hit>& hits) {
  for (auto record = records.begin(); record != records.end(); ++record) {
    const std::uint32_t last = *record == kHeader ? kCount : kBack;
    const double each = chance * kProbability / last;
    for (std::uint32_t word = kIdentifier; word <= last; ++word) {
      if (Place{*record, word} != spared) {
        hits.push_back({{*record, word}, {record + 1, records.end()}, each});
        chance -= each;
      }
    }
  }
  return chance;
}

/// After `rest`, rounds are drawn until one hits.
std::vector<Hit> next_hits(const std::vector<Records>& rounds, const Records& rest, Place spared) {
  std::vector<Hit> fresh;
  auto hitting = static_cast<double>(rounds.size());
  for (const Records& round : rounds) {
    hitting -= add_hits(round, spared, 1, fresh);
  }
  std::vector<Hit> hits;
  const double missed = add_hits(rest, spared, 1, hits);
  for (const Hit& hit : fresh) {
    hits.push_back({hit.place, hit.rest, hit.chance * missed / hitting});
  }
  return hits;
}

class ExactRates : public testing::Test {
 protected:
  static Experiment experiment_with(const std::string& technique) {
    return read_experiment(parse_json(R"({"subject": {"type": "list", "capacity": 8}, "keys": 3,
        "iterations": 100000, "checks": ["connect", "correct"],
        "damage": {"mangles": 2, "probability": 0.3, "range": 2, "technique": ")" +
                                      technique + R"("},
        "counters": [{"name": "a", "when": {"connect": "disconnected"}},
                     {"name": "b", "when": {"correct": "miscorrected"}},
                     {"name": "c", "when": {"correct": "uncorrectable"}}]})"),
                           "test");
  }

  ExactRates() {
    config_.property = Property::correction;
    runner_.run({setup_});
    for (RecordId record = kHeader; record <= kLastNode; ++record) {
      for (std::uint32_t word = kIdentifier; word <= kCount; ++word) {
        whole_[{record, word}] = runner_.simulator().peek(file_.offset_of(record, word));
      }
    }
  }

  Records written_by_deleting(std::int64_t key) {
    Script script = setup_;
    script.push_back({1, {key}});
    const Phase phase = runner_.begin(script, true).log().steps.back();
    Records records;
    for (std::size_t index = phase.begin; index < phase.end; ++index) {
      const Event& event = runner_.simulator().trace()[index];
      const auto place = locate(config_.target->traits().layout, event.offset);
      if (!event.is_sync() && std::count(records.begin(), records.end(), place->record) == 0) {
        records.push_back(place->record);
      }
    }
    return records;
  }

  /// The shares of the amounts that disconnect, mislead the corrector and stop it.
  std::array<double, 3> judge(Place first, Place second) {
    std::array<double, 3> shares{};
    for (std::size_t pair = 0; pair < 16; ++pair) {
      std::map<Place, Word> image = whole_;
      Scenario scenario{setup_};
      for (const auto& change : {std::pair(first, pair / 4), std::pair(second, pair % 4)}) {
        scenario.damage.push_back({3, image[change.first] += kAmounts.at(change.second),
                                   file_.offset_of(change.first.first, change.first.second)});
      }
      std::set<RecordId> reached{kHeader};
      for (RecordId round = 0; round < kLastNode; ++round) {
        for (const RecordId record : std::set(reached)) {
          reached.insert({image[{record, kForward}], image[{record, kBack}]});
        }
        std::erase_if(reached,
                      [](RecordId record) { return record < kHeader || record > kLastNode; });
      }
      const std::string kind = runner_.run(scenario).value_or(Violation{""}).kind;
      shares[0] += reached.size() < kLastNode ? 1.0 / 16 : 0;
      shares[1] += !kind.empty() && kind != "unrecoverable" ? 1.0 / 16 : 0;
      shares[2] += kind == "unrecoverable" ? 1.0 / 16 : 0;
    }
    return shares;
  }

  void expect_agreement(const std::string& technique, const std::vector<Records>& rounds) {
    std::map<std::pair<Place, Place>, double> chances;
    for (const Hit& first : next_hits(rounds, {}, {})) {
      for (const Hit& second : next_hits(rounds, first.rest, first.place)) {
        chances[std::minmax(first.place, second.place)] += first.chance * second.chance;
      }
    }
    std::array<double, 3> exact{};
    for (const auto& [places, chance] : chances) {
      const std::array<double, 3> shares = judge(places.first, places.second);
      for (std::size_t index = 0; index < exact.size(); ++index) {
        exact.at(index) += chance * shares.at(index);
      }
    }
    const Findings sampled = run_experiment(experiment_with(technique));
    for (std::size_t index = 0; index < exact.size(); ++index) {
      const Rate& rate = sampled.counters[index].rate;
      const double p = exact.at(index);
      EXPECT_GT(p, 0);
      EXPECT_NEAR(rate.value(), p, 3 * std::sqrt(p * (1 - p) / static_cast<double>(rate.total())));
      RecordProperty(sampled.counters[index].name,
                     "exact " + std::to_string(p) + ", sampled " + std::to_string(rate.value()));
    }
  }

  TestConfig config_ = experiment_with("records").rig;
  Script setup_ = experiment_with("records").setup;
  RecordShape file_ = config_.target->traits().layout[0].shape;
  Runner runner_{config_, Isolation::never()};
  std::map<Place, Word> whole_;
};

TEST_F(ExactRates, AgreeWithASampleOfRandomRecords) {
  expect_agreement("records", {{1}, {2}, {3}, {4}});
}

TEST_F(ExactRates, AgreeWithASampleGuidedByDeletions) {
  expect_agreement("deletions",
                   {written_by_deleting(0), written_by_deleting(1), written_by_deleting(2)});
}

}  // namespace
}  // namespace cutpoint::experiment
