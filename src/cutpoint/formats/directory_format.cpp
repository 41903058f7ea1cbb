#include "cutpoint/formats/directory_format.hpp"

#include <fmt/core.h>

#include <charconv>

#include "cutpoint/base/input_error.hpp"

namespace cutpoint {
namespace {

constexpr std::size_t kMostCharactersStored = 24 << 20;
constexpr std::size_t kCharactersPerEntry = 200;  // so that the count of values is bounded too
constexpr Range kFileOffsets{0, std::int64_t{1} << 40U};

/// Any bytes as ASCII. Text stays readable.
std::string percent_encoded(std::string_view bytes) {
  constexpr std::string_view kDigits = "0123456789ABCDEF";
  std::string text;
  for (const char letter : bytes) {
    const auto byte = static_cast<unsigned char>(letter);
    if (byte < ' ' || byte > '~' || letter == '%' || letter == '"' || letter == '\\') {
      text.append({'%', kDigits[byte / 16], kDigits[byte % 16]});
    } else {
      text += letter;
    }
  }
  return text;
}

std::string read_percent_encoded(Settings& holder, std::string_view key) {
  holder.require(key);
  const std::string text = holder.text(key, "");
  std::string bytes;
  for (std::size_t at = 0; at < text.size(); ++at) {
    auto byte = static_cast<unsigned char>(text[at]);
    if (byte == '%') {
      const char* digits = text.data() + at + 1;
      if (text.size() - at < 3 || std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2) {
        holder.reject(key, "a % must be followed by two hexadecimal digits");
      }
      at += 2;
    }
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

Inode read_inode(Settings& entry) {
  Inode inode{entry.choice<InodeKind>("type", {{"file", InodeKind::file},
                                               {"directory", InodeKind::directory},
                                               {"symlink", InodeKind::symlink}})};
  if (inode.kind == InodeKind::symlink) {
    inode.target = read_percent_encoded(entry, "target");
    return inode;
  }
  inode.mode = entry.integer("mode", 0644U, {0, DirectoryImage::kModeBits});
  if (inode.kind == InodeKind::file) {
    entry.children("data", [&](Settings& part) {
      const std::string bytes = read_percent_encoded(part, "bytes");
      inode.bytes.write(part.integer<std::uint64_t>("offset", 0, kFileOffsets),
                        {reinterpret_cast<const std::uint8_t*>(bytes.data()), bytes.size()});
    });
    inode.bytes.resize(entry.integer("size", inode.bytes.size(), kFileOffsets));
  }
  return inode;
}

}  // namespace

std::optional<Value> write_directory_image(const DirectoryImage& image) {
  Value entries = Value::list();
  std::map<InodeId, std::string> first_names;
  std::size_t characters = 0;
  const auto encoded = [&](std::string_view bytes) {
    std::string text = percent_encoded(bytes);
    characters += text.size() + kCharactersPerEntry;
    return text;
  };
  for (const auto& [path, id] : image.walk()) {
    const Inode& inode = image[id];
    Value entry = Value::object().set("path", encoded(path));
    if (const auto [first, is_new] = first_names.emplace(id, path); !is_new) {
      entry.set("same_as", encoded(first->second));
    } else if (inode.kind == InodeKind::symlink) {
      entry.set("type", "symlink").set("target", encoded(inode.target));
    } else if (inode.kind == InodeKind::directory) {
      entry.set("type", "directory").set("mode", inode.mode);
    } else {
      Value data = Value::list();
      for (auto page = inode.bytes.pages().begin();
           page != inode.bytes.pages().end() && characters <= kMostCharactersStored; ++page) {
        const Bytes& bytes = *page->second;
        data.push(Value::object()
                      .set("offset", page->first)
                      .set("bytes",
                           encoded({reinterpret_cast<const char*>(bytes.data()), bytes.size()})));
      }
      entry.set("mode", inode.mode).set("size", inode.bytes.size()).set("data", std::move(data));
    }
    if (characters > kMostCharactersStored) {
      return std::nullopt;
    }
    entries.push(std::move(entry));
  }
  return entries;
}

DirectoryImage read_directory_image(Settings& holder, std::string_view key) {
  DirectoryImage image;
  holder.children(key, [&](Settings& entry) {
    const std::string path = read_percent_encoded(entry, "path");
    const std::optional<InodeId> inode = entry.find("same_as") != nullptr
                                             ? image.find(read_percent_encoded(entry, "same_as"))
                                             : image.add(read_inode(entry));
    if (!inode || image.find(path)) {
      entry.reject(inode ? "path" : "same_as",
                   inode ? "an earlier entry has this path" : "no earlier entry has this path");
    }
    try {
      image.link(*inode, path);
    } catch (const InputError& error) {
      entry.reject("path", error.what());
    }
  });
  return image;
}

}  // namespace cutpoint
