// The entry points of libFuzzer and the sanitizers. A campaign starts libFuzzer in a forked worker
// for each turn, so the program keeps its own main, and with it `replay`, `shrink` and the rest.

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>

#include "cutpoint/campaign/fuzzer.hpp"

extern "C" {
int LLVMFuzzerRunDriver(int* argc, char*** argv, int (*test)(const std::uint8_t*, std::size_t));
int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);
std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t max_size);
const char* __asan_get_report_description();
void __llvm_profile_set_filename(const char* pattern);
int __llvm_profile_write_file();
}

namespace cutpoint::campaign {
namespace {

const Callbacks* callbacks = nullptr;
bool brief_reports = false;

void run(std::vector<std::string> flags, const Callbacks& given) {
  callbacks = &given;
  flags.insert(flags.begin(), program_invocation_name);  // which -merge and -fork start again
  std::vector<char*> words(flags.size() + 1);
  std::transform(flags.begin(), flags.end(), words.begin(),
                 [](std::string& s) { return s.data(); });
  int argc = static_cast<int>(flags.size());
  char** argv = words.data();
  LLVMFuzzerRunDriver(&argc, &argv, LLVMFuzzerTestOneInput);
}

bool write_profile(const std::string& folder) {
  __llvm_profile_set_filename((folder + "/%m.profraw").c_str());  // %m: add to what is there
  return __llvm_profile_write_file() == 0;
}

std::size_t hand_over(const Bytes& made, std::uint8_t* out, std::size_t max_size) {
  const std::size_t size = std::min(made.size(), max_size);
  std::copy_n(made.begin(), size, out);
  return size;
}

constexpr Fuzzer kLibFuzzer{run, [](bool brief) { brief_reports = brief; }, write_profile};
[[maybe_unused]] const bool kLinked = (linked_fuzzer = &kLibFuzzer) != nullptr;

}  // namespace

/// Fuzzing services know a target by this name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  callbacks->test({data, size});
  return 0;
}

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t max_size, unsigned seed) {
  const Bytes made = callbacks->mutate({data, size}, {}, seed);
  return made.empty() ? LLVMFuzzerMutate(data, size, max_size) : hand_over(made, data, max_size);
}

extern "C" std::size_t LLVMFuzzerCustomCrossOver(const std::uint8_t* first, std::size_t first_size,
                                                 const std::uint8_t* second,
                                                 std::size_t second_size, std::uint8_t* out,
                                                 std::size_t max_size, unsigned seed) {
  return hand_over(callbacks->mutate({first, first_size}, {second, second_size}, seed), out,
                   max_size);
}

/// A leak belongs to no one case, and a small quarantine keeps memory flat and forks quick.
/// Signals are left alone, so that they have the signature that they have in other builds.
extern "C" const char* __asan_default_options() {
  return "detect_leaks=0:quarantine_size_mb=16:max_allocation_size_mb=2048:malloc_context_size=8:"
         "handle_segv=0:handle_sigbus=0:handle_sigfpe=0";
}

extern "C" const char* __ubsan_default_options() { return "report_error_type=1"; }

extern "C" void __asan_on_error() {
  if (brief_reports) {
    dprintf(STDERR_FILENO, "SUMMARY: AddressSanitizer: %s\n", __asan_get_report_description());
    _exit(1);
  }
}

}  // namespace cutpoint::campaign
