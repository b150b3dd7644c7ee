// The passes of `Groups`. loops.ts says why they load several rows at once.
import type { IdArray } from '../../table/arrays';
import type { RequestTable } from '../../table/request-table';
import type { Rows } from '../rows';

// A group's sums lie together, so that adding a row touches one cache line. An enum, since the bundler inlines those.
export const enum Sum {
  TimedRows,
  Total,
  Max,
  SlowestRow,
  Untimed,
  Errors,
  Timed,
  Stride,
}

function addRow(sums: Float64Array, at: number, ms: number, row: number): void {
  if (ms !== ms) {
    sums[at + Sum.Untimed]++;
    return;
  }
  sums[at + Sum.Total] += ms;
  if (sums[at + Sum.TimedRows]++ === 0 || ms > sums[at + Sum.Max]) {
    sums[at + Sum.Max] = ms;
    sums[at + Sum.SlowestRow] = row;
  }
}

export function addUp(rows: Rows, keys: IdArray, { duration, failed }: RequestTable, sums: Float64Array): void {
  let i = 0;
  for (const end = rows.length - 3; i < end; i += 4) {
    const a = rows[i];
    const b = rows[i + 1];
    const c = rows[i + 2];
    const d = rows[i + 3];
    const atA = keys[a] * Sum.Stride;
    const atB = keys[b] * Sum.Stride;
    const atC = keys[c] * Sum.Stride;
    const atD = keys[d] * Sum.Stride;
    const msA = duration[a];
    const msB = duration[b];
    const msC = duration[c];
    const msD = duration[d];
    if ((failed[a] | failed[b] | failed[c] | failed[d]) !== 0) {
      sums[atA + Sum.Errors] += failed[a];
      sums[atB + Sum.Errors] += failed[b];
      sums[atC + Sum.Errors] += failed[c];
      sums[atD + Sum.Errors] += failed[d];
    }
    addRow(sums, atA, msA, a);
    addRow(sums, atB, msB, b);
    addRow(sums, atC, msC, c);
    addRow(sums, atD, msD, d);
  }
  for (; i < rows.length; i++) {
    sums[keys[rows[i]] * Sum.Stride + Sum.Errors] += failed[rows[i]];
    addRow(sums, keys[rows[i]] * Sum.Stride, duration[rows[i]], rows[i]);
  }
}

/** The same for keys that come in runs, whose sums stay in registers. */
export const addUpRuns: typeof addUp = (rows, keys, { duration, failed }, sums) => {
  for (let i = 0; i < rows.length;) {
    const key = keys[rows[i]];
    const at = key * Sum.Stride;
    let total = sums[at + Sum.Total];
    let max = sums[at + Sum.TimedRows] === 0 ? -1 : sums[at + Sum.Max];
    let timed = 0;
    let errors = 0;
    const from = i;
    for (; i < rows.length && keys[rows[i]] === key; i++) {
      const row = rows[i];
      const ms = duration[row];
      errors += failed[row];
      if (ms !== ms) continue;
      total += ms;
      timed++;
      if (ms <= max) continue;
      sums[at + Sum.Max] = max = ms;
      sums[at + Sum.SlowestRow] = row;
    }
    sums[at + Sum.Total] = total;
    sums[at + Sum.TimedRows] += timed;
    sums[at + Sum.Untimed] += i - from - timed;
    sums[at + Sum.Errors] += errors;
  }
};

/** Copies the durations at or above each group's floor to the positions in `next`, without a branch to mispredict. */
export function gather(
  rows: Rows,
  keys: IdArray,
  duration: Float64Array,
  floors: Float64Array,
  next: Int32Array,
  target: Float64Array,
): void {
  let i = 0;
  for (const end = rows.length - 1; i < end; i += 2) {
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
  gatherFew(rows.subarray(i), keys, duration, floors, next, target);
}

/** The same for keys that come in runs. */
export const gatherRuns: typeof gather = (rows, keys, duration, floors, next, target) => {
  for (let i = 0; i < rows.length;) {
    const key = keys[rows[i]];
    const floor = floors[key];
    let at = next[key];
    for (; i + 3 < rows.length; i += 4) {
      const a = rows[i];
      const b = rows[i + 1];
      const c = rows[i + 2];
      const d = rows[i + 3];
      if (((keys[a] ^ key) | (keys[b] ^ key) | (keys[c] ^ key) | (keys[d] ^ key)) !== 0) break;
      const msA = duration[a];
      const msB = duration[b];
      const msC = duration[c];
      const msD = duration[d];
      target[at] = msA;
      target[(at += +(msA >= floor))] = msB;
      target[(at += +(msB >= floor))] = msC;
      target[(at += +(msC >= floor))] = msD;
      at += +(msD >= floor);
    }
    for (; i < rows.length && keys[rows[i]] === key; i++)
      if (duration[rows[i]] >= floor) target[at++] = duration[rows[i]];
    next[key] = at;
  }
};

/** The same where few rows are wanted, so that a branch is predictable and saves the writes. */
export const gatherFew: typeof gather = (rows, keys, duration, floors, next, target) => {
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    if (duration[row] >= floors[keys[row]]) target[next[keys[row]]++] = duration[row];
  }
};
