import { init, type LegendComponentOption } from 'echarts';
import type { Figure } from '../figures/figure.js';
import { figureOption } from '../figures/option.js';
import { themes } from '../figures/theme.js';
import { printable } from './printable.js';

const WIDTH = 720;
const MARGIN = 16;
/** The legend's room: for its swatch, for each character of its longest name, and for each line. */
const [SWATCH_WIDTH, CHARACTER_WIDTH, LINE_HEIGHT] = [56, 6.5, 24];
/** A longer legend widens the picture, in place of squeezing the plot. */
const LEAST_PLOT_WIDTH = 480;

/** A figure as an SVG document, drawn without a page. A file cannot scroll, so the legend stands at the side. */
export function figureSvg(figure: Figure, leastHeight = 400): string {
  const option = figureOption(figure, 'light');
  const names = figure.curves.map(({ name }) => name);
  const legendWidth = Math.ceil(
    SWATCH_WIDTH + CHARACTER_WIDTH * Math.max(0, ...names.map(({ length }) => length)),
  );
  const width = Math.max(WIDTH, LEAST_PLOT_WIDTH + legendWidth);
  const height = Math.max(leastHeight, 2 * MARGIN + LINE_HEIGHT * names.length);
  const chart = init(null, null, { renderer: 'svg', ssr: true, width, height });
  try {
    chart.setOption({
      ...option,
      backgroundColor: themes.light.surface,
      grid: { ...option.grid, top: MARGIN, ...(!figure.field && { right: legendWidth + MARGIN }) },
      legend: {
        ...(option.legend as LegendComponentOption),
        type: 'plain',
        orient: 'vertical',
        selectedMode: false,
        top: MARGIN,
        left: width - legendWidth,
        right: 'auto',
      },
    });
    return printable(chart.renderToSVGString());
  } finally {
    chart.dispose();
  }
}
