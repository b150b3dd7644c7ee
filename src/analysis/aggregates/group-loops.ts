// The passes of `Groups`. loops.ts says why they load several rows at once.
import type { IdArray } from '../../table/arrays';
import type { RequestTable } from '../../table/request-table';
import type { Rows } from '../rows';

// The sums that every row adds to lie together, two groups to a cache line. An enum, since the bundler inlines those.
export const enum Sum {
  TimedRows,
  Total,
  Max,
  Errors,
  Stride,
}

export interface Sums {
  often: Float64Array;
  /** By key, as is the next. */
  untimed: Float64Array;
  slowestRows: Uint32Array;
}

function addRow({ often, untimed, slowestRows }: Sums, key: number, ms: number, row: number): void {
  const at = key * Sum.Stride;
  if (ms !== ms) {
    untimed[key]++;
    return;
  }
  often[at + Sum.Total] += ms;
  if (often[at + Sum.TimedRows]++ === 0 || ms > often[at + Sum.Max]) {
    often[at + Sum.Max] = ms;
    slowestRows[key] = row;
  }
}

export function addUp(rows: Rows, keys: IdArray, { duration, failed }: RequestTable, sums: Sums): void {
  const { often } = sums;
  let i = 0;
  for (; i < rows.length % 4; i++) {
    often[keys[rows[i]] * Sum.Stride + Sum.Errors] += failed[rows[i]];
    addRow(sums, keys[rows[i]], duration[rows[i]], rows[i]);
  }
  for (; i < rows.length; i += 4) {
    const a = rows[i];
    const b = rows[i + 1];
    const c = rows[i + 2];
    const d = rows[i + 3];
    const keyA = keys[a];
    const keyB = keys[b];
    const keyC = keys[c];
    const keyD = keys[d];
    const msA = duration[a];
    const msB = duration[b];
    const msC = duration[c];
    const msD = duration[d];
    if ((failed[a] | failed[b] | failed[c] | failed[d]) !== 0) {
      often[keyA * Sum.Stride + Sum.Errors] += failed[a];
      often[keyB * Sum.Stride + Sum.Errors] += failed[b];
      often[keyC * Sum.Stride + Sum.Errors] += failed[c];
      often[keyD * Sum.Stride + Sum.Errors] += failed[d];
    }
    addRow(sums, keyA, msA, a);
    addRow(sums, keyB, msB, b);
    addRow(sums, keyC, msC, c);
    addRow(sums, keyD, msD, d);
  }
}

/** The same for the rows of one run, whose sums stay in registers. */
export function addUpRun(
  rows: Rows,
  from: number,
  to: number,
  { duration, failed }: RequestTable,
  sums: Sums,
  key: number,
): void {
  const { often, slowestRows } = sums;
  const at = key * Sum.Stride;
  let total = often[at + Sum.Total];
  let max = often[at + Sum.TimedRows] === 0 ? -1 : often[at + Sum.Max];
  let untimed = 0;
  let errors = 0;
  for (let i = from; i < to; i++) {
    const row = rows[i];
    const ms = duration[row];
    errors += failed[row];
    if (ms <= max) {
      total += ms;
    } else if (ms > max) {
      total += often[at + Sum.Max] = max = ms;
      slowestRows[key] = row;
    } else {
      untimed++;
    }
  }
  often[at + Sum.Total] = total;
  often[at + Sum.TimedRows] += to - from - untimed;
  often[at + Sum.Errors] += errors;
  sums.untimed[key] += untimed;
}

/** Copies the durations at or above each group's floor to the positions in `next`, without a branch to mispredict. */
export function gather(
  rows: Rows,
  keys: IdArray,
  duration: Float64Array,
  floors: Float64Array,
  next: Int32Array,
  target: Float64Array,
): void {
  gatherFew(rows.subarray(0, rows.length % 2), keys, duration, floors, next, target);
  for (let i = rows.length % 2; i < rows.length; i += 2) {
    const a = keys[rows[i]];
    const b = keys[rows[i + 1]];
    const msA = duration[rows[i]];
    const msB = duration[rows[i + 1]];
    const stepA = +(msA >= floors[a]);
    const stepB = +(msB >= floors[b]);
    const atA = next[a];
    const atB = next[b] + (+(a === b) & stepA);
    next[a] = atA + stepA;
    next[b] = atB + stepB;
    target[atA] = msA;
    target[atB] = msB;
  }
}

/** The same where few rows are wanted, so that a branch is predictable and saves the writes. */
export const gatherFew: typeof gather = (rows, keys, duration, floors, next, target) => {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (duration[row] >= floors[keys[row]]) target[next[keys[row]]++] = duration[row];
  }
};

/** The same for the rows of one run. Returns the next position. */
export function gatherRun(
  rows: Rows,
  from: number,
  to: number,
  duration: Float64Array,
  floor: number,
  target: Float64Array,
  at: number,
): number {
  let i = from;
  for (; (to - i) % 4 > 0; i++) if (duration[rows[i]] >= floor) target[at++] = duration[rows[i]];
  for (; i < to; i += 4) {
    const a = duration[rows[i]];
    const b = duration[rows[i + 1]];
    const c = duration[rows[i + 2]];
    const d = duration[rows[i + 3]];
    target[at] = a;
    target[(at += +(a >= floor))] = b;
    target[(at += +(b >= floor))] = c;
    target[(at += +(c >= floor))] = d;
    at += +(d >= floor);
  }
  return at;
}
