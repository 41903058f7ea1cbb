#include <fmt/core.h>

#include "cutpoint/base/random.hpp"
#include "cutpoint/campaign/fuzz_target.hpp"
#include "cutpoint/formats/json.hpp"
#include "cutpoint/formats/reproducer_format.hpp"
#include "cutpoint/formats/spec_format.hpp"
#include "cutpoint/process/child.hpp"

namespace cutpoint::campaign {
namespace {

constexpr std::size_t kLongestFile = 8192;
constexpr int kMostShrinkRuns = 2000;
constexpr int kRunsInHang = 500;
constexpr const char* kException = "reader/exception";
constexpr const char* kHang = "reader/hang";

std::string text_of(ByteView bytes) { return {bytes.begin(), bytes.end()}; }
Bytes bytes_from(std::string_view text) { return {text.begin(), text.end()}; }

/// What the reader threw, if that was not an InputError.
std::optional<std::string> misread(FuzzedReader reader, const std::string& text) {
  try {
    const Value file = parse_json(text);
    if (reader == FuzzedReader::spec) {
      read_specs(file, "input");
    } else {
      read_reproducer(file, "input");
    }
  } catch (const InputError&) {
    // A refusal is the right answer to most inputs.
  } catch (const std::exception& error) {
    return fmt::format("threw something other than an InputError: {}", error.what());
  }
  return std::nullopt;
}

class ReaderTester final : public Tester {
 public:
  explicit ReaderTester(FuzzedReader reader) : reader_(reader) {}

  std::string test(ByteView input) override {
    ++tally_.cases;
    return misread(reader_, text_of(input)) ? kException : "";
  }

  Tally take_tally() override { return std::exchange(tally_, {}); }

 private:
  FuzzedReader reader_;
  Tally tally_;
};

/// Changed bytes seldom leave JSON whole, so this changes one number, and the next edit one line.
std::string with_other_number(std::string text, Random& random) {
  static constexpr std::array kValues{
      "0",          "1",     "-1",  "2",    "7",  "64", "65536", "2147483647",
      "4294967296", "1e300", "0.5", "null", "[]", "{}", "\"\"",  "9223372036854775807"};
  constexpr const char* kDigits = "-0123456789";
  const std::size_t first = text.find_first_of(kDigits, random.below(text.size() + 1));
  if (first == std::string::npos) {
    return "";
  }
  return text.replace(first, text.find_first_not_of(kDigits, first) - first,
                      kValues[random.below(kValues.size())]);
}

std::string_view pick_line(std::string_view text, Random& random) {
  const std::size_t first = text.rfind('\n', random.below(text.size() + 1)) + 1;
  return text.substr(first, text.find('\n', first) - first);
}

std::string with_line_of(std::string text, std::string_view other, Random& random) {
  const std::string_view line = pick_line(text, random);
  const auto place = static_cast<std::size_t>(line.data() - text.data());
  const std::size_t replaced = random.chance(0.5) ? line.size() : 0;
  return text.replace(place, replaced, pick_line(other, random));
}

FuzzTarget::Facts facts_of(FuzzedReader reader) {
  const bool spec = reader == FuzzedReader::spec;
  const char* name = spec ? "spec-reader" : "reproducer-reader";
  return {name, name, ".input", spec ? "check" : "replay", kLongestFile};
}

class ReaderTarget final : public FuzzTarget {
 public:
  ReaderTarget(FuzzedReader reader, const std::vector<std::string>& seeds)
      : FuzzTarget(facts_of(reader)), reader_(reader) {
    for (const std::string& seed : seeds) {
      if (seed.size() <= kLongestFile) {
        seeds_.push_back(bytes_from(seed));
      }
    }
  }

  std::vector<Bytes> seeds() const override { return seeds_; }

  Bytes mutate(ByteView input, ByteView other, std::uint32_t seed) const override {
    Random random(seed);
    if (!other.empty()) {
      return bytes_from(with_line_of(text_of(input), text_of(other), random));
    }
    return random.chance(0.4) ? bytes_from(with_other_number(text_of(input), random)) : Bytes();
  }

  std::unique_ptr<Tester> make_tester(bool /*isolated*/) const override {
    return std::make_unique<ReaderTester>(reader_);
  }

  std::optional<Find> reproduce(ByteView input) const override { return judge(text_of(input)); }

  std::optional<Find> minimize(const std::string& reproducer, bool /*isolated*/,
                               const std::function<void()>& before_report) const override {
    std::optional<Find> best = judge(reproducer);
    if (!best) {
      return best;
    }
    int runs = 0;
    for (std::size_t count = reproducer.size() / 2; count > 0; count /= 2) {
      for (std::size_t first = 0; first < best->reproducer.size() && runs++ < kMostShrinkRuns;) {
        const std::optional<Find> find = judge(std::string(best->reproducer).erase(first, count));
        runs += find && find->signature == kHang ? kRunsInHang : 0;
        if (find && find->signature == best->signature) {
          best = find;
        } else {
          first += count;
        }
      }
    }
    before_report();
    const std::optional<Find> told = judge(best->reproducer);
    return told && told->signature == best->signature ? told : best;
  }

  Result conclude(const Tally& tally) const override {
    const bool checked = tally.cases > 0;
    return {.name = facts().name,
            .verdict = checked ? Verdict::holds : Verdict::incomplete,
            .expected = checked,
            .bounds = fmt::format("a random sample of files of up to {} bytes", kLongestFile),
            .tally = tally};
  }

 private:
  std::optional<Find> judge(const std::string& text) const {
    Child child(
        [&](const Child::Send& send) { send(bytes_from(misread(reader_, text).value_or(""))); },
        kDefaultTimeout, Child::Output::capture);
    if (const std::optional<Bytes> thrown = child.await_message()) {
      const std::string message = text_of(*thrown);
      return message.empty()
                 ? std::nullopt
                 : std::optional(Find{kException, message, false, text, message + "\n"});
    }
    const Ending& ending = *child.ending();
    const std::string message = "the reader " + describe(ending);
    return Find{ending.kind == Ending::Kind::hung ? kHang : "reader/death", message, false, text,
                message + "\n" + ending.output};
  }

  FuzzedReader reader_;
  std::vector<Bytes> seeds_;
};

}  // namespace

std::unique_ptr<FuzzTarget> make_reader_target(FuzzedReader reader,
                                               const std::vector<std::string>& seeds) {
  return std::make_unique<ReaderTarget>(reader, seeds);
}

}  // namespace cutpoint::campaign
