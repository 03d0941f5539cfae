import { formatNumber } from '../analysis/format.js';
import type { Figure } from './figure.js';
import type { Theme } from './theme.js';

/** A point under the pointer: the index of its curve, and its index in that curve. */
export interface Hit {
  curve: number;
  point: number;
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** ECharts puts this in `innerHTML`, so every name is escaped. The content policy forbids inline styles. */
export function tooltipHtml(figure: Figure, hits: Hit[], theme: Theme): string {
  if (hits.length === 0) return '';
  const rows = hits.map(({ curve, point }) => {
    const { name, look, y } = figure.curves[curve];
    const dot = `<svg width="8" height="8"><circle cx="4" cy="4" r="4" fill="${theme.inks[look.ink]}"/></svg>`;
    return `<tr><td>${dot} ${escapeHtml(name)}</td><td align="right">&emsp;${formatNumber(y[point])}</td></tr>`;
  });
  const x = figure.curves[hits[0].curve].x[hits[0].point];
  return `<b>${escapeHtml(figure.x.name)} = ${formatNumber(x)}</b><table>${rows.join('')}</table>`;
}
