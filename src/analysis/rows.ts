import type { IdArray } from '../table/arrays';

/** Row numbers, in ascending order. */
export type Rows = Uint32Array;

/** A way to group rows: each row has a key below `size`. */
export interface Keys {
  keys: IdArray;
  size: number;
  /** Whether neighbouring rows mostly share their key, as they do their minute. */
  comeInRuns?: true;
}

export const CHUNK_ROWS = 1 << 14;

/** Hot loops take their rows in chunks: V8 compiles a function that is called often better than one long loop. */
export function inChunks(rows: Rows, work: (chunk: Rows) => void): void {
  for (let at = 0; at < rows.length; at += CHUNK_ROWS) work(rows.subarray(at, at + CHUNK_ROWS));
}

/** In no order. Steps of the golden ratio spread evenly, and do not fall in with a pattern that repeats in the log. */
export function sampleOf(rows: Rows, most: number): Rows {
  if (rows.length <= most) return rows;
  const sample = new Uint32Array(most);
  for (let index = 0; index < most; index++) {
    const step = index * 0.6180339887498949;
    sample[index] = rows[Math.floor((step - Math.floor(step)) * rows.length)];
  }
  return sample;
}

export function joinRows(parts: Rows[]): Rows {
  const rows = new Uint32Array(parts.reduce((count, { length }) => count + length, 0));
  let at = 0;
  for (const part of parts) {
    rows.set(part, at);
    at += part.length;
  }
  return rows;
}
