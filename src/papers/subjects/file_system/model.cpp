#include "papers/subjects/file_system/model.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "cutpoint/api/errors.hpp"
#include "cutpoint/api/reach.hpp"
#include "cutpoint/base/text.hpp"

namespace cutpoint::file_system {
namespace {

using Kind = DirectoryModel::Kind;
using File = DirectoryModel::File;
using State = DirectoryModel::State;
using History = std::span<const State>;

constexpr Word kValues = 1000;

template <Kind kKind>
DirectoryModel::Op make(const Arguments& arguments) {
  const auto file = static_cast<FileId>(arguments[0]);
  return {kKind, file, static_cast<Word>(arguments[1]),
          (file + 1) * kValues + static_cast<Word>(arguments[2])};
}

Reply apply_to_open(File& file, const DirectoryModel::Op& op) {
  const bool within = op.at < file.data.size();
  const auto place = within ? file.data.begin() + op.at : file.data.end();
  if (op.kind == Kind::lock || op.kind == Kind::unlock) {
    file.locked = op.kind == Kind::lock;
  } else if (op.kind == Kind::read) {
    return within ? Reply{Status::ok, *place} : Reply{Status::past_end};
  } else if (file.locked) {
    return {Status::locked};
  } else if (op.kind == Kind::prune) {
    if (!within) {
      return {Status::past_end};
    }
    file.data.erase(place);
  } else if (op.kind == Kind::write && within) {
    *place = op.data;
  } else {
    file.data.insert(place, op.data);
  }
  return {};
}

const File* find_file(const State& state, FileId id) {
  const auto place = state.files.find(id);
  return place == state.files.end() ? nullptr : &place->second;
}

template <class Test>
std::size_t count_versions(History history, FileId id, Test test) {
  return static_cast<std::size_t>(
      std::count_if(history.begin(), history.end(), [&](const State& state) {
        const File* file = find_file(state, id);
        return file != nullptr && test(*file);
      }));
}

void require_every_block_once(const State& contents, std::uint32_t blocks) {
  std::vector<std::size_t> claims(blocks);
  for (const Block block : contents.accounted) {
    if (++claims.at(block) > 1) {
      throw BrokenPromise("shared-storage",
                          fmt::format("block {} is in two files, or in one and free", block));
    }
  }
  if (const auto lost = std::find(claims.begin(), claims.end(), 0); lost != claims.end()) {
    throw BrokenPromise("lost-storage", fmt::format("block {} is neither free nor in a file",
                                                    lost - claims.begin()));
  }
}

void require_no_foreign_data(const State& contents) {
  for (const auto& [id, file] : contents.files) {
    for (const Word word : file.data) {
      if (word >= kValues && word / kValues != id + 1) {
        throw BrokenPromise("foreign-data",
                            fmt::format("file {} shows {}, which was written to file {}", id, word,
                                        word / kValues - 1));
      }
    }
  }
}

void require_recent(History history, FileId id, const File& file) {
  if (count_versions(history, id, [](const File& old) { return old.catalogued; }) == 0) {
    throw BrokenPromise("phantom-file",
                        fmt::format("file {} has not been in the catalogue since the update", id));
  }
  for (const Word word : file.data) {
    const auto holds_word = [&](const File& old) {
      return std::find(old.data.begin(), old.data.end(), word) != old.data.end();
    };
    if (count_versions(history, id, holds_word) == 0) {
      throw BrokenPromise(
          "stale-data",
          fmt::format("file {} shows {}, which it has not held since the update", id, word));
    }
  }
}

void require_intact_if_untouched(History history, FileId id, const File& file, const File* now) {
  const auto same = [&](const File& old) { return old.catalogued && old.data == file.data; };
  if (count_versions(history, id, same) == history.size() && (now == nullptr || !same(*now))) {
    throw BrokenPromise("untouched-file",
                        fmt::format("file {} was not touched after the update, but is {}", id,
                                    now == nullptr ? "gone" : "changed"));
  }
}

}  // namespace

std::vector<Operation<DirectoryModel::Op>> DirectoryModel::operations() const {
  const Parameter file = Parameter::number("file", 0, files - 1);
  const Parameter at = Parameter::number("at", 0, blocks, {0, 1});
  const Parameter value = Parameter::number("value", 0, kValues - 1, {0});
  return {{{"catalogue", {file}, 6}, make<Kind::catalogue>},
          {{"write", {file, at, value}, 8}, make<Kind::write>},
          {{"update", {}, 4, true}, make<Kind::update>},
          {{"destroy", {file}, 2}, make<Kind::destroy>},
          {{"prune", {file, at}, 4}, make<Kind::prune>},
          {{"open", {file}, 4}, make<Kind::open>},
          {{"close", {file}, 2}, make<Kind::close>},
          {{"insert", {file, at, value}, 4}, make<Kind::insert>},
          {{"read", {file, at}}, make<Kind::read>},
          {{"lock", {file}}, make<Kind::lock>},
          {{"unlock", {file}, 2}, make<Kind::unlock>}};
}

Reply DirectoryModel::apply(State& state, const Op& op) {
  const auto place = state.files.find(op.file);
  File* const file = place == state.files.end() ? nullptr : &place->second;
  if (op.kind == Kind::update) {
    return {};
  }
  if (op.kind == Kind::open || op.kind == Kind::catalogue) {
    if (op.kind == Kind::catalogue && std::exchange(state.files[op.file].catalogued, true)) {
      return {Status::exists};
    }
    state.files[op.file].open = true;
    return {};
  }
  if (op.kind == Kind::destroy) {
    if (file == nullptr || file->locked) {
      return {file == nullptr ? Status::no_such_file : Status::locked};
    }
    state.files.erase(place);
    return {};
  }
  if (file == nullptr || !file->open) {
    return {Status::not_open};
  }
  if (op.kind != Kind::close) {
    return apply_to_open(*file, op);
  }
  file->open = file->locked = false;
  if (!file->catalogued) {
    state.files.erase(place);
  }
  return {};
}

bool DirectoryModel::worth_trying(const State& state, const Op& op) {
  const File* file = find_file(state, op.file);
  const std::size_t length = file == nullptr ? 0 : file->data.size();
  // These would append, as a write at the end does.
  if ((op.kind == Kind::write && op.at > length) || (op.kind == Kind::insert && op.at >= length)) {
    return false;
  }
  State next = state;
  return apply(next, op).status == Status::ok && (next != state || op.kind == Kind::update ||
                                                  op.kind == Kind::read || op.kind == Kind::write);
}

State DirectoryModel::after_recovery(History allowed, const State& contents) const {
  require_every_block_once(contents, blocks);
  require_no_foreign_data(contents);
  for (const auto& [id, file] : contents.files) {
    if (!file.catalogued || file.open || file.locked) {
      throw BrokenPromise("active-file", fmt::format("file {} is still active", id));
    }
    if (keeps_files) {
      require_recent(allowed, id, file);
    }
  }
  for (const auto& [id, file] : allowed.front().files) {
    const File* now = find_file(contents, id);
    if (keeps_files) {
      require_intact_if_untouched(allowed, id, file, now);
    }
    const auto catalogued = [](const File& old) { return old.catalogued; };
    if (now == nullptr && count_versions(allowed, id, catalogued) == allowed.size()) {
      reach("files-lost");
    }
  }
  return {contents.files};
}

std::string to_text(const State& state) {
  std::string text;
  for (const auto& [id, file] : state.files) {
    text += fmt::format("{}file {} {}{}{}", text.empty() ? "" : ", ", id, show(file.data),
                        file.catalogued ? (file.open ? " open" : "") : " temporary",
                        file.locked ? " locked" : "");
  }
  return "{" + text + "}";
}

}  // namespace cutpoint::file_system
