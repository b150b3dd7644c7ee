import { DAY_SECONDS } from '../../formats/values/dates';
import { lastPassing, type IdArray } from '../../table/arrays';
import type { TableView } from '../columns/table-view';
import { countByKey, countCells, lineStarts } from '../loops';
import { inChunks, type Keys, type Rows } from '../rows';
import { inRuns, rekeyed, rowKeys } from '../runs';

/** Bins or seconds, from `from` up to, and not including, `to`. */
export interface Period {
  from: number;
  to: number;
}

/** An amount for each bin. */
export type Series = Float64Array;

const WIDTHS = [60, 300, 900, 3600, 86400];
/** A week and a day by the minute. */
const MAX_BINS = 11_520;
/** A longer silence over midnight is the space between two logs, not an outage within one. */
const MAX_GAP_SECONDS = 12 * 3600;

function layOut(occupied: number[], width: number): { starts: number[]; spans: Period[] } {
  const starts: number[] = [];
  const spans: Period[] = [];
  for (const minute of occupied) {
    const start = minute - (minute % width);
    const last = starts.at(-1) ?? -Infinity;
    const isSameDay = Math.floor(start / DAY_SECONDS) === Math.floor(last / DAY_SECONDS);
    if (start - last > Math.max(MAX_GAP_SECONDS, width) && !isSameDay)
      spans.push({ from: starts.push(start) - 1, to: 0 });
    else for (let next = last + width; next <= start; next += width) starts.push(next);
    spans[spans.length - 1].to = starts.length;
    if (starts.length > MAX_BINS && width !== WIDTHS.at(-1)) break;
  }
  return { starts, spans };
}

function amountOf(rows: Rows, from: number, to: number, column?: Float64Array, weight?: Float64Array): number {
  if (!column && !weight) return to - from;
  let total = 0;
  for (let i = from; i < to; i++) {
    const amount = column ? column[rows[i]] : 1;
    if (amount > 0) total += weight ? amount * weight[rows[i]] : amount;
  }
  return total;
}

/** Even bins over the spans of time that some rows cover, with the rows of each. */
export class TimeAxis {
  readonly width: number;
  readonly starts: number[];
  readonly spans: Period[];
  /** How many requests a record stands for in each bin, and so how far chance moves its count. */
  readonly weights: Float64Array;
  /** Those that have a time, in order of minute. So they may not ascend, which `seek` and its callers need. */
  readonly rows: Rows;
  private readonly firstRow: Uint32Array;
  private readonly weight: Float64Array | undefined;
  private readonly binOfRow: IdArray;

  constructor(view: TableView, rows: Rows) {
    const { minutes } = view;
    const counts = new Uint32Array(minutes.size);
    let latest = -Infinity;
    let isInOrder = true;
    inRuns(rows, minutes, (key, from, to) => {
      counts[key] += to - from;
      isInOrder &&= minutes.starts[key] > latest;
      latest = minutes.starts[key];
    });
    const keys = [...counts.keys()].filter((key) => key > 0 && counts[key] > 0);
    keys.sort((a, b) => minutes.starts[a] - minutes.starts[b]);
    const occupied = keys.map((key) => minutes.starts[key]);
    this.width = WIDTHS.find((width) => layOut(occupied, width).starts.length <= MAX_BINS) ?? 86400;
    ({ starts: this.starts, spans: this.spans } = layOut(occupied, this.width));

    this.firstRow = new Uint32Array(this.starts.length + 1);
    const binOfMinute = new Uint16Array(minutes.size);
    const next = new Uint32Array(minutes.size);
    let placed = 0;
    let bin = 0;
    for (const key of keys) {
      while (this.starts[bin] + this.width <= minutes.starts[key]) this.firstRow[++bin] = placed;
      binOfMinute[key] = bin;
      next[key] = placed;
      placed += counts[key];
    }
    this.firstRow[this.starts.length] = placed;
    this.binOfRow = rowKeys({ ...rekeyed(minutes, (key) => binOfMinute[key]), size: this.bins }).keys;
    const sorted = (this.rows = isInOrder ? rows : new Uint32Array(placed));
    if (sorted !== rows) {
      inRuns(rows, minutes, (key, from, to) => {
        for (let i = from, at = next[key]; key > 0 && i < to; i++) sorted[at++] = rows[i];
        next[key] += to - from;
      });
    }
    this.weight = view.table.weight;
    this.weights = this.weightsOf(this.weight);
  }

  get bins(): number {
    return this.starts.length;
  }

  get whole(): Period {
    return { from: 0, to: this.bins };
  }

  binOf(row: number): number {
    return this.binOfRow[row];
  }

  /** Of all rows, or of some that are in the same order. */
  rowsIn({ from, to }: Period, rows = this.rows): Rows {
    return rows.subarray(this.firstFrom(from, rows), this.firstFrom(to, rows));
  }

  /** For each bin, the number of the rows' requests, or the sum of a column over them. A missing value adds nothing. */
  series(rows: Rows, column?: Float64Array): Float64Array {
    const sums = new Float64Array(this.bins);
    const { weight, firstRow } = this;
    if (rows === this.rows)
      return sums.map((_, bin) => amountOf(rows, firstRow[bin], firstRow[bin + 1], column, weight));
    if (!column && !weight) sums.set(countByKey(rows, { keys: this.binOfRow, size: this.bins }));
    else for (let i = 0; i < rows.length; i++) sums[this.binOf(rows[i])] += amountOf(rows, i, i + 1, column, weight);
    return sums;
  }

