export const STYLE = `
:root { color-scheme: light dark; --ink: #1c2430; --faint: #5b6675; --line: #dde2e8; --page: #f6f7f9; --card: #fff;
  --accent: #2a6fb0; --bad: #b3261e; --bad-wash: #fdf1f0; }
@media (prefers-color-scheme: dark) {
  :root { --ink: #e4e8ee; --faint: #9aa5b3; --line: #313944; --page: #12161b; --card: #1a2027;
    --accent: #6fb0ea; --bad: #ff8f85; --bad-wash: #2d1e1f; }
}
body { margin: 0 auto; max-width: 1400px; padding: 24px 16px; background: var(--page); color: var(--ink);
  font: 14px/1.45 system-ui, sans-serif; }
h1 { margin: 0; font-size: 24px; overflow-wrap: anywhere; }
h1 + p { margin: 4px 0 0; color: var(--faint); }
dl, .plots { display: grid; gap: 12px; margin: 16px 0; }
dl { grid-template-columns: repeat(auto-fit, minmax(150px, 1fr)); }
.plots { grid-template-columns: repeat(auto-fill, minmax(min(100%, 380px), 1fr)); }
dl div, figure, .scroll { margin: 0; background: var(--card); border: 1px solid var(--line); border-radius: 8px; }
dl div, figure { padding: 12px; }
dt { color: var(--faint); }
dd { margin: 0; font-size: clamp(18px, 2vw, 24px); font-weight: 600; }
figcaption { font-weight: 600; }
svg { display: block; }
svg text { fill: var(--faint); font-size: 11px; text-anchor: middle; }
svg .end { text-anchor: end; }
svg path { stroke: var(--line); }
svg rect, svg circle { fill: var(--accent); }
svg circle { opacity: 0.45; }
svg circle.failed { fill: var(--bad); opacity: 0.9; }
nav { display: flex; flex-wrap: wrap; align-items: center; gap: 8px; margin: 24px 0 8px; }
nav output { margin-left: auto; color: var(--faint); }
input, button { font: inherit; padding: 4px 10px; }
input { width: min(320px, 100%); box-sizing: border-box; }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
th, td { padding: 5px 8px; text-align: right; vertical-align: top; border-bottom: 1px solid var(--line); }
th { vertical-align: bottom; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid var(--accent); }
th[aria-sort] { color: var(--accent); }
th[aria-sort="ascending"] button::after { content: "\\a0↑"; }
th[aria-sort="descending"] button::after { content: "\\a0↓"; }
td { white-space: nowrap; }
td img { float: left; width: 80px; height: 60px; margin-right: 10px; }
.text { text-align: left; }
td.text:is(:first-child, :last-child) { min-width: 200px; white-space: pre-wrap; overflow-wrap: anywhere; }
tr.failed { background: var(--bad-wash); }
tr.failed td:nth-child(2) { color: var(--bad); font-weight: 600; }
`;
