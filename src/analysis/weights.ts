// In sampled telemetry a record stands for several requests. Traffic is counted in requests, and evidence in records.
import type { RequestTable } from '../table/request-table';
import type { Keys, Rows } from './rows';
import { countByKey } from './loops';
import { valueAtRank, weightedPercentilesOf } from './aggregates/percentiles';

export interface Size {
  records: number;
  requests: number;
}

/** Hits among trials, as a test of significance may count them. */
export interface Evidence {
  hits: number;
  trials: number;
}

export function sizeOf({ weight }: RequestTable, rows: Rows): Size {
  return { records: rows.length, requests: weight ? rows.reduce((sum, row) => sum + weight[row], 0) : rows.length };
}

export const without = (whole: Size, part: Size): Size => ({
  records: whole.records - part.records,
  requests: whole.requests - part.requests,
});

/** How many requests have each key. */
export function requestsByKey({ weight }: RequestTable, rows: Rows, by: Keys): Uint32Array | Float64Array {
  if (!weight) return countByKey(rows, by);
  const sums = new Float64Array(by.size);
  for (const row of rows) sums[by.keys[row]] += weight[row];
  return sums;
}

export function sizesByKey(
  table: RequestTable,
  rows: Rows,
  by: Keys,
  records = countByKey(rows, by),
): (key: number) => Size {
  const requests = table.weight ? requestsByKey(table, rows, by) : records;
  return (key) => ({ records: records[key], requests: requests[key] });
}

/** The part's weighted share as hits among trials, scaled so that neither hits nor misses exceed their records. */
export function evidenceOf(part: Size, whole: Size): Evidence {
  const supported = ({ records, requests }: Size): number =>
    records === 0 ? 0 : Math.min(records, (requests * whole.records) / whole.requests);
  const hits = supported(part);
  return { hits, trials: hits + supported(without(whole, part)) };
}

/** The lower median over the requests of some rows, of which there is at least one. */
export function medianOver({ weight }: RequestTable, rows: Rows, valueOf: (row: number) => number): number {
  if (!weight) return valueAtRank(Float64Array.from(rows, valueOf), (rows.length - 1) >> 1);
  const weights = new Map<number, number>();
  for (const row of rows) weights.set(valueOf(row), (weights.get(valueOf(row)) ?? 0) + weight[row]);
  return weightedPercentilesOf(weights, [50])[0] ?? 0;
}
