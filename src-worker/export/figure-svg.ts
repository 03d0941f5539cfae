import { format, init, type LegendComponentOption } from 'echarts';
import { caveatOf } from '../figures/footnotes.js';
import type { Figure } from '../figures/figure.js';
import { figureOption } from '../figures/option.js';
import { FIGURE_FONT, themes } from '../figures/theme.js';
import { printable } from './safe-text.js';

const WIDTH = 720;
const MARGIN = 16;
/** The legend's room: for its swatch, for each character of its longest name, and for each line. */
const [SWATCH_WIDTH, CHARACTER_WIDTH, LINE_HEIGHT] = [56, 6.5, 24];
/** A longer legend widens the picture, in place of squeezing the plot. */
const MIN_PLOT_WIDTH = 480;
const TITLE = { font: `600 14px ${FIGURE_FONT}`, fill: themes.light.text, lineHeight: 20 };
const FOOTNOTE = { font: `11px ${FIGURE_FONT}`, fill: themes.light.muted, lineHeight: 16 };
/** The reader's font may be wider than the one that was measured. */
const TEXT_SHARE = 0.85;

function wrap(text: string, font: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/[ \n]+/).filter(Boolean)) {
    const longer = `${lines.at(-1)} ${word}`;
    if (lines.length > 0 && format.getTextRect(longer, font).width <= width) lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines;
}

/** A figure as an SVG document that can be read alone: with its title above, and its footnotes below. */
export function figureSvg(figure: Figure): string {
  return draw(figure, 400, figure.title, [...(figure.footnotes ?? []), caveatOf(figure) ?? ''].join(' '));
}

/** The plot and its legend, for a page that gives the title and the caption. */
export function plotSvg(figure: Figure, minHeight: number): string {
  return draw(figure, minHeight, '', '');
}

/** Drawn without a page. A file cannot scroll, so the legend stands at the side. */
function draw(figure: Figure, minHeight: number, title: string, footnotes: string): string {
  const option = figureOption(figure, 'light');
  const names = figure.curves.filter(({ entry }) => !entry).map(({ name }) => name);
  const legendWidth = Math.ceil(
    SWATCH_WIDTH + CHARACTER_WIDTH * Math.max(0, ...names.map(({ length }) => length)),
  );
  const width = Math.max(WIDTH, MIN_PLOT_WIDTH + legendWidth);
  const plotHeight = Math.max(minHeight, 2 * MARGIN + LINE_HEIGHT * names.length);
  const block = (text: string, style: typeof TITLE, top: number): { elements: object[]; height: number } => {
    const lines = wrap(text, style.font, TEXT_SHARE * width);
    return {
      elements: lines.map((line, i) => ({
        type: 'text',
        x: MARGIN,
        y: top + i * style.lineHeight,
        style: { ...style, text: line },
      })),
      height: lines.length && lines.length * style.lineHeight + MARGIN / 2,
    };
  };
  const above = block(title, TITLE, MARGIN / 2);
  const below = block(footnotes, FOOTNOTE, above.height + plotHeight);
  const height = above.height + plotHeight + below.height;
  const top = above.height + MARGIN;
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption({
      ...option,
      backgroundColor: themes.light.surface,
      graphic: [...above.elements, ...below.elements],
      grid: {
        ...option.grid,
        top,
        bottom: below.height + 3 * MARGIN,
        ...(!figure.field && { right: legendWidth + MARGIN }),
      },
      legend: {
        ...(option.legend as LegendComponentOption),
        type: 'plain',
        orient: 'vertical',
        selectedMode: false,
        top,
        left: width - legendWidth,
        right: 'auto',
      },
    });
    const svg = printable(chart.renderToSVGString());
    // Smoothed edges would show as seams between the cells of a heat map, at most sizes.
    return figure.field ? svg.replace('<svg ', '<svg shape-rendering="crispEdges" ') : svg;
  } finally {
    chart.dispose();
  }
}
