import { isAllZero, type IdArray } from '../table/arrays';

/** Row numbers, in ascending order. */
export type Rows = Uint32Array;

/** A way to group rows: each row has a key below `size`. */
export interface Keys {
  keys: IdArray;
  size: number;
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

/** The first place from `from` on whose row is `row` or a later one. It is quickest where that is near. */
export function seek(rows: Rows, from: number, row: number): number {
  if (from >= rows.length || rows[from] >= row) return from;
  // No row is there twice, so it cannot lie further on. It is just there where no row is left out.
  let high = Math.min(rows.length, from + row - rows[from]);
  if (rows[high - 1] < row) return high;
  let low = from;
  for (let step = 1; high - low > 1; step *= 2) {
    const probe = low + Math.min(step, (high - low) >>> 1);
    if (rows[probe] < row) low = probe;
    else high = probe;
  }
  return high;
}

export function commonRows(some: Rows, others: Rows): Rows {
  const [few, many] = some.length < others.length ? [some, others] : [others, some];
  const common = new Uint32Array(few.length);
  let count = 0;
  for (let i = 0, at = 0; i < few.length && (at = seek(many, at, few[i])) < many.length; i++)
    if (many[at] === few[i]) common[count++] = few[i];
  return common.subarray(0, count);
}

function collectFlagged(words: Int32Array, from: number, to: number, found: Rows, count: number): number {
  for (let at = from; at < to; at++) {
    for (let word = words[at], row = 4 * at; word !== 0; word >>>= 8, row++)
      if ((word & 0xff) !== 0) found[count++] = row;
  }
  return count;
}

/** The rows whose flag is set. Few are, so four flags are tested at once. */
export function flaggedRows(flags: Uint8Array): Rows {
  const { length } = flags;
  if (isAllZero(flags)) return new Uint32Array(0);
  const words = new Int32Array(flags.buffer, 0, length >> 2);
  const found = new Uint32Array(length);
  let count = 0;
  for (let at = 0; at < words.length; at += CHUNK_ROWS)
    count = collectFlagged(words, at, Math.min(words.length, at + CHUNK_ROWS), found, count);
  for (let row = 4 * words.length; row < length; row++) if (flags[row] !== 0) found[count++] = row;
  return found.slice(0, count);
}
