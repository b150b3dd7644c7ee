import type { TableView } from '../columns/table-view';
import type { Rows } from '../rows';
import { rekeyed, type RunKeys } from '../runs';
import { Groups } from './groups';

export interface Bucket {
  /** Seconds since 1970, or since the top of the hour. */
  start: number;
  count: number;
  errors: number;
  avgMs: number | null;
  p95Ms: number | null;
}

/** Only buckets that have entries, in order. */
export interface Timeline {
  bucketSeconds: number;
  buckets: Bucket[];
}

const MINUTE = 60;

/** `withP95` can be turned off to save a pass. */
export function bucketsBy(
  view: TableView,
  rows: Rows,
  by: RunKeys,
  startOf: (key: number) => number,
  withP95 = true,
): Bucket[] {
  const groups = new Groups(view, rows, by);
  const keys = groups.keys().filter((key) => key > 0);
  const percentiles = withP95 ? groups.percentiles(keys, [95]) : undefined;
  return keys
    .map((key, index) => ({
      start: startOf(key),
      count: groups.count(key),
      errors: groups.errors(key),
      avgMs: groups.mean(key),
      p95Ms: percentiles ? percentiles[index][0] : null,
    }))
    .sort((a, b) => a.start - b.start);
}

export function timeline(view: TableView, rows: Rows): Timeline {
  const by = view.minutes;
  return { bucketSeconds: MINUTE, buckets: bucketsBy(view, rows, by, (key) => by.starts[key]) };
}

export function minuteOfHour(view: TableView, rows: Rows): Timeline {
  const { minutes } = view;
  const runs = rekeyed(minutes, (key) => (key === 0 ? 0 : 1 + (minutes.starts[key] % 3600) / MINUTE));
  return { bucketSeconds: MINUTE, buckets: bucketsBy(view, rows, { ...runs, size: 61 }, (key) => (key - 1) * MINUTE) };
}
