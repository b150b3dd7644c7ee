// Sorts millions of rows by any field, by counting.
import { Failure } from '../../common/failure';
import { formatCount } from '../../common/wording';
import type { Field } from '../../fields/log-fields';
import { NO_TIME } from '../../table/batch-layout';
import type { Dimension } from '../columns/dimensions';
import type { TableView } from '../columns/table-view';
import { UNTIMED } from '../columns/whole-ms';
import { numberOf } from '../filter/numbers';
import { countByKey, distribute } from '../loops';
import { CHUNK_ROWS, inChunks, type Keys, type Rows } from '../rows';
import { compareNames } from '../top-n';
import { timeRange } from './summary';

/** Equal values stay in the order of the log, and missing ones come last. */
export interface RowOrder {
  /** A field, by any of its names. */
  by: string;
  descending: boolean;
}

/** Rows that are sorted only as far as they are looked at. */
export interface OrderedRows {
  length: number;
  slice(from: number, to: number): Uint32Array;
  indexOf(row: number): number;
}

/** Each is decoded to be compared, and more would not fit in a thread's heap. */
const MAX_SORTED_VALUES = 5_000_000;

type Arrange = (ascending: number[]) => number[];

/** `arrange` puts the keys that turn up in the wanted order. It also returns where each one's rows end. */
function sortByKey(rows: Rows, by: Keys, arrange: Arrange): { sorted: Uint32Array; ends: number[] } {
  const next = countByKey(rows, by);
  const used: number[] = [];
  for (let key = 0; key < next.length; key++) if (next[key] > 0) used.push(key);
  let end = 0;
  const ends = arrange(used).map((key) => {
    const start = end;
    end += next[key];
    next[key] = start;
    return end;
  });
  const sorted = new Uint32Array(rows.length);
  inChunks(rows, (chunk) => distribute(chunk, by.keys, next, sorted));
  return { sorted, ends };
}

type Amounts = Float64Array | Uint32Array;

const DIGITS = 1 << 16;
/** Comparing these takes less time than going through all digits. */
const FEW_ROWS = 2000;
/** Above the first digit of any amount, and what the keys of durations have for none. */
const MISSING = UNTIMED;

/** Numbers that are not negative sort as their bits do, which are taken 16 at a time from the lowest. */
function sortFully(rows: Uint32Array, column: Amounts, descending: boolean): void {
  if (rows.every((row) => Object.is(column[row], column[rows[0]]))) return;
  if (rows.length < FEW_ROWS) return void rows.sort((a, b) => (descending ? -1 : 1) * (column[a] - column[b]));
  const arrange: Arrange = (used) => (descending ? used.reverse() : used);
  const words = new Uint16Array(column.buffer, column.byteOffset, column.byteLength / 2);
  const stride = column.BYTES_PER_ELEMENT / 2;
  const keys = new Uint16Array(rows.length);
  let places: Rows = Uint32Array.from(rows.keys());
  for (let at = 0; at < stride; at++) {
    for (let i = 0; i < rows.length; i++) keys[i] = words[rows[i] * stride + at];
    places = sortByKey(places, { keys, size: DIGITS }, arrange).sorted;
  }
  rows.set(places.map((place) => rows[place]));
}

/** The first 16 bits of each amount above the least, as a float, which keep its order. */
function firstDigits(rows: Rows, column: Amounts, least: number): Uint16Array {
  const keys = new Uint16Array(column.length);
  const floats = new Float32Array(CHUNK_ROWS);
  const bits = new Uint32Array(floats.buffer);
  inChunks(rows, (chunk) => {
    for (let i = 0; i < chunk.length; i++) floats[i] = column[chunk[i]] - least;
    for (let i = 0; i < chunk.length; i++) keys[chunk[i]] = floats[i] >= 0 ? bits[i] >>> 15 : MISSING;
  });
  return keys;
}

/** One pass sorts by `keys`, a first digit. The rows that share one are sorted when a page first has any of them. */
function sortByAmount(rows: Rows, column: Amounts, keys: Uint16Array, descending: boolean): OrderedRows {
  const place = (key: number): number => (descending && key !== MISSING ? -key : key);
  const { sorted, ends } = sortByKey(rows, { keys, size: DIGITS }, (used) => used.sort((a, b) => place(a) - place(b)));
  const finished = new Set<number>();
  const finish = (from: number, to: number): void =>
    ends.forEach((end, part) => {
      const start = part === 0 ? 0 : ends[part - 1];
      if (start < to && end > from && finished.size < finished.add(part).size)
        sortFully(sorted.subarray(start, end), column, descending);
    });
  return {
    length: rows.length,
    slice(from, to) {
      finish(from, to);
      return sorted.slice(from, to);
    },
    indexOf(row) {
      const near = sorted.indexOf(row);
      finish(near, near + 1);
      return sorted.indexOf(row);
    },
  };
}

/** Numbers and IPv4 addresses by their value; any other text after them, in lower case. */
function sortValue({ type }: Field, label: string): number | string {
  const octets = type === 'address' ? /^(\d+)\.(\d+)\.(\d+)\.(\d+)(?::\d+)?$/.exec(label) : null;
  const number = octets ? ((+octets[1] * 256 + +octets[2]) * 256 + +octets[3]) * 256 + +octets[4] : numberOf(label);
  return Number.isFinite(number) ? number : label.toLowerCase();
}

function arrangeByLabel(field: Field, { label }: Dimension, used: number[], descending: boolean): number[] {
  if (used.length > MAX_SORTED_VALUES) {
    throw new Failure(
      `${field.name} has ${formatCount(used.length)} different values here, and ${formatCount(MAX_SORTED_VALUES)} can be sorted. Narrow the filter first.`,
    );
  }
  const known = used.filter((key) => label(key) !== null);
  const values = known.map((key) => sortValue(field, label(key) ?? ''));
  const compare = (a: number | string, b: number | string): number => {
    if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
    return typeof b === 'number' ? 1 : compareNames(a, b);
  };
  const places = [...known.keys()].sort((a, b) => (descending ? -1 : 1) * compare(values[a], values[b]));
  return places.map((place) => known[place]).concat(used.filter((key) => label(key) === null));
}

export function sortRows(view: TableView, rows: Rows, { by, descending }: RowOrder): OrderedRows {
  const field = view.fields.get(by);
  const { duration, bytes, time } = view.table;
  // A row without a time lies below the first that has one.
  if (field.name === 'time' || field.name === 'date')
    return sortByAmount(rows, time, firstDigits(rows, time, timeRange(view, rows)?.first ?? NO_TIME + 1), descending);
  if (field.name === 'ms') return sortByAmount(rows, duration, view.wholeMs.keys, descending);
  if (field.name === 'bytes') return sortByAmount(rows, bytes, firstDigits(rows, bytes, 0), descending);
  const dimension = view.dimension(field.name);
  const arrange: Arrange = (used) => (used.length > 1 ? arrangeByLabel(field, dimension, used, descending) : used);
  return sortByKey(rows, dimension, arrange).sorted;
}
