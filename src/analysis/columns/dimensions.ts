// The fields that the index holds or works out, each as a key for every row.
import type { HeldAs } from '../../fields/catalogue';
import { DAY_SECONDS } from '../../formats/values/dates';
import { isoTime } from '../../common/wording';
import { idArray, lastPassing, translate, type IdArray } from '../../table/arrays';
import { NO_STATUS, NO_SUBSTATUS, NO_TIME } from '../../table/batch-layout';
import type { RequestTable } from '../../table/request-table';
import type { TextColumn } from '../../table/text-column';
import { botOf } from './bots';
import { routeOf } from './routes';
import { CHUNK_ROWS, type Keys } from '../rows';

export interface Dimension extends Keys {
  /** `null` is the missing value. */
  label: (key: number) => string | null;
}

/** How to get at a field that is not kept as a column of text. */
interface Computed {
  dimension: (table: RequestTable) => Dimension;
  /** Without the cost of making the dimension. */
  hasValues: (table: RequestTable) => boolean;
  /** One row's value, for a field whose dimension takes a sort to make. */
  textAt?: (table: RequestTable, row: number) => string | null;
}

export const textDimension = ({ dictionary, ids }: TextColumn): Dimension => ({
  keys: ids,
  size: dictionary.size,
  label: (key) => dictionary.text(key),
});

/** New keys, below `size`, for the first `rows` rows. */
function translated(oldKeys: IdArray, rows: number, keyOfOld: Int32Array, size: number): IdArray {
  if (keyOfOld.every((key, old) => key === old)) return oldKeys;
  const keys = idArray(size, rows);
  for (let row = 0; size > 1 && row < rows; row += CHUNK_ROWS)
    translate(keys.subarray(row), oldKeys.subarray(row, Math.min(rows, row + CHUNK_ROWS)), keyOfOld);
  return keys;
}

/** Groups the first `rows` rows by something that follows from their values. Key 0 is the missing value. */
export function relabelled(from: Dimension, derive: (text: string) => string | null, rows: number): Dimension {
  const keyOfLabel = new Map<string | null, number>([[null, 0]]);
  const keyOfOld = new Int32Array(from.size);
  for (let old = 0; old < from.size; old++) {
    const text = from.label(old);
    const label = text === null ? null : derive(text);
    keyOfOld[old] = keyOfLabel.get(label) ?? keyOfLabel.size;
    keyOfLabel.set(label, keyOfOld[old]);
  }
  const labels = [...keyOfLabel.keys()];
  const keys = translated(from.keys, rows, keyOfOld, labels.length);
  return { keys, size: labels.length, label: (key) => labels[key] };
}

const derivedFrom = (name: HeldAs<'text'>, derive: (text: string) => string | null): Computed => ({
  hasValues: (table) => table.column(name).dictionary.size > 1,
  dimension: (table) => relabelled(textDimension(table.column(name)), derive, table.rows),
});

const codes = (column: 'status' | 'substatus', missing: number): Computed => ({
  hasValues: (table) => table[column].subarray(0, table.rows).some((code) => code !== missing),
  dimension: (table) => ({
    keys: table[column],
    size: missing + 1,
    label: (key) => (key === missing ? null : String(key)),
  }),
});

type Amounts = (table: RequestTable) => Float64Array | Uint32Array;

const days: Amounts = ({ time, rows }) =>
  // A day's last second, since the first one of 1970 stands for no time.
  time.subarray(0, rows).map((at) => (at === NO_TIME ? at : at - (at % DAY_SECONDS) + DAY_SECONDS - 1));

function amounts(column: Amounts, missing: number, format: (n: number) => string): Computed {
  const isKnown = (amount: number): boolean => !Object.is(amount, missing);
  return {
    hasValues: (table) => column(table).subarray(0, table.rows).some(isKnown),
    textAt: (table, row) => (isKnown(column(table)[row]) ? format(column(table)[row]) : null),
    dimension(table) {
      const values = column(table).subarray(0, table.rows);
      // Sorted, since there may be more distinct values than a Map can hold.
      const distinct = values.toSorted().filter((amount, at, all) => isKnown(amount) && amount !== all[at - 1]);
      const keys = idArray(distinct.length + 1, table.rows);
      values.forEach((amount, row) => {
        if (isKnown(amount)) keys[row] = 1 + lastPassing(distinct.length, (at) => distinct[at] <= amount);
      });
      return { keys, size: distinct.length + 1, label: (key) => (key === 0 ? null : format(distinct[key - 1])) };
    },
  };
}

const dateOf = (seconds: number): string => isoTime(seconds).slice(0, 10);

const COMPUTED: Record<HeldAs<'derived' | 'number'>, Computed> = {
  route: derivedFrom('resource', routeOf),
  bot: derivedFrom('agent', botOf),
  status: codes('status', NO_STATUS),
  substatus: codes('substatus', NO_SUBSTATUS),
  ms: amounts(({ duration }) => duration, NaN, String),
  bytes: amounts(({ bytes }) => bytes, NaN, String),
  time: amounts(({ time }) => time, NO_TIME, isoTime),
  date: { ...amounts(({ time }) => time, NO_TIME, dateOf), dimension: amounts(days, NO_TIME, dateOf).dimension },
  file: {
    hasValues: () => true,
    dimension(table) {
      const keys = idArray(table.files.length, table.rows);
      for (const { file, firstRow, endRow } of table.spans) if (file > 0) keys.fill(file, firstRow, endRow);
      return { keys, size: table.files.length, label: (key) => table.files[key] };
    },
  },
};

/** For the name of a field that has no column to load. */
export function heldField(name: string): Computed {
  if (Object.hasOwn(COMPUTED, name)) return COMPUTED[name as keyof typeof COMPUTED];
  const column = (table: RequestTable): TextColumn => table.column(name as HeldAs<'text'>);
  return {
    dimension: (table) => textDimension(column(table)),
    hasValues: (table) => column(table).dictionary.size > 1,
  };
}
