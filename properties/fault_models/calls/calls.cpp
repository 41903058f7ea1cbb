#include "fault_models/calls/calls.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <sstream>
#include <stdexcept>

namespace cutpoint::calls {
namespace {

StorageCall parse_call(const std::string& text) {
  static const std::map<std::string, Verb> kVerbs{
      {"create", Verb::create}, {"mkdir", Verb::mkdir},         {"link", Verb::link},
      {"rename", Verb::rename}, {"exchange", Verb::exchange},   {"remove", Verb::remove},
      {"write", Verb::write},   {"truncate", Verb::truncate},   {"chmod", Verb::chmod},
      {"fsync", Verb::fsync},   {"fdatasync", Verb::fdatasync}, {"writeback", Verb::writeback},
      {"sync", Verb::sync},     {"program", Verb::program},     {"erase", Verb::erase}};
  std::istringstream words(text);
  std::string verb;
  words >> verb;
  StorageCall call{kVerbs.at(verb)};
  switch (call.verb) {
    case Verb::sync:
      break;
    case Verb::program:
      words >> call.offset >> call.size >> call.letter;
      break;
    case Verb::erase:
      words >> call.offset;
      break;
    case Verb::write:
      words >> call.path >> call.offset >> call.size >> call.letter;
      break;
    case Verb::truncate:
      words >> call.path >> call.size;
      break;
    case Verb::link:
    case Verb::rename:
    case Verb::exchange:
      words >> call.path >> call.other;
      break;
    default:
      words >> call.path;
  }
  if (!words) {
    throw std::invalid_argument("this call lacks an argument: " + text);
  }
  return call;
}

}  // namespace

std::vector<StorageCall> parse_calls(const std::string& text) {
  std::vector<StorageCall> calls;
  std::istringstream parts(text);
  for (std::string part; std::getline(parts >> std::ws, part, ';');) {
    calls.push_back(parse_call(part));
  }
  return calls;
}

std::string describe_bytes(std::string_view bytes) {
  std::string text;
  while (!bytes.empty()) {
    const char byte = bytes[0];
    const std::size_t run = std::min(bytes.find_first_not_of(byte), bytes.size());
    text += text.empty() ? "" : " ";
    if (byte == 0 || (byte >= 'a' && byte <= 'z')) {
      text += byte == 0 ? '0' : byte;
    } else {
      text += fmt::format("{:02X}", static_cast<std::uint8_t>(byte));
    }
    text += '*' + std::to_string(run);
    bytes.remove_prefix(run);
  }
  return text;
}

std::string describe_file(std::string_view bytes, bool executable) {
  return describe_bytes(bytes) + (executable ? "+x" : "");
}

std::string image_text(const Image& image) {
  std::string text;
  for (const auto& [path, description] : image) {
    text.append(path).append("=").append(description).append("; ");
  }
  return text;
}

Image parse_image(const std::string& text) {
  Image image;
  std::istringstream parts(text);
  for (std::string part; std::getline(parts >> std::ws, part, ';');) {
    const std::size_t equals = part.find('=');
    image[part.substr(0, equals)] = part.substr(equals + 1);
  }
  return image;
}

std::string difference(const Images& some, const Images& others) {
  std::string text;
  int shown = 0;
  for (const Image& image : some) {
    if (!others.contains(image) && shown++ < 4) {
      text += "{" + image_text(image) + "}\n";
    }
  }
  return text;
}

}  // namespace cutpoint::calls
