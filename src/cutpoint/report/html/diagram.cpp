#include "cutpoint/report/html/diagram.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "cutpoint/report/markup.hpp"

namespace cutpoint::html {
namespace {

constexpr int kRowHeight = 17;
constexpr int kTitleHeight = 21;
constexpr int kLetterWidth = 7;
constexpr int kColumnGap = 14;
constexpr int kLayerGap = 64;
constexpr int kMargin = 4;
constexpr int kArrowHead = 7;
constexpr int kHues = 5;  // as in the style sheet
constexpr int kPorts = 6;
constexpr std::size_t kMostRows = 16;
constexpr std::size_t kLongestName = 22;

FieldRole role_of(const WordPlace& place, std::uint32_t word) {
  return word < place.file->fields.size() ? place.file->fields[word].role : FieldRole::data;
}

/// How many pointers come before this one in its record.
int pointer_number(const WordPlace& place, std::uint32_t word) {
  return static_cast<int>(
      std::count_if(place.file->fields.begin(), place.file->fields.begin() + word,
                    [](const FieldLayout& field) { return field.role == FieldRole::pointer; }));
}

WordPlace at_word(WordPlace place, std::uint32_t word) {
  place.word = word;
  return place;
}

std::string shortened(const std::string& name) {
  if (name.size() <= kLongestName) {
    return name;
  }
  std::size_t start = name.size() - kLongestName + 1;  // parts of a compound differ at the end
  while (start < name.size() && (static_cast<unsigned char>(name[start]) & 0xC0U) == 0x80) {
    ++start;
  }
  return "…" + name.substr(start);
}

std::string label_of(const WordPlace& place) {
  constexpr std::string_view kLong = "identifier";  // whose value is long too
  const std::string name = place.field_name();
  return shortened(name.ends_with(kLong) ? name.substr(0, name.size() - kLong.size()) + "id"
                                         : name);
}

int count_pointers(const RecordLayout& file) {
  return pointer_number({&file}, static_cast<std::uint32_t>(file.fields.size()));
}

int arc_height(double columns, int port) {
  return 10 + 4 * port + static_cast<int>(13 * std::sqrt(std::min(columns, 9.0)));
}

}  // namespace

Diagram::Diagram(const Layout& layout, const Snapshot& guide, std::span<const Frame> frames) {
  // Beside a linked structure, records without pointers are bookkeeping: drawn only if wrong.
  const bool linked = std::any_of(layout.begin(), layout.end(), count_pointers);
  Snapshot drawn;
  for (const auto& record : guide) {
    const std::uint64_t offset = record.first;
    const WordPlace place = locate(layout, offset).value();
    const auto matters = [&](const Frame& frame) {
      const auto wrong = frame.wrong.lower_bound(offset);
      return (wrong != frame.wrong.end() &&
              *wrong < place.file->shape.offset_of(place.record + 1)) ||
             ((!linked || count_pointers(*place.file) > 0) && !is_blank(frame.records.at(offset)));
    };
    if (std::any_of(frames.begin(), frames.end(), matters)) {
      drawn.insert(record);
      choose_rows(boxes_[offset] = {place}, offset, frames);
    }
  }
  for (const auto& entry : arrange(layout, drawn)) {
    boxes_.at(entry.first).spot = entry.second;
  }
  set_out();
}

void Diagram::choose_rows(Box& box, std::uint64_t offset, std::span<const Frame> frames) {
  const std::vector<Word>& first = frames[0].records.at(offset);
  std::vector<std::uint32_t> steady;
  std::size_t letters = shortened(box.place.record_name()).size();
  for (std::uint32_t word = 0; word < first.size(); ++word) {
    const WordPlace place = at_word(box.place, word);
    bool lively = false;
    std::size_t longest = 0;
    for (const Frame& frame : frames) {
      const Word value = frame.records.at(offset)[word];
      const std::uint64_t at = offset + std::uint64_t{word} * kWordSize;
      lively = lively || value != first[word] || frame.wrong.contains(at);
      longest = std::max(longest, place.describe_value(value).size());
    }
    const FieldRole role = role_of(place, word);
    const bool vacant = first[word] == kNullRecord ||
                        (first[word] == 0 && role != FieldRole::key && role != FieldRole::pointer);
    if (lively || !vacant) {
      (lively ? box.rows : steady).push_back(word);
      letters = std::max(letters, label_of(place).size() + 1 + longest);
    }
  }
  box.rows.insert(box.rows.end(), steady.begin(), steady.end());
  box.rows.resize(std::min(box.rows.size(), kMostRows));
  std::sort(box.rows.begin(), box.rows.end());
  box_width_ = std::max(box_width_, static_cast<int>(letters) * kLetterWidth + 8);
}

void Diagram::set_out() {
  std::map<std::size_t, std::size_t> rows_in_layer;
  double last_column = 0;
  int last_port = -1;
  for (const auto& entry : boxes_) {
    const Box& box = entry.second;
    rows_in_layer[box.spot.layer] = std::max(rows_in_layer[box.spot.layer], box.rows.size());
    last_column = std::max(last_column, box.spot.column);
    last_port = std::max(last_port, std::min(count_pointers(*box.place.file), kPorts) - 1);
  }
  const int room_for_arcs = last_port < 0 ? kMargin : arc_height(last_column, last_port) + kMargin;
  int y = room_for_arcs;
  for (const auto& layer : rows_in_layer) {
    const int height = kTitleHeight + static_cast<int>(layer.second) * kRowHeight + kMargin;
    for (auto& entry : boxes_) {
      if (Box& box = entry.second; box.spot.layer == layer.first) {
        box.x = kMargin + static_cast<int>(box.spot.column * (box_width_ + kColumnGap));
        box.y = y;
        box.height = height;
        width_ = std::max(width_, box.x + box_width_ + kMargin);
      }
    }
    height_ = y + height + room_for_arcs;
    y += height + kLayerGap;
  }
}

std::string Diagram::row(const Box& box, std::size_t index, Word value,
                         std::string_view mark) const {
  const WordPlace place = at_word(box.place, box.rows[index]);
  const int y = box.y + kTitleHeight + static_cast<int>(index) * kRowHeight;
  const std::string hue = role_of(place, place.word) == FieldRole::pointer
                              ? fmt::format(" hue{}", pointer_number(place, place.word) % kHues)
                              : "";
  return fmt::format(
      R"(class="field{}{}"><rect x="{}" y="{}" width="{}" height="{}"/><text x="{}" y="{}">{}</text>)"
      R"(<text class="value" x="{}" y="{}">{}</text>)",
      hue, mark, box.x + 1, y, box_width_ - 2, kRowHeight, box.x + 6, y + 12,
      escape(label_of(place)), box.x + box_width_ - 6, y + 12, place.describe_value(value));
}

/// Within a layer, arrows to the right arch over it and those to the left hang under it.
std::string Diagram::arrow(const Box& from, std::uint32_t word, const Box& to,
                           std::string_view mark) const {
  const int number = pointer_number(from.place, word);
  const int port = number % kPorts;
  const bool level = from.spot.layer == to.spot.layer;
  const bool leaves_top =
      level ? to.x > from.x || (to.x == from.x && port % 2 == 0) : to.y < from.y;
  const bool enters_top = level == leaves_top;
  const int spread = (to.x >= from.x ? 1 : -1) * (box_width_ * (kPorts - port) / (2 * kPorts + 4));
  const int x1 = from.x + box_width_ / 2 + spread;
  const int x2 = to.x + box_width_ / 2 - (level ? spread : spread / 2);
  const int y1 = leaves_top ? from.y : from.y + from.height;
  const int y2 = enters_top ? to.y : to.y + to.height;
  const int reach = level ? arc_height(std::abs(to.spot.column - from.spot.column), port) * 4 / 3
                          : kLayerGap * 2 / 3;
  const int head = enters_top ? -kArrowHead : kArrowHead;
  const bool downward = to.spot.layer == from.spot.layer + 1;
  const bool aside = !downward && std::any_of(boxes_.begin(), boxes_.end(), [](const auto& entry) {
    return entry.second.spot.layer > 0;
  });
  return fmt::format(
      R"(class="arrow hue{}{}{}"><path d="M{} {}C{} {} {} {} {} {}"/><path class="head" d="M{} {}l-4 {}h8z"/>)",
      number % kHues, aside ? " aside" : "", mark, x1, y1, x1, y1 + (leaves_top ? -reach : reach),
      x2, y2 + (enters_top ? -reach : reach), x2, y2 + head, x2, y2, head);
}

/// Each is the rest of a group after `<g `. Arrows come first, so that they pass behind boxes.
std::vector<std::string> Diagram::shapes(const Frame& frame) const {
  std::vector<std::string> arrows;
  std::vector<std::string> rest;
  for (const auto& entry : boxes_) {
    const Box& box = entry.second;
    const std::vector<Word>& words = frame.records.at(entry.first);
    const bool blank = is_blank(words);
    rest.push_back(fmt::format(
        R"(class="box{}"><rect x="{}" y="{}" width="{}" height="{}" rx="6"/><text x="{}" y="{}">{}</text>)",
        blank ? " blank" : "", box.x, box.y, box_width_, box.height, box.x + 6, box.y + 15,
        escape(shortened(box.place.record_name()))));
    for (std::size_t index = 0; index < box.rows.size(); ++index) {
      const std::uint32_t word = box.rows[index];
      const std::uint64_t offset = entry.first + std::uint64_t{word} * kWordSize;
      const std::string_view mark = frame.wrong.contains(offset)     ? " wrong"
                                    : frame.written.contains(offset) ? " written"
                                                                     : "";
      if (!blank || !mark.empty()) {
        rest.push_back(row(box, index, words[word], mark));
      }
      const RecordShape& file = box.place.file->shape;
      const auto target = boxes_.find(file.offset_of(words[word]));
      if (!blank && role_of(box.place, word) == FieldRole::pointer && words[word] < file.records &&
          target != boxes_.end()) {
        arrows.push_back(arrow(box, word, target->second, mark));
      }
    }
  }
  arrows.insert(arrows.end(), rest.begin(), rest.end());
  return arrows;
}

std::string Diagram::wrap(std::string_view shapes, std::string_view label) const {
  // It may shrink to fit, but not past reading; then its frame scrolls.
  return fmt::format(
      R"(<div class="scroll"><svg role="img" aria-label="{0}" viewBox="0 0 {1} {2}" )"
      R"(style="width:{1}px;min-width:{3}px">{4}</svg></div>)",
      escape(label), width_, height_, width_ * 3 / 4, shapes);
}

std::string Diagram::draw(const Frame& frame, std::string_view label) const {
  std::string all;
  for (const std::string& shape : shapes(frame)) {
    all += "<g " + shape + "</g>\n";
  }
  return wrap(all, label);
}

std::string Diagram::draw_steps(std::span<const Frame> frames, std::string_view label) const {
  // Sorted by class, which is also the order of painting: arrow, box, field.
  std::map<std::string, std::string> frames_with;
  for (std::size_t index = 0; index < frames.size(); ++index) {
    for (const std::string& shape : shapes(frames[index])) {
      frames_with[shape] += fmt::format("{} ", index);
    }
  }
  std::string all;
  for (const auto& entry : frames_with) {
    all += fmt::format("<g data-frames=\"{}\" {}</g>\n", entry.second, entry.first);
  }
  return wrap(all, label);
}

}  // namespace cutpoint::html
