import { FIGURE_FONT, themes } from '../figures/theme.js';

const { text, muted, axis, grid, surface, inks } = themes.light;

export const REPORT_STYLE = `
@page { margin: 18mm; }
body { max-width: 760px; margin: 48px auto; padding: 0 24px; background: ${surface}; color: ${text};
  font: 14px/1.5 ${FIGURE_FONT}; overflow-wrap: break-word; }
article + article { margin-top: 64px; break-before: page; }
h1 { margin: 0; font-size: 26px; line-height: 1.25; }
h2 { margin: 32px 0 8px; font-size: 15px; break-after: avoid; }
p { margin: 8px 0; }
.caption, footer { color: ${muted}; font-size: 12px; }
.verdict, .warning, .failure { padding: 2px 0 2px 12px; border-left: 3px solid ${inks.orange}; break-inside: avoid; }
.verdict { margin: 24px 0; border-color: ${inks.blue}; font-size: 17px; }
.failure { border-color: ${inks.vermilion}; }
.notes { margin-bottom: 24px; }
.notes, pre { white-space: pre-wrap; }
pre { margin: 0; padding: 12px 16px; border: 1px solid ${axis}; border-radius: 6px; font: 12px/1.6 ui-monospace, monospace; }
.table { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums; }
tr, figure { break-inside: avoid; }
th, td { padding: 5px 8px; border-bottom: 1px solid ${grid}; font-weight: 400; text-align: left; vertical-align: top; }
.number + :not(.number) { padding-left: 24px; }
th:first-child { padding-left: 0; }
thead th { border-color: ${axis}; color: ${muted}; font-size: 12px; font-weight: 600; }
.number { text-align: right; white-space: nowrap; }
figure { margin: 0; }
svg { display: block; width: 100%; height: auto; }
footer { margin-top: 40px; padding-top: 8px; border-top: 1px solid ${axis}; }
@media print { body { margin: 0 auto; padding: 0; } .table { overflow: visible; } table { font-size: 11px; } }
`;
