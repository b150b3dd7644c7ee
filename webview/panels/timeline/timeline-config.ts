// Latency above, and requests and errors in strips below, on one time axis.
import type { ChartConfiguration, ChartDataset, ChartOptions, Plugin } from 'chart.js';
import type { Clock } from '../../clock';
import { faded, type Palette } from '../../charts/use-chart';
import { formatCount, timeTicks, type Bucket, type Timeline, type TimelineChart, type TimeTick } from '../../protocol';
import { withGaps } from './cells';
import { latencyAxis } from './latency-axis';

type Scales = NonNullable<ChartOptions['scales']>;

const PIXELS_PER_TICK = 64;
const MAX_JOINED_POINTS = 400;

function lines(chart: TimelineChart, floor: number, palette: Palette): ChartDataset<'line'>[] {
  const timeline: Timeline = chart.heat?.means ?? chart;
  const buckets = withGaps(timeline, chart.period);
  // A point with a gap on each side has no line, and would not show without a dot.
  const isAlone = (index: number): boolean =>
    [-1, 1].every((side) => (buckets[index + side] as Bucket | undefined)?.avgMs == null);
  // With more points than pixels, a line would be a tangle that hides the cells. Steady means still run together.
  const isDense = chart.heat && buckets.length > MAX_JOINED_POINTS;
  const line = (figure: 'avgMs' | 'p95Ms', colour: string, borderDash: number[]): ChartDataset<'line'> => ({
    type: 'line',
    data: buckets.map((bucket) => ({
      x: bucket.start + timeline.bucketSeconds / 2,
      y: Math.max(bucket[figure] ?? NaN, floor),
    })),
    yAxisID: 'ms',
    borderColor: colour,
    backgroundColor: colour,
    showLine: !isDense,
    borderWidth: 1.3,
    borderJoinStyle: 'round',
    borderDash,
    pointBorderWidth: 0,
    pointRadius: buckets.map((_, index) => (isDense ? 1 : isAlone(index) ? 1.8 : 0)),
  });
  if (chart.heat) return [line('avgMs', palette.orange, [])];
  return [line('avgMs', palette.blue, []), line('p95Ms', palette.orange, [3, 2])];
}

/** Its one label names it and gives its peak. */
function strip(buckets: Bucket[], figure: 'count' | 'errors', noun: string, palette: Palette): Scales[string] {
  const peak = Math.max(...buckets.map((bucket) => bucket[figure]));
  const max = Math.max(1, peak);
  const label = peak > 0 ? `${noun} ≤ ${formatCount(peak)}` : noun;
  return {
    type: 'linear',
    stack: 'all',
    stackWeight: 1,
    min: 0,
    max: max * 1.25,
    afterBuildTicks: (scale) => (scale.ticks = [{ value: 0 }, { value: max * 0.6 }]),
    // Chart.js would share the room for labels out among the stacked axes, as if they stood side by side.
    afterFit: (scale) => (scale.width = scale.ctx.measureText(label).width + 10),
    grid: { color: ({ index }) => (index === 0 ? palette.grid : 'transparent'), drawTicks: false },
    ticks: {
      autoSkip: false,
      padding: 8,
      callback: (_, index) => (index === 0 ? '' : label),
    },
  };
}

function timeAxis({ kind, period }: TimelineChart, clock: Clock, palette: Palette): Scales[string] {
  let ticks: TimeTick[] = [];
  return {
    type: 'linear',
    min: period.from,
    max: period.to,
    offset: false,
    grid: { color: palette.text, offset: false, drawOnChartArea: false, tickLength: 4 },
    afterBuildTicks(scale) {
      const most = Math.max(2, scale.chart.width / PIXELS_PER_TICK - 1);
      ticks = timeTicks(period, most, kind === 'minuteOfHour' ? undefined : (at) => clock.offsetAt(at));
      scale.ticks = ticks.map(({ value }) => ({ value }));
    },
    ticks: {
      maxRotation: 0,
      autoSkip: false,
      callback: (at, index) =>
        kind === 'minuteOfHour' ? `:${String(Number(at) / 60).padStart(2, '0')}` : ticks[index].label,
    },
  };
}

export function timelineConfig(
  chart: TimelineChart,
  clock: Clock,
  overlays: Plugin,
  palette: Palette,
): ChartConfiguration {
  const buckets = withGaps(chart, chart.period);
  const latency = buckets.some(({ avgMs }) => avgMs !== null) ? latencyAxis(chart) : undefined;
  const bars = (
    figure: 'count' | 'errors',
    backgroundColor: string,
  ): ChartDataset<'bar', { x: number; y: number }[]> => ({
    type: 'bar',
    // A bar of no height would still draw a line.
    data: buckets.map((bucket) => ({ x: bucket.start + chart.bucketSeconds / 2, y: bucket[figure] || NaN })),
    yAxisID: figure,
    backgroundColor,
    grouped: false,
    categoryPercentage: 1,
    barPercentage: buckets.length > 120 ? 1 : 0.85,
    inflateAmount: 0.3,
  });
  return {
    type: 'line',
    data: {
      datasets: [
        ...(latency ? lines(chart, latency.min, palette) : []),
        bars('errors', palette.red),
        bars('count', faded(palette.text, 45)),
      ],
    },
    plugins: [overlays],
    options: {
      parsing: false,
      normalized: true,
      events: [],
      layout: { padding: { top: 8 } },
      scales: {
        x: timeAxis(chart, clock, palette),
        errors: strip(buckets, 'errors', 'Errors', palette),
        count: strip(buckets, 'count', 'Requests', palette),
        ...(latency && { ms: { ...latency, stack: 'all', stackWeight: 5, grid: { color: palette.grid } } }),
      },
      plugins: { legend: { display: false } },
    },
  };
}
