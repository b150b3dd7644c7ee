// The latency of rows as one group.
import type { TableView } from '../columns/table-view';
import { LONG, UNTIMED } from '../columns/whole-ms';
import { countByKey } from '../loops';
import { commonRows, type Rows } from '../rows';
import { sum } from '../statistics';
import { valuesAtCountedRanks } from './counted-percentiles';
import { oneGroup } from './groups';
import { nearestRank, valueAtRank } from './percentiles';

export interface Latency {
  mean: number | null;
  max: number | null;
  percentiles: (number | null)[];
}

/** `percents` ascend. */
export function latencyOf(view: TableView, rows: Rows, percents: readonly number[]): Latency {
  const { table, wholeMs } = view;
  if (table.weight || !wholeMs.areExact) {
    const all = oneGroup(view, rows);
    return { mean: all.mean(0), max: all.max(0), percentiles: all.percentiles([0], percents)[0] };
  }
  const counts = countByKey(rows, wholeMs);
  const timed = rows.length - counts[UNTIMED];
  if (timed === 0) return { mean: null, max: null, percentiles: percents.map(() => null) };
  const long = Float64Array.from(commonRows(wholeMs.longRows, rows), (row) => table.duration[row]);
  let total = sum(long);
  for (let ms = 0; ms < LONG; ms++) total += ms * counts[ms];
  const ranks = [...percents, 100].map((percent) => nearestRank(timed, percent));
  const values = valuesAtCountedRanks(counts, ranks).map((ms, index) =>
    ms < LONG ? ms : valueAtRank(long, ranks[index] - (timed - long.length)),
  );
  return { mean: total / timed, max: values[percents.length], percentiles: values.slice(0, -1) };
}
