// Requests counted by time and by duration.
import type { TableView } from '../columns/table-view';
import type { Rows } from '../rows';
import { countByDuration } from './duration-bins';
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

/** Undefined if no request has both a time and a duration. */
export function heatMap(view: TableView, rows: Rows, slices: Slices): HeatMap | undefined {
  const columns = countByDuration(view, rows, EDGES, slices).slice(1);
  const isUsed = EDGES.map((_, row) => columns.some((column) => column[row] > 0));
  const [low, high] = [isUsed.indexOf(true), isUsed.lastIndexOf(true) + 1];
  if (low < 0) return undefined;
  return { edgesMs: EDGES.slice(low, high + 1), columns: columns.map((column) => column.slice(low, high)) };
}
