#pragma once

#include <string_view>

namespace cutpoint::html {

/// Only steps through frames that are already on the page, so no user's text enters a script.
inline constexpr std::string_view kScript = R"js(
for (const timeline of document.querySelectorAll(".timeline[data-start]")) {
  const part = (selector) => timeline.querySelector(selector);
  const rows = [...timeline.querySelectorAll("tr[data-frame]")];
  const shapes = [...timeline.querySelectorAll("g[data-frames]")];
  const slider = part("input");

  const show = (frame) => {
    slider.value = frame;
    const now = slider.valueAsNumber;
    for (const shape of shapes) {
      shape.classList.toggle("absent", !shape.dataset.frames.split(" ").includes(slider.value));
    }
    rows.forEach((row, index) => row.classList.toggle("now", index === now));
    part("output").textContent = [...rows[now].cells].map((cell) => cell.textContent).join("  ");
    part(".back").disabled = now === 0;
    part(".next").disabled = now === rows.length - 1;
  };

  slider.addEventListener("input", () => show(slider.value));
  part(".back").addEventListener("click", () => show(slider.valueAsNumber - 1));
  part(".next").addEventListener("click", () => show(slider.valueAsNumber + 1));
  rows.forEach((row, index) => row.addEventListener("click", () => show(index)));
  part(".stepper").hidden = false;
  show(timeline.dataset.start);
}
)js";

}  // namespace cutpoint::html
