import type { ChartOptions } from 'chart.js';
import { formatDuration, logarithmicScale, logarithmicTicks, type TimelineChart } from '../../protocol';

type Axis = NonNullable<ChartOptions<'line'>['scales']>[string];

/** A log scale has no zero, so the row from 0 to 1 ms starts here. */
const BELOW_ONE_MS = 0.5;
/** So many fit in the lowest chart. Left to itself, Chart.js would drop every other. */
const MOST_TICKS = 6;

function heatScale(edgesMs: number[]): { min: number; max: number; ticks: number[] } {
  const [min, max] = [edgesMs[0] || BELOW_ONE_MS, edgesMs[edgesMs.length - 1]];
  const ticks = logarithmicTicks(min, max);
  return { min, max, ticks: ticks.length > 2 ? ticks : edgesMs.filter((ms) => ms >= min) };
}

/** Logarithmic for the heat map, and for lines whose values call for that. */
export function latencyAxis({ heat, buckets }: TimelineChart): Axis & { min: number } {
  const logarithmic = heat ? heatScale(heat.edgesMs) : logarithmicScale(buckets);
  const callback = (ms: string | number): string => (ms === 0 ? '0' : formatDuration(Number(ms)));
  if (!logarithmic) return { type: 'linear', min: 0, grace: '8%', ticks: { maxTicksLimit: 5, precision: 0, callback } };
  const { min, max, ticks } = logarithmic;
  return {
    type: 'logarithmic',
    min,
    max,
    afterBuildTicks: (scale) => (scale.ticks = ticks.map((value) => ({ value }))),
    ticks: { callback, autoSkip: ticks.length > MOST_TICKS },
  };
}
