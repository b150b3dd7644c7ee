// The chart as a grid of cells, which the pointer and the keyboard both move over.
import type { Clock } from '../../clock';
import {
  formatCount,
  formatDuration,
  isoTime,
  periodTerm,
  plural,
  type Bucket,
  type Timeline,
  type TimelineChart,
  type TimeRange,
} from '../../protocol';

export interface Cell {
  column: number;
  /** In the heat map. Without one it is the whole column. */
  row?: number;
}

/** What lies between two corners. */
export interface Box extends TimeRange {
  ms?: TimeRange;
}

/** Every bucket of a period: those without entries are gaps. */
export function withGaps({ buckets, bucketSeconds }: Timeline, { from, to }: TimeRange): Bucket[] {
  const known = new Map(buckets.map((bucket) => [bucket.start, bucket]));
  const first = from - (from % bucketSeconds);
  return Array.from({ length: Math.ceil((to - first) / bucketSeconds) }, (_, index) => {
    const start = first + index * bucketSeconds;
    return known.get(start) ?? { start, count: 0, errors: 0, avgMs: null, p95Ms: null };
  });
}

export function boxOf({ period, bucketSeconds, heat }: TimelineChart, a: Cell, b: Cell): Box {
  const [from, to] = [Math.min(a.column, b.column), Math.max(a.column, b.column) + 1].map(
    (column) => period.from + column * bucketSeconds,
  );
  if (!heat || a.row === undefined || b.row === undefined) return { from, to };
  return { from, to, ms: { from: heat.edgesMs[Math.min(a.row, b.row)], to: heat.edgesMs[Math.max(a.row, b.row) + 1] } };
}

export const termsOfBox = ({ from, to, ms }: Box): string =>
  periodTerm(isoTime(from), isoTime(to)) + (ms ? ` ms:${ms.from}..${ms.to}` : '');

export const requestsIn = ({ heat }: TimelineChart, { column, row = -1 }: Cell): number | undefined =>
  heat?.columns[column][row];

const durations = ({ from, to }: TimeRange): string => `${from ? formatDuration(from) : 0} to ${formatDuration(to)}`;

export function describeBox(box: Box, clock: Clock): string {
  return [clock.exactPeriod(box.from, box.to), box.ms && durations(box.ms)].filter(Boolean).join(', ');
}

export function describeCell(chart: TimelineChart, bucket: Bucket, cell: Cell, clock: Clock): string {
  const { from, to, ms } = boxOf(chart, cell, cell);
  const { count, errors, avgMs, p95Ms } = bucket;
  const figures = [
    plural(count, 'request'),
    plural(errors, 'error'),
    avgMs !== null && `mean ${formatDuration(avgMs)}`,
    p95Ms !== null && `p95 ${formatDuration(p95Ms)}`,
    chart.restarts.includes(from) && 'a restart',
  ];
  const when = chart.kind === 'minuteOfHour' ? `Minute ${from / 60} of the hour` : clock.exactPeriod(from, to);
  const own = ms ? `; ${formatCount(requestsIn(chart, cell) ?? 0)} took ${durations(ms)}` : '';
  return `${when}: ${figures.filter(Boolean).join(', ')}${own}`;
}
