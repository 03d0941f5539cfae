import { init, type LegendComponentOption } from 'echarts';
import type { Figure } from '../../src-worker/figures/figure.js';
import { figureOption } from '../../src-worker/figures/option.js';
import { themes } from '../../src-worker/figures/theme.js';

const SIZE = { width: 720, height: 400 };
const MARGIN = 16;
/** The legend's room: for its swatch, and for each character of its longest name. */
const [SWATCH_WIDTH, CHARACTER_WIDTH] = [56, 6.5];

/** A figure as an SVG document, drawn without a page. A file cannot scroll, so the legend stands at the side. */
export function figureSvg(figure: Figure): string {
  const option = figureOption(figure, 'light');
  const legendWidth =
    SWATCH_WIDTH + CHARACTER_WIDTH * Math.max(0, ...figure.curves.map(({ name }) => name.length));
  const chart = init(null, null, { renderer: 'svg', ssr: true, ...SIZE });
  try {
    chart.setOption({
      ...option,
      backgroundColor: themes.light.surface,
      grid: { ...option.grid, top: MARGIN, right: legendWidth + MARGIN },
      legend: {
        ...(option.legend as LegendComponentOption),
        type: 'plain',
        orient: 'vertical',
        top: MARGIN,
        left: SIZE.width - legendWidth,
        right: 'auto',
      },
    });
    return chart.renderToSVGString();
  } finally {
    chart.dispose();
  }
}
