#pragma once

#include <set>

#include "cutpoint/report/html/arrangement.hpp"

namespace cutpoint::html {

/// The structure at one time, with the offsets of the words to point out.
struct Frame {
  Snapshot records;
  std::set<std::uint64_t> wrong{};
  std::set<std::uint64_t> written{};
};

/// Draws frames of the same records as SVG. A record keeps its place and its rows in every frame.
class Diagram {
 public:
  /// `guide` is a correct image, whose pointers decide where each record goes.
  Diagram(const Layout& layout, const Snapshot& guide, std::span<const Frame> frames);

  std::string draw(const Frame& frame, std::string_view label) const;

  /// All the frames in one picture. Each shape lists the frames that have it in `data-frames`.
  std::string draw_steps(std::span<const Frame> frames, std::string_view label) const;

 private:
  struct Box {
    WordPlace place;
    std::vector<std::uint32_t> rows{};  ///< the words that are worth showing
    Spot spot{};
    int x = 0;
    int y = 0;
    int height = 0;
  };

  void choose_rows(Box& box, std::uint64_t offset, std::span<const Frame> frames);
  void set_out();
  std::vector<std::string> shapes(const Frame& frame) const;
  std::string row(const Box& box, std::size_t index, Word value, std::string_view mark) const;
  std::string arrow(const Box& from, std::uint32_t word, const Box& to,
                    std::string_view mark) const;
  std::string wrap(std::string_view shapes, std::string_view label) const;

  std::map<std::uint64_t, Box> boxes_;
  int box_width_ = 0;
  int width_ = 0;
  int height_ = 0;
};

}  // namespace cutpoint::html
