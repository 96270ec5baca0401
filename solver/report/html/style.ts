/** One style for the screen and for A4 paper. */

/** In CSS pixels: A4 less its margins. Figures are drawn at this width, so that their text prints at its true size. */
export const PAGE_WIDTH = 680

const PAGE = `
@page {
  size: A4;
  margin: 16mm 15mm 17mm;
  @bottom-right { content: counter(page) ' / ' counter(pages); font: 8pt sans-serif; color: #555; }
  @bottom-left { content: 'epochframe report'; font: 8pt sans-serif; color: #555; }
}`

const SIMULATED_PAGE = `
@page { @top-center { content: 'SIMULATED DATA'; font: bold 9pt sans-serif; color: #9a3412; } }`

const DOCUMENT = `
:root { color-scheme: only light; }
body { max-width: ${PAGE_WIDTH}px; margin: 0 auto; color: #111; background: #fff; overflow-wrap: anywhere;
  font: 10pt/1.45 system-ui, 'Segoe UI', Helvetica, Arial, sans-serif; }
h1 { font-size: 18pt; line-height: 1.2; margin: 0 0 8pt; }
h2 { font-size: 13pt; margin: 18pt 0 6pt; border-bottom: 1px solid #999; }
h3 { font-size: 10pt; margin: 12pt 0 2pt; }
h2, h3, .note { break-after: avoid; break-inside: avoid; }
p { margin: 0 0 6pt; }
a { color: #14467f; text-decoration: none; }
li { margin-bottom: 3pt; break-inside: avoid; }
ul, ol { margin: 0; padding-left: 18pt; }
.simulated { border: 2px solid #9a3412; color: #9a3412; font-weight: bold; padding: 4pt 8pt; margin-bottom: 10pt; }
.note, figcaption, summary { font-size: 8.5pt; color: #333; }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 1pt 12pt; margin: 0 0 10pt; }
dt { color: #555; }
dd { margin: 0; }
nav ol { columns: 3; }
nav li { margin: 0; }
.index { font-size: 8.5pt; word-spacing: 4pt; }
.index b { word-spacing: normal; }
.warnings, .references { font-size: 9pt; }
.references { list-style: none; padding: 0; }
.references li { padding-left: 14pt; text-indent: -14pt; }

table { width: 100%; border-collapse: collapse; font-size: 8pt; line-height: 1.3; font-variant-numeric: tabular-nums;
  border-bottom: 1px solid #555; margin-bottom: 8pt; }
thead { display: table-header-group; break-inside: avoid; }
thead tr:first-child > * { border-top: 1px solid #555; }
thead tr:last-child > * { border-bottom: 1px solid #555; }
tr, .short { break-inside: avoid; }
tbody tr:nth-child(even) { background: #f2f3f5; print-color-adjust: exact; }
th, td { padding: 1.5pt 3pt; text-align: right; vertical-align: top; white-space: nowrap; overflow-wrap: normal; }
thead th { white-space: normal; vertical-align: bottom; }
th[scope='col']:not([class]) { min-width: 3em; }
tbody th { font-weight: normal; }
th[colspan] { text-align: center; padding-bottom: 0; }
th[colspan] span { display: block; border-bottom: 1px solid #aaa; margin-left: 4pt; }
.word, .text { text-align: left; }
td.word, td.text, th + th.word, th + th.text { padding-left: 7pt; }
tbody .text { white-space: normal; overflow-wrap: anywhere; min-width: 5em; }
code, pre { font: 7pt/1.5 ui-monospace, Menlo, Consolas, monospace; }
pre { white-space: pre-wrap; }
details { margin: 6pt 0; }
summary { font-weight: bold; cursor: pointer; }
.folded { font-weight: normal; }

figure { margin: 8pt 0; break-inside: avoid; }
figure > svg { display: block; max-width: 100%; height: auto; }
.series { orphans: 1; widows: 1; }
.series figure { display: inline-block; vertical-align: top; width: 100%; margin: 4pt 0; }
.series figure.half { width: 50%; }
.series figcaption { padding-right: 8pt; font-size: 7.5pt; line-height: 1.3; }
.series figcaption b { font-size: 9pt; color: #111; }

@media screen {
  body { padding: 24px 16px; }
  .table { overflow-x: auto; }
  .folded { display: none; }
  .series figure { content-visibility: auto; contain-intrinsic-height: auto 320px; }
  figure:target { outline: 2px solid #14467f; }
}
@media screen and (max-width: 520px) {
  .series figure.half { width: 100%; }
  nav ol { columns: 2; }
}
@media print {
  a { color: inherit; }
  .map > svg { max-height: 245mm; }
  details[open] .folded { display: none; }
}`

export const styleFor = (simulated: boolean): string => PAGE + (simulated ? SIMULATED_PAGE : '') + DOCUMENT
