// The latency of rows as one group.
import type { TableView } from '../columns/table-view';
import { LONG, UNTIMED } from '../columns/whole-ms';
import { countByKey } from '../loops';
import { keep, keepRows, withKey } from '../row-predicates';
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

function totalOf(view: TableView, rows: Rows, counts: Uint32Array): number {
  const { table, wholeMs } = view;
  if (!wholeMs.areExact) return oneGroup(view, rows).total(0) ?? 0;
  let total = commonRows(wholeMs.longRows, rows).reduce((sum, row) => sum + table.duration[row], 0);
  for (let ms = 0; ms < LONG; ms++) total += ms * counts[ms];
  return total;
}

/** The counts tell the millisecond of each rank. Where that is not the whole answer, its few rows are looked at. */
function durationsAt({ table, wholeMs }: TableView, rows: Rows, counts: Uint32Array, ranks: number[]): number[] {
  const keys = valuesAtCountedRanks(counts, ranks);
  const isInexact = new Uint8Array(wholeMs.size);
  for (const key of keys) isInexact[key] = Number(key === LONG || !wholeMs.areExact);
  if (!isInexact.includes(1)) return keys;
  const near = keep(rows, [withKey(wholeMs.keys, isInexact)]);
  return keys.map((key, index) => {
    if (!isInexact[key]) return key;
    const own = keepRows(near, (row) => wholeMs.keys[row] === key);
    const rank = ranks[index] - sum(counts.subarray(0, key));
    return valueAtRank(
      Float64Array.from(own, (row) => table.duration[row]),
      rank,
    );
  });
}

/** `percents` ascend. */
export function latencyOf(view: TableView, rows: Rows, percents: readonly number[]): Latency {
  if (view.table.weight) {
    const all = oneGroup(view, rows);
    return { mean: all.mean(0), max: all.max(0), percentiles: all.percentiles([0], percents)[0] };
  }
  const counts = countByKey(rows, view.wholeMs);
  const timed = rows.length - counts[UNTIMED];
  if (timed === 0) return { mean: null, max: null, percentiles: percents.map(() => null) };
  const ranks = [...percents, 100].map((percent) => nearestRank(timed, percent));
  const percentiles = durationsAt(view, rows, counts, ranks);
  return { mean: totalOf(view, rows, counts) / timed, max: percentiles.pop() ?? null, percentiles };
}
