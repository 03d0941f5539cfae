import { init, type LineSeriesOption } from 'echarts';
import { describe, expect, it } from 'vitest';
import type { Axis, Curve, Figure } from '../../src-worker/figures/figure.js';
import { schemeLook } from '../../src-worker/figures/look.js';
import { figureOption } from '../../src-worker/figures/option.js';
import { themes } from '../../src-worker/figures/theme.js';
import { tooltipHtml } from '../../src-worker/figures/tooltip.js';

function figureOf(y: number[], axis: Partial<Axis> = {}, curve: Partial<Curve> = {}): Figure {
  const curves = [{ name: 'run', look: schemeLook('hmm0'), x: y.map((_, i) => i), y, ...curve }];
  return { title: 'Test', x: { name: 't' }, y: { name: 'y', ...axis }, curves };
}

function svgOf(figure: Figure) {
  const chart = init(null, null, { renderer: 'svg', ssr: true, width: 600, height: 300 });
  chart.setOption(figureOption(figure, 'light'));
  const svg = chart.renderToSVGString();
  chart.dispose();
  return svg;
}

const strokesOf = (figure: Figure) => (figureOption(figure, 'light').series as LineSeriesOption[])[1].data;

describe('axes', () => {
  it('writes log ticks as powers of ten, whatever has no logarithm', () => {
    const svg = svgOf(figureOf([0, 2e-12, -1, Infinity, 3e-9], { scale: 'log' }));
    expect(svg.match(/10⁻[^<]+/g)).toEqual(['10⁻¹²', '10⁻¹¹', '10⁻¹⁰', '10⁻⁹', '10⁻⁸']);
  });

  it('draws tiny, huge, constant and infinite values', () => {
    expect(svgOf(figureOf([1e-22, 3e-22]))).toContain('3×10⁻²²');
    expect(svgOf(figureOf([-2e300, Infinity, 2e300]))).toContain('−2×10³⁰⁰');
    expect(svgOf(figureOf([1, 1 + 2e-16]))).toContain('>1.4<');
  });
});

describe('envelope', () => {
  it('keeps a spike that falls between samples', () => {
    const envelope = { low: [0, 0, 1, 2], high: [0, 1, 9, 3] };
    expect(strokesOf(figureOf([0, 1, 2, 3], {}, { envelope }))).toEqual([
      [1.5, 1],
      [1.5, 9],
      [1.5, NaN],
    ]);
  });

  it('adds nothing to a curve that its samples resolve', () => {
    const envelope = { low: [0, 0, 1, 0], high: [0, 1, 1.001, 1] };
    expect(strokesOf(figureOf([0, 1, 1, 0], {}, { envelope }))).toEqual([]);
  });
});

it('keeps names as text in tooltips', () => {
  const html = tooltipHtml(figureOf([1e-22], {}, { name: '<i>a&b' }), [{ curve: 0, point: 0 }], themes.light);
  expect(html).toContain('&#60;i&#62;a&#38;b');
  expect(html).toContain('1e-22');
});

it('shows the order by colour, and the levels by dash and marker', () => {
  const [direct, multigrid, higher] = ['hmm1', 'hmm0+1', 'hmm1+1'].map(schemeLook);
  expect(multigrid.ink).toBe(direct.ink);
  expect(multigrid.dash).not.toEqual(direct.dash);
  expect(higher.ink).not.toBe(multigrid.ink);
  expect(higher).toMatchObject({ dash: multigrid.dash, marker: multigrid.marker });
});

it.each([1, 5])('a plain line of width %i has that width in the legend', (width) => {
  const svg = svgOf(figureOf([0, 1], {}, { look: { ink: 'slate', width, dash: [], layer: 0 } }));
  const [, top, bottom] = /M0 ([\d.]+)L22 [\d.]+L22 ([\d.]+)L/.exec(svg)!.map(Number);
  expect(bottom - top).toBe(width);
});
