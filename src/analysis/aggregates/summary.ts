import { isoTime } from '../../common/wording';
import { NO_TIME } from '../../table/batch-layout';
import type { TableView } from '../columns/table-view';
import type { Rows } from '../rows';
import { inRuns } from '../runs';
import { HANDSHAKE, HANG_UP } from '../columns/false-alarms';
import { oneGroup } from './groups';
import { latencyOf, type Latency } from './latency';

/** `entries` and `errors` count rows, even where each stands for several requests. */
export interface Summary {
  entries: number;
  errors: number;
  errorRate: number | null;
  from: string | null;
  to: string | null;
  avgMs: number | null;
  p50Ms: number | null;
  p95Ms: number | null;
  p99Ms: number | null;
  maxMs: number | null;
  handshakes: number;
  hangUps: number;
}

export function timeRange(view: TableView, rows: Rows): { first: number; last: number } | undefined {
  return view.once('time range', rows, () => {
    const range = { first: Infinity, last: NO_TIME };
    const widen = (at: number): void => {
      if (at > range.last) range.last = at;
      if (at < range.first && at !== NO_TIME) range.first = at;
    };
    if (rows.length === view.table.rows) view.seconds.keys.forEach(widen);
    else inRuns(rows, view.seconds, widen);
    return range.last === NO_TIME ? undefined : range;
  });
}

/** Its percentiles are p50, p95 and p99. */
export const overallLatency = (view: TableView, rows: Rows): Latency =>
  view.once('latency', rows, () => latencyOf(view, rows, [50, 95, 99]));

export function summarize(view: TableView, rows: Rows): Summary {
  const { table, falseAlarms } = view;
  const { mean, max, percentiles } = overallLatency(view, rows);
  const range = timeRange(view, rows);
  const errors = view.errorsIn(rows).length;
  const marked = new Uint32Array(3);
  for (const row of view.falseAlarmsIn(rows)) marked[falseAlarms[row]]++;
  const weighted = table.weight && oneGroup(view, rows);
  const errorRate = weighted ? weighted.errors(0) / weighted.count(0) : errors / rows.length;
  return {
    entries: rows.length,
    errors,
    handshakes: marked[HANDSHAKE],
    hangUps: marked[HANG_UP],
    errorRate: rows.length > 0 ? errorRate : null,
    from: range ? isoTime(range.first) : null,
    to: range ? isoTime(range.last) : null,
    avgMs: mean,
    p50Ms: percentiles[0],
    p95Ms: percentiles[1],
    p99Ms: percentiles[2],
    maxMs: max,
  };
}
