import type { IdArray } from '../../table/arrays';
import type { RequestTable } from '../../table/request-table';
import type { TableView } from '../columns/table-view';
import { inChunks, type Keys, type Rows } from '../rows';
import { inRuns, oneRun, rowKeys, type RunKeys } from '../runs';
import { sum } from '../statistics';
import { countedAtRanks, MAX_COUNTED_GROUPS } from './counted-percentiles';
import { addUp, addUpRun, gather, gatherFew, gatherRun, Sum, type Sums } from './group-loops';
import { nearestRank, valuesAtRanks, weightedPercentilesOf } from './percentiles';

let scratch = new Float64Array(0);

/** Reused between queries: the page faults of a new array this large cost more than filling it. */
function scratchOf(length: number): Float64Array {
  if (scratch.length < length) scratch = new Float64Array(length);
  return scratch;
}

const areFew = (count: number, rows: Rows): boolean => count <= rows.length / 16;

const keysOfRows = (by: Keys | RunKeys): IdArray => ('firstRows' in by ? rowKeys(by) : by).keys;

/** Turns the sums of rows into sums of the requests that they stand for. Returns how many of those are timed. */
function weigh(
  { duration, failed }: RequestTable,
  weight: Float64Array,
  rows: Rows,
  keys: IdArray,
  { often, untimed }: Sums,
): Float64Array {
  const timed = new Float64Array(untimed.fill(0).length);
  for (let at = 0; at < often.length; at += Sum.Stride) often[at + Sum.Total] = often[at + Sum.Errors] = 0;
  for (const row of rows) {
    const at = keys[row] * Sum.Stride;
    const isTimed = !Number.isNaN(duration[row]);
    (isTimed ? timed : untimed)[keys[row]] += weight[row];
    often[at + Sum.Errors] += failed[row] * weight[row];
    if (isTimed) often[at + Sum.Total] += duration[row] * weight[row];
  }
  return timed;
}

/** Counts and latency of some rows by key. Sums run in row order, so they never depend on how the file was cut. */
export class Groups {
  private readonly table: RequestTable;
  private readonly sums: Sums;
  private readonly weightedTimed: Float64Array | undefined;

  constructor(
    private readonly view: TableView,
    private readonly rows: Rows,
    private readonly by: Keys | RunKeys,
  ) {
    const table = (this.table = view.table);
    const sums = (this.sums = {
      often: new Float64Array(by.size * Sum.Stride),
      untimed: new Float64Array(by.size),
      slowestRows: new Uint32Array(by.size),
    });
    if ('firstRows' in by) inRuns(rows, by, (key, from, to) => addUpRun(rows, from, to, table, sums, key));
    else inChunks(rows, (chunk) => addUp(chunk, by.keys, table, sums));
    this.weightedTimed = table.weight && weigh(table, table.weight, rows, keysOfRows(by), sums);
  }

  /** The keys that have rows. */
  keys(): number[] {
    const keys: number[] = [];
    for (let key = 0; key < this.by.size; key++) if (this.count(key) > 0) keys.push(key);
    return keys;
  }

  count(key: number): number {
    return this.timed(key) + this.sums.untimed[key];
  }

  errors(key: number): number {
    return this.sums.often[key * Sum.Stride + Sum.Errors];
  }

  /** How many of the requests have a duration. */
  timed(key: number): number {
    return this.weightedTimed ? this.weightedTimed[key] : this.timedRecords(key);
  }

  /** How many of the records have one. */
  timedRecords(key: number): number {
    return this.sums.often[key * Sum.Stride + Sum.TimedRows];
  }

  mean(key: number): number | null {
    return this.timed(key) > 0 ? this.sums.often[key * Sum.Stride + Sum.Total] / this.timed(key) : null;
  }

  total(key: number): number | null {
    return this.ifTimed(key, Sum.Total);
  }

  max(key: number): number | null {
    return this.ifTimed(key, Sum.Max);
  }

