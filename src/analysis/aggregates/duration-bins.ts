// Requests counted by duration, and within that by time.
import { lastPassing } from '../../table/arrays';
import type { TableView } from '../columns/table-view';
import { LONG } from '../columns/whole-ms';
import { countAtPlaces } from '../loops';
import { commonRows, inChunks, type Rows } from '../rows';
import { inRuns, oneRun } from '../runs';

/** For each key, the requests from each edge up to the next. The edges are whole milliseconds, ascending from 0. */
export function countByDuration(
  view: TableView,
  rows: Rows,
  edgesMs: number[],
  by = oneRun(view.table.rows),
): number[][] {
  const { duration, weight } = view.table;
  const { keys, size, longRows } = view.wholeMs;
  // One more bin takes the rows whose key does not tell theirs.
  const other = edgesMs.length;
  const bins = new Uint16Array(size);
  edgesMs.forEach((edge, bin) => bins.fill(bin, edge, edgesMs[bin + 1]));
  bins.fill(other, LONG);
  const all = Array.from({ length: by.size }, () => new (weight ? Float64Array : Uint32Array)(other + 1));
  inRuns(rows, by, (key, from, to) => {
    const counts = all[key];
    if (counts instanceof Uint32Array)
      inChunks(rows.subarray(from, to), (chunk) => countAtPlaces(chunk, keys, bins, counts));
    else for (let i = from; i < to; i++) counts[bins[keys[rows[i]]]] += weight?.[rows[i]] ?? 1;
  });
  const long = commonRows(longRows, rows);
  inRuns(long, by, (key, from, to) => {
    for (const row of long.subarray(from, to))
      all[key][lastPassing(other, (bin) => edgesMs[bin] <= duration[row])] += weight?.[row] ?? 1;
  });
  return all.map((counts) => [...counts.subarray(0, other)]);
}
