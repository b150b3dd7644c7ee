import type { TableView } from '../columns/table-view';
import type { Rows } from '../rows';
import { binFinder } from './duration-bins';

export interface HistogramBar {
  fromMs: number;
  toMs: number;
  count: number;
}

/** 0, 1, 2, 5, 10, 20, 50, …: even steps on a log scale, past the longest duration that is read. */
const EDGES = [0, ...Array.from({ length: 39 }, (_, step) => [1, 2, 5][step % 3] * 10 ** Math.floor(step / 3))];

/** From the first bar that has requests to the last. */
export function histogram({ table: { duration, weight } }: TableView, rows: Rows): HistogramBar[] {
  const barOf = binFinder(EDGES);
  const counts = new Float64Array(EDGES.length);
  for (let i = 0; i < rows.length; i++) {
    const ms = duration[rows[i]];
    if (ms === ms) counts[barOf(ms)] += weight ? weight[rows[i]] : 1;
  }
  const bars = Array.from(counts, (count, index) => ({ fromMs: EDGES[index], toMs: EDGES[index + 1], count }));
  const hasRequests = ({ count }: HistogramBar): boolean => count > 0;
  return bars.slice(Math.max(0, bars.findIndex(hasRequests)), bars.findLastIndex(hasRequests) + 1);
}
