import { formatNumber } from '../base/format.js';
import type { Curve, Figure } from './figure.js';
import type { Theme } from './theme.js';
import { heightAt } from './traces.js';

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
  const x = figure.curves[hits[0].curve].x[hits[0].point];
  const row = ({ name, look }: Curve, text: string): string => {
    const dot = `<svg width="8" height="8"><circle cx="4" cy="4" r="4" fill="${theme.inks[look.ink]}"/></svg>`;
    return `<tr><td>${dot} ${escapeHtml(name)}</td><td align="right">&emsp;${text}</td></tr>`;
  };
  const rows = figure.curves.flatMap((curve, index) => {
    const { y } = curve;
    const hit = hits.find((own) => own.curve === index);
    // Points that no line joins, such as observations, have no value between them.
    if (curve.trend?.x.length === 0)
      return Array.from(curve.x).flatMap((own, point) =>
        own === x ? row(curve, formatNumber(y[point])) : [],
      );
    // Each curve has points of its own, so most have none just here.
    const { value, isExact } =
      hit && curve.x[hit.point] === x ? { value: y[hit.point], isExact: true } : heightAt(curve, x);
    if (!hit && Number.isNaN(value)) return [];
    const text = isExact ? formatNumber(value) : `≈ ${formatNumber(value, 3)}`;
    return row(curve, text);
  });
  return `<b>${escapeHtml(figure.x.name)} = ${formatNumber(x)}</b><table>${rows.join('')}</table>`;
}
