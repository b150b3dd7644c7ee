import type { TableView } from '../columns/table-view';
import type { Rows } from '../rows';
import { countByDuration } from './duration-bins';

export interface HistogramBar {
  fromMs: number;
  toMs: number;
  count: number;
}

/** 0, 1, 2, 5, 10, 20, 50, …: even steps on a log scale, past the longest duration that is read. */
const EDGES = [0, ...Array.from({ length: 39 }, (_, step) => [1, 2, 5][step % 3] * 10 ** Math.floor(step / 3))];

/** From the first bar that has requests to the last. */
export function histogram(view: TableView, rows: Rows): HistogramBar[] {
  const [counts] = countByDuration(view, rows, EDGES);
  const bars = counts.map((count, index) => ({ fromMs: EDGES[index], toMs: EDGES[index + 1], count }));
  const hasRequests = ({ count }: HistogramBar): boolean => count > 0;
  return bars.slice(Math.max(0, bars.findIndex(hasRequests)), bars.findLastIndex(hasRequests) + 1);
}
