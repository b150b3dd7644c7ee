import type { Place } from '../../table/request-table';
import { topN, compareNames } from '../top-n';
import { commonDialect, explainCode } from '../codes/explain';
import type { TableView } from '../columns/table-view';
import type { Rows } from '../rows';
import { HANG_UP } from '../columns/false-alarms';
import { keep, ofKind } from '../row-predicates';
import { Groups } from './groups';
import type { Metric, RankingOptions } from './ranking-options';

export interface RankedGroup {
  value: string | null;
  count: number;
  errors: number;
  avgMs: number | null;
  p50Ms: number | null;
  p95Ms: number | null;
  p99Ms: number | null;
  maxMs: number | null;
  totalMs: number | null;
  slowestAt: Place | null;
  /** Whether the slowest request is one whose client went away. */
  slowestHungUp: boolean;
  /** Its requests whose client went away, if it has any and they were asked for. */
  hangUps?: { count: number; totalMs: number; othersAvgMs: number | null };
  /** What the value means, if it is a code. */
  explanation?: string;
}

export interface Ranking {
  groups: RankedGroup[];
  /** How many groups could have been listed. */
  total: number;
}

function scoresOf(groups: Groups, keys: number[], metric: Metric): (number | null)[] {
  if (metric === 'p95') return groups.percentiles(keys, [95]).map(([p95]) => p95);
  return keys.map((key) => (metric === 'errors' ? groups.errors(key) || null : groups[metric](key)));
}

function hangUpsOf(all: Groups, hangUps: Groups, key: number): RankedGroup['hangUps'] {
  const [totalMs, others] = [hangUps.total(key), all.timed(key) - hangUps.timed(key)];
  if (totalMs === null) return undefined;
  const othersAvgMs = others > 0 ? ((all.total(key) ?? 0) - totalMs) / others : null;
  return { count: hangUps.timed(key), totalMs, othersAvgMs };
}

export function rank(
  view: TableView,
  rows: Rows,
  { by: anyName, metric, top, minCount }: RankingOptions,
  withHangUps = false,
): Ranking {
  const { table } = view;
  const by = view.fields.get(anyName).name;
  const dimension = view.dimension(by);
  const groups = new Groups(view, rows, dimension);
  // Key 0 is then the requests with no URL, which are not a resource.
  const firstKey = by === 'resource' || by === 'route' ? 1 : 0;
  const keys = groups.keys().filter((key) => key >= firstKey && groups.count(key) >= minCount);
  const scores = new Float64Array(dimension.size);
  scoresOf(groups, keys, metric).forEach((score, index) => (scores[keys[index]] = score ?? -1));
  const scored = keys.filter((key) => scores[key] >= 0);
  const leaders = topN(
    scored,
    top,
    (a, b) => scores[b] - scores[a] || compareNames(dimension.label(a), dimension.label(b)),
  );
  // They matter only in a ranking by time, and their sums take as much room as the ranking's own.
  const hangUps =
    withHangUps &&
    metric !== 'count' &&
    metric !== 'errors' &&
    new Groups(view, keep(view.falseAlarmsIn(rows), [ofKind(view.falseAlarms, HANG_UP)]), dimension);
  return {
    total: scored.length,
    groups: groups.percentiles(leaders, [50, 95, 99]).map(([p50Ms, p95Ms, p99Ms], index) => {
      const key = leaders[index];
      const slowest = groups.slowestRow(key);
      return {
        value: dimension.label(key),
        count: groups.count(key),
        errors: groups.errors(key),
        avgMs: groups.mean(key),
        p50Ms,
        p95Ms,
        p99Ms,
        maxMs: groups.max(key),
        totalMs: groups.total(key),
        slowestAt: slowest === null ? null : table.placeOf(slowest),
        slowestHungUp: slowest !== null && view.falseAlarms[slowest] === HANG_UP,
        ...(hangUps && { hangUps: hangUpsOf(groups, hangUps, key) }),
        explanation: explainCode(by, dimension.label(key), commonDialect(table.dialects)),
      };
    }),
  };
}
