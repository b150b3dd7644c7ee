import type { RequestTable } from '../../../table/request-table';
import type { Incident } from '../incident';

export type Problem = Omit<Incident, 'from' | 'to' | 'kind'>;

/** It lasts from its first row to its last, and is ranked by the harm that it does in an hour. */
export function standing({ time }: RequestTable, problem: Problem): Incident {
  let [first, last] = [Infinity, 0];
  for (const row of problem.rows) [first, last] = [Math.min(first, time[row]), Math.max(last, time[row])];
  const [from, to] = [first - (first % 60), last - (last % 60) + 60];
  return { ...problem, from, to, kind: 'standing', harm: problem.harm * Math.min(1, 3600 / (to - from)) };
}
