// Clients that ask for the same thing again and again.
import type { Rows } from '../../rows';
import type { DetectionContext } from '../detection-context';
import { loggedValues } from '../logged-values';
import { Role } from '../visitors';

const MAX_ROWS = 20_000;
const LOOP_SECONDS = 5;

/** The share of the rows whose client had asked for the same path within so many seconds. */
export function repeatedShare({ table, visitors }: DetectionContext, rows: Rows, seconds: number): number {
  const resources = table.column('resource');
  const lastAsked = new Map<number, number>();
  let repeats = 0;
  const some = rows.subarray(0, MAX_ROWS);
  for (const row of some) {
    const key = visitors.clientOf(row) * resources.dictionary.size + resources.ids[row];
    const isSoon = Math.abs(table.time[row] - (lastAsked.get(key) ?? Infinity)) <= seconds;
    if (isSoon && visitors.roleOf(row) !== Role.Shared) repeats++;
    lastAsked.set(key, table.time[row]);
  }
  return repeats / some.length;
}

/** Of redirects. A browser follows about twenty before it gives up. */
export const isLoop = (context: DetectionContext, rows: Rows): boolean =>
  repeatedShare(context, rows, LOOP_SECONDS) >= 0.6;

/** Whether requests for one path are for different things after all. */
export function haveManyQueries({ view }: DetectionContext, rows: Rows): boolean {
  const queries = loggedValues(view, rows, 'query');
  return new Set(queries).size >= queries.length / 2;
}
