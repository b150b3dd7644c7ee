// The parts of the traffic that are watched over time: the whole, and the values of each field that matter most.
import { countByKey, countAtPlaces } from '../loops';
import type { Rows } from '../rows';
import { compareNames, topN } from '../top-n';
import type { CauseField } from './cause-fields';
import type { Scope } from './scope';
import type { Series, TimeAxis } from './time-axis';

export interface Slice {
  /** No condition, or one with one key. */
  scope: Scope;
  requests: Series;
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

function slicesOf(field: CauseField, keys: number[], axis: TimeAxis, weight: Float64Array | undefined): Slice[] {
  if (keys.length === 0) return [];
  const slices = keys.map((key) => ({ scope: [{ field, keys: [key] }], requests: new Float32Array(axis.bins) }));
  // Place 0 takes the keys that are not watched.
  const places = new Uint16Array(field.size);
  keys.forEach((key, index) => (places[key] = index + 1));
  const counts = new Float64Array(keys.length + 1);
  for (let bin = 0; bin < axis.bins; bin++) {
    const rows = axis.rowsIn({ from: bin, to: bin + 1 });
    if (rows.length === 0) continue;
    if (weight) for (const row of rows) counts[places[field.keys[row]]] += weight[row];
    else countAtPlaces(rows, field.keys, places, counts);
    for (let place = 1; place < counts.length; place++) slices[place - 1].requests[bin] = counts[place];
    counts.fill(0);
  }
  return slices;
}

/** The whole comes first. */
export function watchedSlices(
  fields: CauseField[],
  axis: TimeAxis,
  sample: Rows,
  troubles: Rows[],
  weight?: Float64Array,
): Slice[] {
  const parts = fields.flatMap((field) => slicesOf(field, keysToWatch(field, axis, sample, troubles), axis, weight));
  return [{ scope: [], requests: axis.series(axis.rows) }, ...parts];
}
