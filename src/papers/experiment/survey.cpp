#include "papers/experiment/survey.hpp"

namespace cutpoint::experiment {

Survey::Survey(const Layout& layout, std::span<const DamageSite> sites) : indexes_(layout.size()) {
  for (const DamageSite& site : sites) {
    if (site.in_instance) {
      offsets_.push_back(site.offset);
    }
  }
  std::sort(offsets_.begin(), offsets_.end());
  offsets_.erase(std::unique(offsets_.begin(), offsets_.end()), offsets_.end());
  for (const std::uint64_t offset : offsets_) {
    const std::optional<WordPlace> place = locate(layout, offset);
    if (!place) {
      continue;
    }
    const FileRecord record{static_cast<std::size_t>(place->file - layout.data()), place->record};
    if (index_of(record) == kOutside) {
      indexes_[record.file].resize(record.record + 1, kOutside);
      indexes_[record.file].back() = static_cast<std::uint32_t>(records_.size());
      records_.push_back(record);
      nodes_.emplace_back();
    }
    nodes_.back().words.push_back(place->word);
    const std::vector<FieldLayout>& fields = place->file->fields;
    if (place->word < fields.size() && fields[place->word].role == FieldRole::pointer) {
      nodes_.back().pointers.push_back(offset);
    }
  }
}

bool Survey::is_structural(std::uint64_t offset) const {
  return std::binary_search(offsets_.begin(), offsets_.end(), offset);
}

std::vector<MangledFile> Survey::listing_words_of(std::vector<MangledFile> files) const {
  for (std::size_t file = 0; file < files.size(); ++file) {
    files[file].list_words = [this, file](RecordId record) {
      const std::uint32_t index = index_of({file, record});
      return index == kOutside ? std::vector<std::uint32_t>{} : nodes_[index].words;
    };
  }
  return files;
}

bool Survey::is_connected(const Simulator& image, const Survey& empty) const {
  std::vector<std::uint8_t> seen(nodes_.size());
  std::vector<std::uint32_t> reached;
  reached.reserve(nodes_.size());
  const auto visit = [&](FileRecord record) {
    if (const std::uint32_t index = index_of(record); index != kOutside && seen[index] == 0) {
      seen[index] = 1;
      reached.push_back(index);
    }
  };
  std::for_each(empty.records_.begin(), empty.records_.end(), visit);
  for (std::size_t next = 0; next < reached.size();) {
    const std::uint32_t index = reached[next++];
    for (const std::uint64_t pointer : nodes_[index].pointers) {
      visit({records_[index].file, image.peek(pointer)});
    }
  }
  return reached.size() == nodes_.size();
}

}  // namespace cutpoint::experiment
