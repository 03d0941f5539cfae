import type { EChartsOption, XAXisComponentOption, YAXisComponentOption } from 'echarts';
import { drawable } from './drawable-text.js';
import { eventMarkSeries } from './event-marks.js';
import type { Axis, Figure } from './figure.js';
import { fieldSeries, KEY_ROOM } from './field-series.js';
import { planeOf, type Scale } from './scale.js';
import { curveSeries } from './series.js';
import { shadingSeries } from './shading.js';
import { FIGURE_FONT, themes, type Theme, type ThemeName } from './theme.js';
import { tooltipHtml } from './tooltip.js';

const FONT_SIZE = 11;
/** The two moves that begin an icon give it the legend's box, so that it is not stretched. */
const lineIcon = (width: number): string => `path://M0 0M22 9M0 ${(9 - width) / 2}h22v${width}h-22Z`;
const DASHES_ICON = 'path://M0 0M22 9M0 4h5v1H0ZM8.5 4h5v1h-5ZM17 4h5v1h-5Z';

function axisOption(axis: Axis, scale: Scale, theme: Theme): XAXisComponentOption & YAXisComponentOption {
  return {
    type: 'value',
    z: -1,
    scale: true,
    ...scale.ticks,
    name: drawable(axis.name),
    nameLocation: 'middle',
    nameTextStyle: { color: theme.muted, fontSize: FONT_SIZE },
    axisLabel: {
      color: theme.muted,
      fontSize: FONT_SIZE,
      formatter: scale.label,
      hideOverlap: true,
      ...(scale.marks && { showMinLabel: true, showMaxLabel: true }),
      customValues: scale.marks,
    },
    axisLine: { show: true, onZero: false, lineStyle: { color: theme.axis } },
    axisTick: { show: false, customValues: scale.marks },
    splitLine: { lineStyle: { color: theme.grid } },
  };
}

/** Draws any figure. The title is left to the page around it. */
export function figureOption(figure: Figure, themeName: ThemeName): EChartsOption {
  const theme = themes[themeName];
  const { curves, field, shaded } = figure;
  const margin = figure.isStacked ? 92 : 62;
  const plane = planeOf(figure);
  return {
    animation: false,
    textStyle: { fontFamily: FIGURE_FONT },
    grid: { left: margin, right: field ? KEY_ROOM : 20, top: 32, bottom: 40 },
    xAxis: { ...axisOption(figure.x, plane.x, theme), nameGap: 24 },
    yAxis: { ...axisOption(figure.y, plane.y, theme), nameGap: margin - 20, splitNumber: 4 },
    legend: {
      type: 'scroll',
      formatter: drawable,
      data: curves
        .filter(({ entry }) => !entry)
        .map(({ name, look }) => ({
          name,
          ...(!look.marker && { icon: look.dash.length === 0 ? lineIcon(look.width) : DASHES_ICON }),
        })),
      top: 0,
      left: 6,
      right: 6,
      itemWidth: 22,
      itemHeight: 9,
      itemGap: 10,
      textStyle: { color: theme.text, fontSize: FONT_SIZE },
      inactiveColor: theme.axis,
      pageIconSize: 9,
      pageIconColor: theme.muted,
      pageIconInactiveColor: theme.axis,
      pageTextStyle: { color: theme.muted, fontSize: FONT_SIZE },
    },
    tooltip: {
      show: !figure.readsPoints,
      trigger: 'axis',
      confine: true,
      padding: [6, 8],
      backgroundColor: theme.surface,
      borderColor: theme.axis,
      textStyle: { color: theme.text, fontSize: FONT_SIZE, fontFamily: FIGURE_FONT },
      axisPointer: { lineStyle: { color: theme.muted } },
      formatter(items) {
        const hits = [items].flat().map((item) => ({ curve: Number(item.seriesId), point: item.dataIndex }));
        return tooltipHtml(figure, hits, theme);
      },
    },
    series: field
      ? [
          { ...fieldSeries(field, plane, theme), z: 0 },
          ...curves.flatMap((_, index) => curveSeries(curves, index, plane, theme)),
        ]
      : [
          ...curves.flatMap((_, index) => curveSeries(curves, index, plane, theme)),
          ...(figure.marks ? [eventMarkSeries(figure.marks, plane, theme)] : []),
          ...(shaded ? [shadingSeries(shaded.stretches, plane, theme)] : []),
        ],
  };
}
