// The loops that most passes over the rows come down to. Each loads four rows before it stores any: many virtual
// machines let no load pass a store whose address is still unknown, and one row at a time takes three times as long.
// The odd rows come first: V8 compiles a loop while it runs, and throws that away at any code after it.
// Counts are always a Uint32Array: a loop that has met a second kind of array takes twice as long.
import type { IdArray } from '../table/arrays';
import { inChunks, type Keys, type Rows } from './rows';

export function countInto(rows: Rows, keys: IdArray, counts: Uint32Array): void {
  let i = 0;
  for (; i < rows.length % 4; i++) counts[keys[rows[i]]]++;
  for (; i < rows.length; i += 4) {
    const a = keys[rows[i]];
    const b = keys[rows[i + 1]];
    const c = keys[rows[i + 2]];
    const d = keys[rows[i + 3]];
    counts[a]++;
    counts[b]++;
    counts[c]++;
    counts[d]++;
  }
}

/** Counts each row at the place of its key. */
export function countAtPlaces(rows: Rows, keys: IdArray, places: Uint16Array, counts: Uint32Array): void {
  let i = 0;
  for (; i < rows.length % 4; i++) counts[places[keys[rows[i]]]]++;
  for (; i < rows.length; i += 4) {
    const a = places[keys[rows[i]]];
    const b = places[keys[rows[i + 1]]];
    const c = places[keys[rows[i + 2]]];
    const d = places[keys[rows[i + 3]]];
    counts[a]++;
    counts[b]++;
    counts[c]++;
    counts[d]++;
  }
}

/** Where each key's line starts in the table of `countCells`. The first line takes the keys that are not wanted. */
export function lineStarts(size: number, wanted: number[], lineLength: number): Int32Array {
  const starts = new Int32Array(size);
  wanted.forEach((key, index) => (starts[key] = (index + 1) * lineLength));
  return starts;
}

/** Counts in a table that has a line for each key, from its start, and in that a cell for each inner key. */
export function countCells(rows: Rows, keys: IdArray, starts: Int32Array, inner: IdArray, counts: Uint32Array): void {
  let i = 0;
  for (; i < rows.length % 4; i++) counts[starts[keys[rows[i]]] + inner[rows[i]]]++;
  for (; i < rows.length; i += 4) {
    const a = starts[keys[rows[i]]] + inner[rows[i]];
    const b = starts[keys[rows[i + 1]]] + inner[rows[i + 1]];
    const c = starts[keys[rows[i + 2]]] + inner[rows[i + 2]];
    const d = starts[keys[rows[i + 3]]] + inner[rows[i + 3]];
    counts[a]++;
    counts[b]++;
    counts[c]++;
    counts[d]++;
  }
}

/** A missing amount adds nothing. */
export function sumInto(rows: Rows, keys: IdArray, column: Float64Array, sums: Float64Array): void {
  let i = 0;
  for (; i < rows.length % 4; i++) sums[keys[rows[i]]] += column[rows[i]] || 0;
  for (; i < rows.length; i += 4) {
    const a = keys[rows[i]];
    const b = keys[rows[i + 1]];
    const c = keys[rows[i + 2]];
    const d = keys[rows[i + 3]];
    const ofA = column[rows[i]];
    const ofB = column[rows[i + 1]];
    const ofC = column[rows[i + 2]];
    const ofD = column[rows[i + 3]];
    if (ofA > 0) sums[a] += ofA;
    if (ofB > 0) sums[b] += ofB;
    if (ofC > 0) sums[c] += ofC;
    if (ofD > 0) sums[d] += ofD;
  }
}

/** Sets `passed[i]` where the key of `rows[i]` is wanted. */
export function markWanted(rows: Rows, keys: IdArray, wanted: Uint8Array, passed: Uint8Array): void {
  const fours = new Int32Array(passed.buffer);
  const end = rows.length & ~3;
  for (let i = end; i < rows.length; i++) passed[i] |= wanted[keys[rows[i]]];
  for (let i = 0; i < end; i += 4) {
    const low = wanted[keys[rows[i]]] | (wanted[keys[rows[i + 1]]] << 8);
    fours[i >> 2] |= low | (wanted[keys[rows[i + 2]]] << 16) | (wanted[keys[rows[i + 3]]] << 24);
  }
}

/** The same where a row's flags have any bit of a mask. */
export function markFlagged(rows: Rows, flags: Uint8Array, mask: number, passed: Uint8Array): void {
  const fours = new Int32Array(passed.buffer);
  const end = rows.length & ~3;
  for (let i = end; i < rows.length; i++) passed[i] |= +((flags[rows[i]] & mask) !== 0);
  for (let i = 0; i < end; i += 4) {
    const low = +((flags[rows[i]] & mask) !== 0) | (+((flags[rows[i + 1]] & mask) !== 0) << 8);
    const high = +((flags[rows[i + 2]] & mask) !== 0) | (+((flags[rows[i + 3]] & mask) !== 0) << 8);
    fours[i >> 2] |= low | (high << 16);
  }
}

/** Copies the rows that passed, and returns how many. `to` may be the same array as `rows`. */
export function compact(rows: Rows, passed: Uint8Array, to: Rows): number {
  const fours = new Int32Array(passed.buffer);
  let count = 0;
  let i = 0;
  for (const end = rows.length - 3; i < end; i += 4) {
    const four = fours[i >> 2];
    if (four === 0) continue;
    const a = rows[i];
    const b = rows[i + 1];
    const c = rows[i + 2];
    const d = rows[i + 3];
    to[count] = a;
    to[(count += four & 1)] = b;
    to[(count += (four >> 8) & 1)] = c;
    to[(count += (four >> 16) & 1)] = d;
    count += four >> 24;
  }
  for (; i < rows.length; i++) if (passed[i] !== 0) to[count++] = rows[i];
  return count;
}

/** Copies each row to the next place of its key. */
export function distribute(rows: Rows, keys: IdArray, next: Uint32Array, to: Rows): void {
  let i = 0;
  for (; i < rows.length % 4; i++) to[next[keys[rows[i]]]++] = rows[i];
  for (; i < rows.length; i += 4) {
    const a = keys[rows[i]];
    const b = keys[rows[i + 1]];
    const c = keys[rows[i + 2]];
    const d = keys[rows[i + 3]];
    to[next[a]++] = rows[i];
    to[next[b]++] = rows[i + 1];
    to[next[c]++] = rows[i + 2];
    to[next[d]++] = rows[i + 3];
  }
}

/** How many of the rows have each key. */
export function countByKey(rows: Rows, { keys, size }: Keys): Uint32Array {
  const counts = new Uint32Array(size);
  if (size === 1) counts[0] = rows.length;
  else inChunks(rows, (chunk) => countInto(chunk, keys, counts));
  return counts;
}
