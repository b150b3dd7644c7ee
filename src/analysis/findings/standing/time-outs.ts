// Durations that pile up at a round number are a time-out, somewhere.
import type { RequestTable } from '../../../table/request-table';
import { keepRows } from '../../row-predicates';
import type { Rows } from '../../rows';

/** Common limits, in seconds. A TCP connect on Windows gives up after 21, HttpClient after 100, App Service after 230. */
const LIMITS = [5, 10, 15, 20, 21, 30, 45, 60, 90, 100, 110, 120, 180, 230, 240, 300, 600];
const MIN_RECORDS = 8;
/** How many times denser the pile must be than the durations around it. */
const CONTRAST = 8;

export interface TimeOut {
  ms: number;
  /** The durations that count as at it. */
  low: number;
  high: number;
  rows: Rows;
}

/** The one at which the most of the rows ended, if there is one. */
export function commonTimeOut({ duration }: RequestTable, rows: Rows): TimeOut | undefined {
  const between = (some: Rows, low: number, high: number): Rows =>
    keepRows(some, (row) => duration[row] >= low && duration[row] < high);
  const long = between(rows, (LIMITS[0] * 1000) / 2, Infinity);
  const found = LIMITS.flatMap((seconds): TimeOut[] => {
    const ms = seconds * 1000;
    const [low, high] = [ms - 50, ms + 200 + ms / 40];
    const [at, around] = [between(long, low, high), between(long, 0.7 * ms, 1.3 * ms)];
    const due = ((around.length - at.length + 1) * (high - low)) / (0.6 * ms - (high - low));
    return at.length >= Math.max(MIN_RECORDS, CONTRAST * due) ? [{ ms, low, high, rows: at }] : [];
  });
  return found.sort((a, b) => b.rows.length - a.rows.length).at(0);
}