  /** The series of each of some keys, counted in one pass. Each is valid until the next is asked for. */
  *seriesByKey(rows: Rows, { keys, size }: Keys, wanted: number[]): Generator<Series, undefined> {
    if (wanted.length === 0) return;
    const { weight, bins, binOfRow } = this;
    const starts = lineStarts(size, wanted, bins);
    const cells = new (weight ? Float64Array : Uint32Array)((wanted.length + 1) * bins);
    if (cells instanceof Uint32Array) inChunks(rows, (chunk) => countCells(chunk, keys, starts, binOfRow, cells));
    else for (const row of rows) cells[starts[keys[row]] + binOfRow[row]] += weight?.[row] ?? 1;
    const series = new Float64Array(bins);
    for (const key of wanted) {
      series.set(cells.subarray(starts[key], starts[key] + bins));
      yield series;
    }
  }

  /** With some bins more on each side, as far as its span goes. */
  widened({ from, to }: Period, before: number, after = before): Period {
    const [first, last] = [from, to - 1].map((bin) => this.spans.find((span) => bin < span.to) ?? this.whole);
    return { from: Math.max(first.from, from - before), to: Math.min(last.to, to + after) };
  }

  /** The same hours on each other day that has them all. Weekdays go with weekdays, and weekends with weekends. */
  onOtherDays({ from, to }: Period): Period[] {
    const isWeekend = (bin: number): boolean => new Date(this.starts[bin] * 1000).getUTCDay() % 6 === 0;
    const isAlike = (bin: number): boolean =>
      (this.starts[bin] - this.starts[from]) % DAY_SECONDS === 0 &&
      Math.abs(bin - from) >= to - from &&
      isWeekend(bin) === isWeekend(from);
    const found: Period[] = [];
    for (const span of this.spans)
      for (let bin = span.from; bin + to - from <= span.to; bin++)
        if (isAlike(bin)) found.push({ from: bin, to: bin + to - from });
    return found;
  }

  /** In seconds since 1970. */
  secondsOf({ from, to }: Period): Period {
    return { from: this.starts[from], to: this.starts[to - 1] + this.width };
  }

  /** How many bins some minutes take. */
  binsOf(minutes: number): number {
    return Math.ceil((minutes * 60) / this.width);
  }

  /** The place among the rows of the first that is in a bin or after it. */
  private firstFrom(bin: number, rows: Rows): number {
    if (rows === this.rows) return this.firstRow[bin];
    return 1 + lastPassing(rows.length, (index) => this.binOf(rows[index]) < bin);
  }

  private weightsOf(weight: Float64Array | undefined): Float64Array {
    if (!weight) return new Float64Array(this.bins).fill(1);
    const own = Float64Array.from(this.starts, (_, bin) => {
      const rows = this.rowsIn({ from: bin, to: bin + 1 });
      // By request and not by record, so that one record with a large weight is weak evidence.
      return rows.reduce((sum, row) => sum + weight[row] ** 2, 0) / rows.reduce((sum, row) => sum + weight[row], 0);
    });
    // An empty bin takes the larger of its nearest neighbours'.
    const [earlier, later] = [own.slice(), own.slice()];
    for (let bin = 1; bin < own.length; bin++) earlier[bin] ||= earlier[bin - 1];
    for (let bin = own.length - 2; bin >= 0; bin--) later[bin] ||= later[bin + 1];
    return earlier.map((before, bin) => Math.max(before, later[bin]));
  }
}

/** The part of a period that another covers, from 0 to 1. */
export const overlap = (period: Period, other: Period): number =>
  Math.max(0, Math.min(period.to, other.to) - Math.max(period.from, other.from)) / (period.to - period.from);

export const lengthOf = ({ from, to }: Period): number => to - from;

export const hull = (periods: Period[]): Period => ({
  from: periods.reduce((least, { from }) => Math.min(least, from), Infinity),
  to: periods.reduce((most, { to }) => Math.max(most, to), -Infinity),
});

/** Negative where they overlap. */
export const gapBetween = (a: Period, b: Period): number => Math.max(a.from, b.from) - Math.min(a.to, b.to);

/** The part of their joint time that they share, from 0 to 1. */
export const likeness = (a: Period, b: Period): number => Math.max(0, -gapBetween(a, b)) / lengthOf(hull([a, b]));

/** Apart from `sum`, which meets every kind of list and is several times slower for it. */
export function sumIn(series: Series, { from, to }: Period): number {
  let total = 0;
  for (let bin = Math.max(0, from), end = Math.min(to, series.length); bin < end; bin++) total += series[bin];
  return total;
}

export const meanIn = (series: Series, period: Period): number => sumIn(series, period) / Math.max(1, lengthOf(period));

/** The sums of each whole block of so many bins. */
export function blocksOf(series: Series, span: Period, size: number): number[] {
  const count = Math.floor(lengthOf(span) / size);
  const blocks: number[] = [];
  for (let n = 0; n < count; n++)
    blocks.push(sumIn(series, { from: span.from + n * size, to: span.from + (n + 1) * size }));
  return blocks;
}
