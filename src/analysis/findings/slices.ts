// The parts of the traffic that are watched over time: the whole, and the values of each field that matter most.
import { countByKey } from '../loops';
import type { Rows } from '../rows';
import { compareNames, topN } from '../top-n';
import type { CauseField } from './cause-fields';
import type { Scope } from './scope';
import { sumIn, type Series, type TimeAxis } from './time-axis';

export interface Slice {
  /** No condition, or one with one key. */
  scope: Scope;
  requests: Series;
  /** Their sum. */
  total: number;
}

const MIN_RECORDS = 8;
const BUSIEST = 40;
const MOST_TROUBLED = 30;

/** The busiest keys, and for each kind of trouble those that have the most of it beyond their due. */
function keysToWatch(field: CauseField, { rows }: TimeAxis, sample: Rows, troubles: Rows[]): number[] {
  const sampled = countByKey(sample, field);
  const top = (counts: Uint32Array, most: number, score: (key: number) => number): number[] => {
    const keys: number[] = [];
    for (let key = 0; key < counts.length; key++)
      if (counts[key] >= MIN_RECORDS && sampled[key] < sample.length) keys.push(key);
    return topN(keys, most, (a, b) => score(b) - score(a) || compareNames(field.label(a), field.label(b)));
  };
  const troubled = troubles.flatMap((trouble) => {
    const hits = countByKey(trouble, field);
    const due = (key: number): number =>
      Math.max(sampled[key] / sample.length, hits[key] / rows.length) * trouble.length;
    const excess = (key: number): number => (hits[key] - due(key)) / Math.sqrt(due(key) + 1);
    return top(hits, MOST_TROUBLED, excess);
  });
  return [...new Set([...top(sampled, BUSIEST, (key) => sampled[key]), ...troubled])].filter(field.isNamed);
}

const sliceOf = (scope: Scope, requests: Series): Slice => ({
  scope,
  requests,
  total: sumIn(requests, { from: 0, to: requests.length }),
});

const slicesOf = (field: CauseField, keys: number[], axis: TimeAxis): Slice[] =>
  Array.from(axis.seriesByKey(axis.rows, field, keys), (series, n) =>
    sliceOf([{ field, keys: [keys[n]] }], series.slice()),
  );

/** The whole comes first. */
export function watchedSlices(fields: CauseField[], axis: TimeAxis, sample: Rows, troubles: Rows[]): Slice[] {
  const parts = fields.flatMap((field) => slicesOf(field, keysToWatch(field, axis, sample, troubles), axis));
  return [sliceOf([], axis.series(axis.rows)), ...parts];
}
