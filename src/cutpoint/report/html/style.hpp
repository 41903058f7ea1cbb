#pragma once

#include <string_view>

namespace cutpoint::html {

inline constexpr std::string_view kStyle = R"css(
:root {
  color-scheme: light dark;
  --page: #f4f5f7; --card: #fff; --ink: #1c2330; --soft: #5c6678; --line: #d9dde5;
  --bad: #c4232c; --bad-wash: #fde4e4; --good: #17753f; --wary: #94600a; --mark-wash: #fff0b8;
  --hue0: #2563c9; --hue1: #0c8074; --hue2: #8445c9; --hue3: #8a6a1c; --hue4: #566173;
  --mono: ui-monospace, Menlo, Consolas, "DejaVu Sans Mono", monospace;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #12151b; --card: #1b2029; --ink: #e4e8ef; --soft: #9aa5b8; --line: #353d4c;
    --bad: #ff8585; --bad-wash: #4d2226; --good: #5fd38d; --wary: #eab84f; --mark-wash: #4b4119;
    --hue0: #7cb0ff; --hue1: #4fd0c0; --hue2: #c59bff; --hue3: #d4b765; --hue4: #a4afc2;
  }
}
* { box-sizing: border-box; }
body {
  max-width: 1400px; margin: 0 auto; padding: 24px 20px 60px; background: var(--page);
  color: var(--ink); font: 15px/1.5 system-ui, sans-serif; overflow-wrap: anywhere;
}
header p { margin: 0; color: var(--soft); }
h1 { margin: 0 0 18px; font-size: 26px; }
h2 { display: inline; font-size: 17px; unicode-bidi: isolate; }
h3 { margin: 20px 0 10px; padding-top: 14px; border-top: 1px solid var(--line); font-size: 16px; }
h4 { margin: 0 0 6px; font-size: 14px; }
code, pre, .script, .writes, output { font: 13px/1.5 var(--mono); }
code { padding: 1px 5px; border-radius: 4px; background: var(--page); }
h3 code { font-size: 15px; font-weight: bold; }
pre { margin: 0; white-space: pre-wrap; }
.scroll { overflow-x: auto; }

.result {
  margin: 8px 0; padding: 10px 18px; border: 1px solid var(--line); border-radius: 8px;
  border-left: 5px solid var(--tone); background: var(--card);
}
.result[open] { padding-bottom: 18px; }
.error, .unexpected { --tone: var(--bad); }
.incomplete { --tone: var(--wary); }
.expected { --tone: var(--good); }
summary { cursor: pointer; }
.badge {
  margin: 0 6px 0 2px; padding: 3px 9px; border-radius: 5px; background: var(--tone);
  color: var(--card); font-size: 12px; font-weight: bold; text-transform: uppercase;
}
.remark { margin-left: 8px; color: var(--soft); }
.promise { margin: 8px 0 10px; color: var(--soft); }
dl { display: grid; grid-template-columns: 96px minmax(0, 1fr); gap: 5px 12px; margin: 0; }
dt { color: var(--soft); }
dd { margin: 0; }
.script { display: flex; flex-wrap: wrap; gap: 5px; margin: 0; padding: 0; list-style: none; }
.script li { padding: 1px 8px; border: 1px solid var(--line); border-radius: 12px; }
.script .fault { border-color: var(--bad); background: var(--bad-wash); color: var(--bad); }
.script .gap { border-color: transparent; }
.tallies { display: flex; flex-wrap: wrap; gap: 0 48px; }
.tallies h4, .timeline + h4 { margin-top: 14px; }
.counts td { padding: 0 12px 0 0; }
.counts td:last-child { color: var(--soft); text-align: right; }

.figures { display: flex; flex-wrap: wrap; gap: 12px; margin: 12px 0 18px; }
figure {
  flex: 0 1 auto; min-width: min(260px, 100%); max-width: 100%; margin: 0;
  padding: 10px 12px; border: 1px solid var(--line); border-radius: 8px;
}
figcaption { contain: inline-size; color: var(--soft); font-size: 13px; }
figcaption ul { margin: 2px 0 0; padding-left: 18px; color: var(--bad); }
figcaption b { color: var(--bad); }

.timeline { display: flex; flex-wrap: wrap; gap: 16px 36px; align-items: flex-start; }
.timeline > div { max-width: 100%; }
.stepper { position: sticky; top: 12px; flex: 1 1 min-content; min-width: min(320px, 100%); }
.controls { display: flex; gap: 10px; max-width: 480px; }
.controls input { flex: 1; min-width: 0; }
button { padding: 3px 12px; font: inherit; white-space: nowrap; cursor: pointer; }
output { display: block; contain: inline-size; margin: 8px 0 0; white-space: pre-wrap; }
.writes { min-width: 420px; max-width: 960px; border-collapse: collapse; overflow-wrap: normal; }
.writes td { padding: 1px 10px; }
.writes td:first-child:not([colspan]) { color: var(--soft); text-align: right; }
.writes td:nth-child(n+4) { white-space: nowrap; }
.writes .site { color: var(--soft); }
.writes small { display: inline-block; }
.causes { margin: 0 0 12px; padding-left: 24px; }
.causes a { color: inherit; }
.cause { margin: 14px 0; padding: 0 14px 14px; border: 1px solid var(--line); border-radius: 6px; }
.cause > h3:first-child { margin-top: 0; border: 0; font-size: 18px; }
[data-start] [data-frame] { cursor: pointer; }
.writes .marker td { background: var(--page); font: bold 13px/1.8 system-ui, sans-serif; }
.writes .fault td { background: var(--bad); color: var(--card); }
.writes .lost td, .writes .torn td { background: var(--bad-wash); color: var(--bad); }
.writes .lost td:nth-child(3) { text-decoration: line-through; }
.writes .torn td:nth-child(3) { text-decoration: underline wavy; }
.writes .sync td, .writes .unreached td { color: var(--soft); }
.writes .unreached td { font-style: italic; }
.writes .now { outline: 2px solid var(--ink); outline-offset: -2px; }

svg { display: block; max-width: 100%; margin: 0 auto; font: 11px var(--mono); }
.stepper svg { margin: 0; }
.absent { display: none; }
.field { color: var(--soft); }
.hue0 { color: var(--hue0); } .hue1 { color: var(--hue1); } .hue2 { color: var(--hue2); }
.hue3 { color: var(--hue3); } .hue4 { color: var(--hue4); }
.box rect { fill: var(--card); stroke: var(--soft); }
.box text { fill: var(--ink); font-weight: bold; }
.blank rect { stroke-dasharray: 4 3; }
.blank text { fill: var(--soft); font-weight: normal; }
.field rect { fill: none; }
.field text { fill: currentColor; }
.field .value { fill: var(--ink); text-anchor: end; }
.field.written rect { fill: var(--mark-wash); }
.field.wrong rect { fill: var(--bad-wash); stroke: var(--bad); }
.field.wrong text { fill: var(--bad); font-weight: bold; }
.arrow path { fill: none; stroke: currentColor; stroke-width: 1.4; }
.arrow .head { fill: currentColor; stroke: none; }
.aside { opacity: .35; }
.arrow.written, .arrow.wrong { opacity: 1; }
.arrow.written path, .arrow.wrong path { stroke-width: 2.6; }
.arrow.wrong { color: var(--bad); stroke-dasharray: 6 3; }
)css";

}  // namespace cutpoint::html
