// Picks rows out of millions. Each kind of test is a tight loop of its own; a call for each row takes five times as
// long.
import type { IdArray } from '../table/arrays';
import { compact, markFlagged, markWanted } from './loops';
import { inChunks, type Rows } from './rows';
import { inRuns, rekeyed, type Runs } from './runs';

/** Sets `passed[i]` where `rows[i]` passes, and leaves the rest as they are. */
export type RowPredicate = (rows: Rows, passed: Uint8Array) => void;

export const withKey =
  (keys: IdArray, wanted: Uint8Array): RowPredicate =>
  (rows, passed) =>
    markWanted(rows, keys, wanted, passed);

export const ofKind =
  (flags: Uint8Array, mask: number): RowPredicate =>
  (rows, passed) =>
    markFlagged(rows, flags, mask, passed);

export const justAbove = (amount: number): number =>
  amount + Math.max(Number.MIN_VALUE, Math.abs(amount) * Number.EPSILON);

/** From `low` up to, and not including, `high`. */
export const inRange =
  (column: Float64Array, low: number, high: number): RowPredicate =>
  (rows, passed) => {
    for (let i = 0; i < rows.length; i++) {
      const value = column[rows[i]];
      passed[i] |= +(value >= low) & +(value < high);
    }
  };

/** The rows of the runs whose key passes. */
export function inRunsWith(runs: Runs, test: (key: number) => boolean): RowPredicate {
  const passing = rekeyed(runs, (key) => Number(test(key)));
  return (rows, passed) => inRuns(rows, passing, (passes, from, to) => passes && passed.fill(1, from, to));
}

export const where =
  (test: (row: number) => boolean): RowPredicate =>
  (rows, passed) => {
    for (let i = 0; i < rows.length; i++) if (test(rows[i])) passed[i] = 1;
  };

export const anyOf =
  (predicates: RowPredicate[]): RowPredicate =>
  (rows, passed) => {
    for (const predicate of predicates) predicate(rows, passed);
  };

/** Only for a whole term, which starts with nothing passed. */
export const not =
  (predicate: RowPredicate): RowPredicate =>
  (rows, passed) => {
    predicate(rows, passed);
    const fours = new Int32Array(passed.buffer);
    for (let i = 0; i < fours.length; i++) fours[i] ^= 0x01010101;
  };

/** The rows that pass every predicate, of which there is at least one. */
export function keep(rows: Rows, predicates: RowPredicate[]): Rows {
  const kept = new Uint32Array(rows.length);
  let count = 0;
  let passed: Uint8Array | undefined;
  inChunks(rows, (chunk) => {
    // A whole number of words, since four are handled at once.
    passed ??= new Uint8Array(Math.ceil(chunk.length / 4) * 4);
    const to = kept.subarray(count);
    for (const predicate of predicates) {
      predicate(chunk, passed.fill(0));
      const firstDropped = Buffer.from(passed.buffer, 0, chunk.length).indexOf(0);
      if (firstDropped >= 0) chunk = to.subarray(0, compact(chunk, passed, to));
    }
    if (chunk.buffer !== kept.buffer) to.set(chunk);
    count += chunk.length;
  });
  return kept.subarray(0, count);
}

export const keepRows = (rows: Rows, test: (row: number) => boolean): Rows => keep(rows, [where(test)]);
