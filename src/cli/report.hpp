#pragma once

#include "cli/command.hpp"
#include "cutpoint/report/run_report.hpp"

namespace cutpoint::cli {

/// The output of `check`, `replay` and `merge`. Text is printed as each result comes, unless it is
/// to be summarized; the rest, and the exit code, at the end.
class Report {
 public:
  /// Adds the flags that choose the output.
  void add_options(std::vector<Option>& options);

  /// Tells expected failures in full too, as is always done for unexpected ones.
  void tell_everything() { verbose_ = verbose_ || !quiet_; }
  /// Whether text is held back for a summary at the end, as it is at a terminal.
  bool summarizes() const;

  /// `position` orders the results in files, and `shard` goes into the JSON as it is.
  void add(std::size_t position, Result result, Value shard = {});
  /// Saves a reproducer of each failure that is not known. One that cannot be saved is an error,
  /// and is still reported.
  void save_reproducers(Result& result, const std::string& folder);
  void add_error(const std::string& message);
  /// False if `action` met an error. That goes into the files too, or an older pass would stay in
  /// them.
  bool guarded(const std::function<void()>& action);
  void set_shard(Value header) { shard_ = std::move(header); }

  ExitCode finish();

 private:
  struct Entry {
    RunReport::Entry told;
    Value shard;
  };

  RunReport gather() const;
  void write_file(const std::string& path, std::string (*format)(const RunReport&));
  void print_text(const RunReport::Entry& entry) const;
  void print_held_back(const RunReport& run) const;
  void print_json() const;

  bool json_ = false;
  bool verbose_ = false;
  bool quiet_ = false;
  std::string html_;
  std::string junit_;
  std::map<std::size_t, Entry> entries_;
  std::vector<std::string> errors_;
  Value shard_;
};

/// Prints how many of the results, each a `noun`, stand where.
void print_summary(const RunReport& run, std::string_view noun);
ExitCode exit_code_of(const RunReport& run);

/// Calls `use` with each file that the paths name, and with each *.json file below the folders.
/// Bad input goes into the report, and does not stop the files after it.
void for_each_file(const std::vector<std::string>& paths, Report& report,
                   const std::function<void(const std::string&)>& use);

}  // namespace cutpoint::cli
