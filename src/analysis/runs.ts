// A log is nearly in order of time, so its rows lie in long runs that share their second, and longer ones that share
// their minute. A question about time goes through those runs, and not through the rows.
import { idArray } from '../table/arrays';
import { seek, type Keys, type Rows } from './rows';

export interface Runs {
  /** The first row of each run, and then the number of rows. */
  firstRows: Uint32Array;
  /** That of each run. Runs that lie apart may share one. */
  keys: Uint32Array;
}

/** A way to group rows: each run has a key below `size`. */
export interface RunKeys extends Runs {
  size: number;
}

function runEnd(values: Uint32Array, from: number): number {
  const value = values[from];
  let to = from + 1;
  while (to < values.length && values[to] === value) to++;
  return to;
}

/** The room that was never written takes no memory. */
function firstRuns({ firstRows, keys }: Runs, count: number, rows: number): Runs {
  firstRows[count] = rows;
  return { firstRows: firstRows.subarray(0, count + 1), keys: keys.subarray(0, count) };
}

const roomFor = (most: number): Runs => ({ firstRows: new Uint32Array(most + 1), keys: new Uint32Array(most) });

/** The runs of equal values. */
export function runsOf(values: Uint32Array): Runs {
  const runs = roomFor(values.length);
  let count = 0;
  for (let row = 0; row < values.length; row = runEnd(values, row)) {
    runs.firstRows[count] = row;
    runs.keys[count++] = values[row];
  }
  return firstRuns(runs, count, values.length);
}

/** With other keys. Neighbours that get the same key become one run. */
export function rekeyed({ firstRows, keys }: Runs, keyOf: (old: number) => number): Runs {
  const runs = roomFor(keys.length);
  let count = 0;
  for (let run = 0; run < keys.length; run++) {
    const key = keyOf(keys[run]);
    if (count > 0 && key === runs.keys[count - 1]) continue;
    runs.firstRows[count] = firstRows[run];
    runs.keys[count++] = key;
  }
  return firstRuns(runs, count, firstRows[keys.length]);
}

export const oneRun = (rows: number): RunKeys => ({
  firstRows: Uint32Array.of(0, rows),
  keys: Uint32Array.of(0),
  size: 1,
});

/** The same grouping, with a key for each row. */
export function rowKeys({ firstRows, keys, size }: RunKeys): Keys {
  const ofRows = idArray(size, firstRows[keys.length]);
  keys.forEach((key, run) => key > 0 && ofRows.fill(key, firstRows[run], firstRows[run + 1]));
  return { keys: ofRows, size };
}

/** Calls `work` for each run that has any of the rows: they are those from `rows[from]` to before `rows[to]`. */
export function inRuns(rows: Rows, runs: Runs, work: (key: number, from: number, to: number) => void): void {
  const { firstRows, keys } = runs;
  for (let from = 0, run = 0; from < rows.length;) {
    run = seek(firstRows, run, rows[from] + 1) - 1;
    work(keys[run], from, (from = seek(rows, from, firstRows[run + 1])));
  }
}
