// What a chart over time shows.
import type { TimeRange } from '../../common/time-ticks';
import type { TableView } from '../columns/table-view';
import type { Rows } from '../rows';
import { heatMap, type HeatMap } from './heat-map';
import { columnSeconds, pointSeconds, slicesOf, widened, type Slices } from './time-slices';
import { bucketsBy, minuteOfHour, type Bucket, type Timeline } from './timeline';

export type TimelineKind = 'heat' | 'lines' | 'minuteOfHour';

export interface TimelineChart extends Timeline {
  kind: TimelineKind;
  /** The axis, in whole buckets. */
  period: TimeRange;
  /** The starts of the buckets in which IIS began its log anew. */
  restarts: number[];
  /** With a column for each bucket of the period. Its line of means has buckets of its own. */
  heat?: HeatMap & { means: Timeline };
}

const HOUR: TimeRange = { from: 0, to: 3600 };

function restartsIn({ restarts, table }: TableView, { from, to, seconds }: Slices): number[] {
  const times = restarts.map((row) => table.time[row]).filter((at) => at >= from && at < to);
  return [...new Set(times.map((at) => at - (at % seconds)))];
}

export function timelineChart(view: TableView, rows: Rows, period: TimeRange, kind: TimelineKind): TimelineChart {
  if (kind === 'minuteOfHour') return { ...minuteOfHour(view, rows), kind, period: HOUR, restarts: [] };
  const timelineOf = (slices: Slices): Timeline => ({
    bucketSeconds: slices.seconds,
    buckets: bucketsBy(view, rows, slices, (key) => slices.from + (key - 1) * slices.seconds, kind === 'lines'),
  });
  const slices = slicesOf(view, period, (kind === 'heat' ? columnSeconds : pointSeconds)(period));
  const timeline = timelineOf(slices);
  const chart = { ...timeline, kind, period: widened(period, slices.seconds), restarts: restartsIn(view, slices) };
  const cells = kind === 'heat' && heatMap(view, rows, slices);
  if (!cells) return chart;
  const seconds = pointSeconds(period);
  const means = seconds === slices.seconds ? timeline : timelineOf(slicesOf(view, period, seconds));
  return { ...chart, heat: { ...cells, means } };
}

/** Percentiles cannot be put together, so wider buckets have none. */
function merged(minutes: Bucket[], bucketSeconds: number): Bucket[] {
  const buckets: Bucket[] = [];
  let timed = 0;
  for (const { start, count, errors, avgMs } of minutes) {
    const wide = start - (start % bucketSeconds);
    if (buckets.at(-1)?.start !== wide) {
      buckets.push({ start: wide, count: 0, errors: 0, avgMs: null, p95Ms: null });
      timed = 0;
    }
    const bucket = buckets[buckets.length - 1];
    bucket.count += count;
    bucket.errors += errors;
    if (avgMs !== null) bucket.avgMs = ((bucket.avgMs ?? 0) * timed + avgMs * count) / (timed += count);
  }
  return buckets;
}

/** Lines from minutes alone. */
export function chartOfMinutes(minutes: Bucket[]): TimelineChart {
  const sorted = minutes.toSorted((a, b) => a.start - b.start);
  const whole = { from: sorted.at(0)?.start ?? 0, to: (sorted.at(-1)?.start ?? 0) + 60 };
  const bucketSeconds = Math.max(60, pointSeconds(whole));
  const buckets = bucketSeconds === 60 ? sorted : merged(sorted, bucketSeconds);
  return { kind: 'lines', period: widened(whole, bucketSeconds), restarts: [], bucketSeconds, buckets };
}
