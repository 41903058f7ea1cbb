#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <string_view>
#include <vector>

/// Sequences of storage calls as text, such as "create t; write t 0 600 a; rename t f; fsync .".
/// The engine, the brute-force enumeration and real file systems all run them.
namespace cutpoint::calls {

enum class Verb : std::uint8_t {
  create,     ///< PATH
  mkdir,      ///< PATH
  link,       ///< PATH NEW
  rename,     ///< PATH NEW
  exchange,   ///< PATH PATH
  remove,     ///< PATH
  write,      ///< PATH OFFSET SIZE LETTER
  truncate,   ///< PATH SIZE
  chmod,      ///< PATH, which becomes executable
  fsync,      ///< PATH, which is "." for the top directory
  fdatasync,  ///< PATH
  writeback,  ///< PATH: sync_file_range, with every flag
  sync,
  program,  ///< OFFSET SIZE LETTER, on flash
  erase,    ///< BLOCK
};

struct StorageCall {
  Verb verb = Verb::sync;
  std::string path{};
  std::string other{};
  std::uint64_t offset = 0;
  std::uint64_t size = 0;
  char letter = 0;
};

std::vector<StorageCall> parse_calls(const std::string& text);

/// Runs of equal bytes, such as "a*2500 0*12". A byte that is no letter or zero is in hexadecimal.
std::string describe_bytes(std::string_view bytes);
std::string describe_file(std::string_view bytes, bool executable);
inline const std::string kDirectory = "/";

/// Each path with its description. All of flash has the path "flash".
using Image = std::map<std::string, std::string>;
using Images = std::set<Image>;

std::string image_text(const Image& image);
Image parse_image(const std::string& text);

/// The images of `some` that are not among `others`, one to a line, up to a few.
std::string difference(const Images& some, const Images& others);

}  // namespace cutpoint::calls
