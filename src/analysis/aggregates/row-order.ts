// Sorts millions of rows by any field, in a few passes of a counting sort.
import { Failure } from '../../common/failure';
import { formatCount } from '../../common/wording';
import type { Field } from '../../fields/log-fields';
import type { IdArray } from '../../table/arrays';
import { NO_TIME } from '../../table/batch-layout';
import type { Dimension } from '../columns/dimensions';
import type { TableView } from '../columns/table-view';
import { numberOf } from '../filter/numbers';
import { atTimes, inRange, keep, not } from '../row-predicates';
import { joinRows, type Rows } from '../rows';
import { compareNames } from '../top-n';

/** Equal values stay in the order of the log, and missing ones come last. */
export interface RowOrder {
  /** A field, by any of its names. */
  by: string;
  descending: boolean;
}

/** Each row's key is at `row * stride + at`. */
interface Digits {
  keys: IdArray;
  stride: number;
  at: number;
  size: number;
}

/** Each is decoded to be compared, and more would not fit in a thread's heap. */
const MAX_SORTED_VALUES = 5_000_000;

function countKeys(rows: Rows, { keys, stride, at, size }: Digits): Uint32Array {
  const counts = new Uint32Array(size);
  for (let i = 0; i < rows.length; i++) counts[keys[rows[i] * stride + at]]++;
  return counts;
}

function distribute(rows: Uint32Array, { keys, stride, at }: Digits, next: Uint32Array): Uint32Array {
  const sorted = new Uint32Array(rows.length);
  for (let i = 0; i < rows.length; i++) sorted[next[keys[rows[i] * stride + at]]++] = rows[i];
  return sorted;
}

/**
 * `arrange` puts the keys that turn up, which come ascending, in the wanted order. `sorted` is the same rows after
 * earlier passes; keys are counted in the log's order, which reads memory from end to end.
 */
function sortByKey(rows: Rows, digits: Digits, arrange: (keys: number[]) => number[], sorted = rows): Uint32Array {
  const next = countKeys(rows, digits);
  const used: number[] = [];
  next.forEach((count, key) => count > 0 && used.push(key));
  if (used.length <= 1) return sorted;
  let start = 0;
  for (const key of arrange(used)) [next[key], start] = [start, start + next[key]];
  return distribute(sorted, digits, next);
}

/** Numbers that are not negative sort as their bits do, which are taken 16 at a time from the lowest. */
function sortByAmount(rows: Rows, column: Float64Array | Uint32Array, descending: boolean): Uint32Array {
  const isKnown =
    column instanceof Float64Array ? inRange(column, 0, Infinity) : atTimes(column, (at) => at !== NO_TIME);
  const keys = new Uint16Array(column.buffer, column.byteOffset, column.byteLength / 2);
  const stride = column.BYTES_PER_ELEMENT / 2;
  const arrange = (used: number[]): number[] => (descending ? used.reverse() : used);
  const known = keep(rows, [isKnown]);
  let sorted = known;
  for (let at = 0; at < stride; at++) sorted = sortByKey(known, { keys, stride, at, size: 1 << 16 }, arrange, sorted);
  return sorted.length === rows.length ? sorted : joinRows([sorted, keep(rows, [not(isKnown)])]);
}

/** Numbers and IPv4 addresses by their value; any other text after them, in lower case. */
function sortValue({ type }: Field, label: string): number | string {
  const octets = type === 'address' ? /^(\d+)\.(\d+)\.(\d+)\.(\d+)(?::\d+)?$/.exec(label) : null;
  const number = octets ? octets.slice(1).reduce((sum, octet) => sum * 256 + Number(octet), 0) : numberOf(label);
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

export function sortRows(view: TableView, rows: Rows, { by, descending }: RowOrder): Uint32Array {
  const field = view.fields.get(by);
  const { duration, bytes, time } = view.table;
  const amounts = new Map(Object.entries({ ms: duration, bytes, time, date: time })).get(field.name);
  if (amounts) return sortByAmount(rows, amounts, descending);
  const dimension = view.dimension(field.name);
  const digits = { keys: dimension.keys, stride: 1, at: 0, size: dimension.size };
  return sortByKey(rows, digits, (used) => arrangeByLabel(field, dimension, used, descending));
}
