// What is painted on the chart besides its lines and bars.
import type { Chart, Plugin } from 'chart.js';
import { faded, type Palette } from '../../charts/use-chart';
import type { TimelineChart, TimeRange } from '../../protocol';
import type { Box } from './cells';

/** One request has to show, among cells of thousands. */
const FAINTEST = 0.25;

/** Left, top, width and height. */
function rectangleOf({ scales: { x, ms }, chartArea }: Chart, box: Box): [number, number, number, number] {
  const [left, right] = [box.from, box.to].map((at) =>
    Math.round(x.getPixelForValue(Math.min(x.max, Math.max(x.min, at)))),
  );
  const [top, bottom] = box.ms
    ? [box.ms.to, box.ms.from].map((edge) => Math.round(ms.getPixelForValue(Math.max(ms.min, edge))))
    : [chartArea.top, chartArea.bottom];
  return [left, top, Math.max(1, right - left), Math.max(1, bottom - top)];
}

function paintCells(chart: Chart, { heat, period, bucketSeconds }: TimelineChart, palette: Palette): void {
  if (!heat) return;
  const { ctx } = chart;
  const most = heat.columns.reduce((max, column) => Math.max(max, ...column), 2);
  ctx.fillStyle = palette.blue;
  heat.columns.forEach((column, index) => {
    const from = period.from + index * bucketSeconds;
    column.forEach((count, row) => {
      if (count === 0) return;
      const strength = (Math.log(Math.max(1, count)) / Math.log(most)) ** 1.5;
      // Where every cell has just a few, a faint one would be all that there is to see.
      const faintest = most < 10 ? 0.55 : FAINTEST;
      ctx.globalAlpha = faintest + (1 - faintest) * strength;
      const ms = { from: heat.edgesMs[row], to: heat.edgesMs[row + 1] };
      ctx.fillRect(...rectangleOf(chart, { from, to: from + bucketSeconds, ms }));
    });
  });
  ctx.globalAlpha = 1;
}

function paintRestarts({ ctx, scales, chartArea: { top } }: Chart, timeline: TimelineChart, palette: Palette): void {
  ctx.fillStyle = palette.purple;
  for (const start of timeline.restarts) {
    const x = scales.x.getPixelForValue(start + timeline.bucketSeconds / 2);
    ctx.fill(new Path2D(`M${x} ${top}l-4 -7h8z`));
  }
}

export function overlays(
  timeline: TimelineChart,
  incidents: TimeRange[],
  marked: () => Box | undefined,
  palette: Palette,
): Plugin {
  const { from, to } = timeline.period;
  // Shading that covers the whole chart would mark nothing.
  const shaded = incidents.filter((each) => each.from < to && each.to > from && (each.from > from || each.to < to));
  return {
    id: 'overlays',
    beforeDatasetsDraw(chart) {
      chart.ctx.save();
      chart.ctx.fillStyle = faded(palette.red, 12);
      for (const range of shaded) chart.ctx.fillRect(...rectangleOf(chart, range));
      paintCells(chart, timeline, palette);
      paintRestarts(chart, timeline, palette);
      chart.ctx.restore();
    },
    afterDatasetsDraw(chart) {
      const [{ ctx }, box] = [chart, marked()];
      if (!box) return;
      ctx.save();
      ctx.fillStyle = faded(palette.selection, 20);
      ctx.strokeStyle = palette.text;
      ctx.fillRect(...rectangleOf(chart, box));
      ctx.strokeRect(...rectangleOf(chart, box));
      ctx.restore();
    },
  };
}
