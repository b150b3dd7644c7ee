// Requests counted by time and by duration.
import type { RequestTable } from '../../table/request-table';
import { inChunks, type Rows } from '../rows';
import { binFinder } from './duration-bins';
import type { Slices } from './time-slices';

export interface HeatMap {
  /** The edges of its rows, from the fastest that has requests to the slowest. */
  edgesMs: number[];
  /** For each slice of time, the requests in each row. */
  columns: number[][];
}

const BELOW_SIXTY = [1, 1.5, 2, 3, 5, 7, 10, 15, 20, 30, 45];
/** Nearly even on a log scale, and round, since a selection turns them into a filter. They go past the longest duration. */
const EDGES = [
  ...[0, 1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 70, 100, 150, 200, 300, 500, 700],
  ...[1000, 60_000].flatMap((unit) => BELOW_SIXTY.map((count) => count * unit)),
  ...Array.from({ length: 24 }, (_, doublings) => 3_600_000 * 2 ** doublings),
];

function countCells(
  { duration, weight }: RequestTable,
  rows: Rows,
  { keys }: Slices,
  rowOf: (ms: number) => number,
  cells: Float64Array,
): void {
  const height = EDGES.length;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const ms = duration[row];
    if (ms === ms) cells[keys[row] * height + rowOf(ms)] += weight?.[row] ?? 1;
  }
}

/** Undefined if no request has both a time and a duration. */
export function heatMap(table: RequestTable, rows: Rows, slices: Slices): HeatMap | undefined {
  const cells = new Float64Array(slices.size * EDGES.length);
  const rowOf = binFinder(EDGES);
  inChunks(rows, (chunk) => countCells(table, chunk, slices, rowOf, cells));
  const columns = Array.from({ length: slices.size - 1 }, (_, index) =>
    cells.subarray((index + 1) * EDGES.length, (index + 2) * EDGES.length),
  );
  const isUsed = EDGES.map((_, row) => columns.some((column) => column[row] > 0));
  const [low, high] = [isUsed.indexOf(true), isUsed.lastIndexOf(true) + 1];
  if (low < 0) return undefined;
  return { edgesMs: EDGES.slice(low, high + 1), columns: columns.map((column) => [...column.subarray(low, high)]) };
}
