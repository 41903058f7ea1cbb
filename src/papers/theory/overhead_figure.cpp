#include "papers/theory/overhead_figure.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "papers/theory/transfer_costs.hpp"

namespace cutpoint {
namespace {

constexpr int kSteps = 50;
constexpr double kWidth = 340;
constexpr double kHeight = 240;
constexpr double kMargin = 60;
constexpr double kLegendHeight = 30;

/// They differ in dash as well as in colour, for print and for colour-blind readers.
constexpr std::array kStrokes{R"(stroke="#0072b2")", R"(stroke="#0072b2" stroke-dasharray="7 4")",
                              R"(stroke="#d55e00")", R"(stroke="#d55e00" stroke-dasharray="7 4")",
                              R"(stroke="#009e73" stroke-dasharray="2 3")"};

struct Plot {
  const char* title;
  costs::Pattern pattern;
  costs::Machine machine;
};

std::string text_at(double x, double y, const char* anchor, std::string_view text) {
  return fmt::format("<text x=\"{:.1f}\" y=\"{:.1f}\" text-anchor=\"{}\">{}</text>\n", x, y, anchor,
                     text);
}

std::string draw_axes(const Plot& plot, int top) {
  std::string svg = text_at(kWidth / 2, -12, "middle", plot.title);
  for (int transfers = 0; transfers <= top; ++transfers) {
    const double y = kHeight * (top - transfers) / top;
    svg += fmt::format("<path d=\"M0 {:.1f}h{}\" stroke=\"#ddd\"/>\n", y, kWidth);
    svg += text_at(-8, y + 4, "end", std::to_string(transfers));
  }
  for (int fifths = 0; fifths <= 5; ++fifths) {
    svg += text_at(kWidth * fifths / 5, kHeight + 17, "middle", fmt::format("{}", fifths / 5.0));
  }
  svg += text_at(kWidth / 2, kHeight + 35, "middle", "c: chance that a reference changes storage");
  svg += "<g transform=\"rotate(-90)\">" +
         text_at(-kHeight / 2, -30, "middle", "transfers per reference") + "</g>\n";
  return svg +
         fmt::format("<path d=\"M0 0v{}h{}\" fill=\"none\" stroke=\"#444\"/>\n", kHeight, kWidth);
}

std::string draw_plot(const Plot& plot) {
  // Every curve is highest at c = 1.
  int top = 1;
  for (const costs::Overhead& overhead : compare_designs(plot.machine, plot.pattern, 1)) {
    top = std::max(top, static_cast<int>(std::ceil(overhead.transfers)));
  }
  std::array<std::string, kStrokes.size()> points;
  for (int step = 0; step <= kSteps; ++step) {
    const double change = static_cast<double>(step) / kSteps;
    const auto overheads = compare_designs(plot.machine, plot.pattern, change);
    for (std::size_t curve = 0; curve < points.size(); ++curve) {
      points[curve] += fmt::format("{}{:.1f},{:.1f}", step == 0 ? "" : " ", kWidth * change,
                                   kHeight * (1 - overheads.at(curve).transfers / top));
    }
  }
  std::string svg = draw_axes(plot, top);
  for (std::size_t curve = 0; curve < points.size(); ++curve) {
    svg += fmt::format("<polyline fill=\"none\" stroke-width=\"2\" {} points=\"{}\"/>\n",
                       kStrokes[curve], points[curve]);
  }
  return svg;
}

std::string draw_legend() {
  std::string svg;
  double x = kMargin;
  std::size_t curve = 0;
  for (const auto& overhead : compare_designs(costs::kMachineA, costs::Pattern::model1, 0)) {
    svg += fmt::format("<path d=\"M{} 22h29\" stroke-width=\"2\" {}/>\n", x, kStrokes.at(curve++));
    svg += text_at(x + 36, 26, "start", overhead.design);
    x += 160;
  }
  return svg;
}

}  // namespace

std::string draw_overhead_figure() {
  using costs::Pattern;
  const std::array<Plot, 4> plots{
      {{"(a) Model 1, configuration A", Pattern::model1, costs::kMachineA},
       {"(b) Model 1, configuration B", Pattern::model1, costs::kMachineB},
       {"(c) Model 2, configuration A", Pattern::model2, costs::kMachineA},
       {"(d) Model 2, configuration B", Pattern::model2, costs::kMachineB}}};
  constexpr double kAcross = kWidth + 1.5 * kMargin;
  constexpr double kDown = kHeight + 1.5 * kMargin;
  std::string svg = fmt::format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{0}\" height=\"{1}\" viewBox=\"0 0 {0} "
      "{1}\" "
      "font-family=\"sans-serif\" font-size=\"13\">\n<title>File I/O overhead</title>\n"
      "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n",
      2 * kAcross, 2 * kDown + kLegendHeight + kMargin / 4);
  svg += draw_legend();
  for (std::size_t index = 0; index < plots.size(); ++index) {
    svg += fmt::format(
        "<g transform=\"translate({} {})\">\n{}</g>\n", kMargin + (index % 2 == 0 ? 0 : kAcross),
        kLegendHeight + 0.75 * kMargin + (index < 2 ? 0 : kDown), draw_plot(plots[index]));
  }
  return svg + "</svg>\n";
}

}  // namespace cutpoint