  slowestRow(key: number): number | null {
    return this.timed(key) > 0 ? this.sums.slowestRows[key] : null;
  }

  /** For each wanted key, its durations at the ascending percents; `null` where it has none. */
  percentiles(wanted: number[], percents: readonly number[]): (number | null)[][] {
    if (this.table.weight) return this.weightedPercentiles(wanted, percents, this.table.weight);
    const quick = this.quickPercentiles(wanted, percents);
    const missed = wanted.filter((_, index) => !quick[index]);
    const rest = this.percentilesFrom(missed, percents, () => 0).values();
    return wanted.map((_, index) => quick[index] ?? rest.next().value ?? percents.map(() => null));
  }

  /** By a way that may miss some groups. */
  private quickPercentiles(wanted: number[], percents: readonly number[]): (number[] | undefined)[] {
    const { rows, by, view } = this;
    const areLarge = !areFew(sum(wanted.map((key) => this.timed(key))), rows);
    if (areLarge && !('firstRows' in by) && wanted.length <= MAX_COUNTED_GROUPS && view.wholeMs.areExact)
      return countedAtRanks(rows, by, view.wholeMs.keys, wanted, (key) => this.ranks(key, percents));
    // Latency has a long tail, so its high percentiles nearly always lie among the few values above the mean.
    return percents[0] >= 90 ? this.percentilesFrom(wanted, percents, (key) => this.mean(key) ?? 0) : [];
  }

  private ranks(key: number, percents: readonly number[]): number[] {
    return percents.map((percent) => nearestRank(this.timed(key), percent));
  }

  /** Undefined for a group whose percentiles are not all at or above its floor. */
  private percentilesFrom(
    wanted: number[],
    percents: readonly number[],
    floorOf: (key: number) => number,
  ): (number[] | undefined)[] {
    if (wanted.length === 0) return [];
    const { rows, by } = this;
    const { duration } = this.table;
    // Place 0 takes the values of unwanted groups, and each group has a spare place at its end.
    const starts = new Int32Array(by.size);
    const floors = new Float64Array(by.size).fill(Infinity);
    let length = 1;
    for (const key of wanted) {
      starts[key] = length;
      floors[key] = floorOf(key);
      length += this.timed(key) + 1;
    }
    const values = scratchOf(length);
    const ends = starts.slice();
    if ('firstRows' in by) {
      inRuns(rows, by, (key, from, to) => {
        if (starts[key] > 0) ends[key] = gatherRun(rows, from, to, duration, floors[key], values, ends[key]);
      });
    } else {
      const copy = areFew(length, rows) ? gatherFew : gather;
      inChunks(rows, (chunk) => copy(chunk, by.keys, duration, floors, ends, values));
    }
    return wanted.map((key) => {
      const below = this.timed(key) - (ends[key] - starts[key]);
      const ranks = this.ranks(key, percents).map((rank) => rank - below);
      return ranks[0] < 0 ? undefined : valuesAtRanks(values.subarray(starts[key], ends[key]), ranks);
    });
  }

  private weightedPercentiles(
    wanted: number[],
    percents: readonly number[],
    weight: Float64Array,
  ): (number | null)[][] {
    const { duration } = this.table;
    const keys = keysOfRows(this.by);
    const weights = new Map(wanted.map((key) => [key, new Map<number, number>()]));
    for (const row of this.rows) {
      const own = Number.isNaN(duration[row]) ? undefined : weights.get(keys[row]);
      own?.set(duration[row], (own.get(duration[row]) ?? 0) + weight[row]);
    }
    return [...weights.values()].map((own) => weightedPercentilesOf(own, percents));
  }

  private ifTimed(key: number, sum: Sum): number | null {
    return this.timed(key) > 0 ? this.sums.often[key * Sum.Stride + sum] : null;
  }
}

/** All rows as one group, whose key is 0. */
export const oneGroup = (view: TableView, rows: Rows): Groups => new Groups(view, rows, oneRun(view.table.rows));
