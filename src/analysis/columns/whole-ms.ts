// Each duration as a key: its whole milliseconds. Counting those gives percentiles and histograms without a sort.
import type { RequestTable } from '../../table/request-table';
import { CHUNK_ROWS, type Keys, type Rows } from '../rows';

/** The key of this duration and every longer one. */
export const LONG = 0xfffe;
export const UNTIMED = 0xffff;

export interface WholeMs extends Keys {
  keys: Uint16Array;
  /** Whether each key below LONG is its row's very duration, as in a log that has no fractions. */
  areExact: boolean;
  longRows: Rows;
}

/** Returns the sum of the fractions that were cut off. */
function fillKeys(duration: Float64Array, from: number, to: number, keys: Uint16Array, longRows: number[]): number {
  let fractions = 0;
  for (let row = from; row < to; row++) {
    const ms = duration[row];
    if (ms < LONG) {
      fractions += ms - (keys[row] = ms | 0);
    } else {
      keys[row] = ms === ms ? LONG : UNTIMED;
      if (ms === ms) longRows.push(row);
    }
  }
  return fractions;
}

export function wholeMsOf({ duration, rows }: RequestTable): WholeMs {
  const keys = new Uint16Array(rows);
  const longRows: number[] = [];
  let fractions = 0;
  for (let row = 0; row < rows; row += CHUNK_ROWS)
    fractions += fillKeys(duration, row, Math.min(rows, row + CHUNK_ROWS), keys, longRows);
  return { keys, size: UNTIMED + 1, areExact: fractions === 0, longRows: Uint32Array.from(longRows) };
}
