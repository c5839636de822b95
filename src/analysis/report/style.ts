import { Markup } from "../drawing/markup.js";

export const STYLE = new Markup(`
:root { --paper: #fff; --faint: #5b6673; --rule: #dde2e8; color: #17202a; background: var(--paper); }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 62rem; margin: 0 auto; padding: 2rem 1.25rem; overflow-wrap: anywhere; }
h1 { font-size: 1.1rem; color: var(--faint); font-weight: 600; margin: 0; }
h2 { font-size: 1.25rem; margin: 2.25rem 0 0.5rem; break-after: avoid; }
p { margin: 0.35rem 0; }
header p, figcaption, .legend, .faint { color: var(--faint); font-size: 0.875rem; }
.verdict { margin: 1.25rem 0; padding: 0.6rem 1.1rem; border-left: 6px solid #5aa9d6; background: #f4f7fa; }
.verdict.fits { border-color: #2a9d78; }
.verdict.fragile { border-color: #eab022; }
.verdict.short, .warning { border-color: #d9482b; }
.verdict strong { font-size: 1.45rem; line-height: 1.3; }
.warning { border-left: 3px solid #d9482b; padding-left: 0.75rem; }
figure { margin: 0.75rem 0; break-inside: avoid; }
figure > svg { display: block; width: 100%; border: 1px solid var(--rule); border-radius: 6px; box-sizing: border-box; }
.narrow { display: none; }
.pair { display: grid; grid-template-columns: 1fr 1fr; gap: 0 1rem; }
.legend { display: flex; flex-wrap: wrap; gap: 0 1rem; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; margin: 0.75rem 0; font-variant-numeric: tabular-nums; }
th, td { padding: 0.25rem 0 0.25rem 1rem; text-align: right; border-bottom: 1px solid var(--rule); }
td { white-space: nowrap; }
th { color: var(--faint); font-size: 0.875rem; overflow-wrap: normal; }
th:first-child, td:first-child { text-align: left; padding-left: 0; white-space: normal; min-width: 8rem; }
tr { break-inside: avoid; }
dl { display: grid; grid-template-columns: auto 1fr; gap: 0.2rem 1rem; margin: 0.5rem 0; }
dt { color: var(--faint); white-space: nowrap; }
dd { margin: 0; }
ul { padding-left: 1.2rem; }
.wrapped td { white-space: normal; }
.printed { display: none; }
summary { cursor: pointer; color: var(--faint); }
@media screen and (max-width: 40rem) {
  body { padding: 1rem 0.75rem; }
  .wide { display: none; }
  .narrow { display: block; }
  table, th { font-size: 0.75rem; }
  th:first-child, td:first-child { min-width: 5.5rem; }
  th, td { padding-left: 0.5rem; }
  .pair { grid-template-columns: 1fr; }
}
@media print {
  :root { font-size: 10.5pt; }
  body { font-size: 10pt; max-width: none; padding: 0; print-color-adjust: exact; }
  details:not([open]) { display: none; }
  .printed:has(+ details:not([open])) { display: block; }
  .whole, dl { break-inside: avoid; }
  .scroll { overflow: visible; }
  figure > svg { max-height: 17cm; }
}
@page { margin: 16mm; }
`);
