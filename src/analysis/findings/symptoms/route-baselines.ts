// What is normal for each route, so that a change in the mix of routes is no symptom.
import type { RequestTable } from '../../../table/request-table';
import { valueAtRank, valuesAtRanks } from '../../aggregates/percentiles';
import { HANG_UP } from '../../columns/false-alarms';
import type { TableView } from '../../columns/table-view';
import type { RowPredicate } from '../../row-predicates';
import type { TimeAxis } from '../time-axis';
import { RouteSamples } from './route-samples';
import { isRedirect } from './symptoms';

/** Routes with fewer records share one baseline. */
const MIN_RECORDS = 20;
const RARE = 0;
const BLOCKS = 8;
const MIN_BLOCK_RECORDS = 30;

/** `perByte` allows for sending the response, which time-taken includes: over a fair link, and over a poor one. */
const SLOW = { factor: 2.5, marginMs: 100, perByte: 1 / 1000 };
const STALLED = { factor: 8, marginMs: 1000, perByte: 1 / 100 };
/** Compression alone makes a page about five times smaller. */
const SHRUNK = { factor: 10, leastBytes: 4096 };

/** The median and p90 of the block of time with the lowest median. Trouble may last for most of a log, but not all. */
function calmest(durations: Float64Array): number[] {
  const blocks = Math.max(1, Math.min(BLOCKS, Math.floor(durations.length / MIN_BLOCK_RECORDS)));
  let best = { block: durations, median: Infinity };
  for (let n = 0; n < blocks; n++) {
    const block = durations.subarray((n * durations.length) / blocks, ((n + 1) * durations.length) / blocks);
    const median = valueAtRank(block, (block.length - 1) >> 1);
    if (median < best.median) best = { block, median };
  }
  return [best.median, valueAtRank(best.block, Math.floor((best.block.length - 1) * 0.9))];
}

/** NaN where sizes vary of themselves, as those of search results do, so that a small one is no symptom. */
function usualSize(sizes: Float64Array): number {
  let count = 0;
  for (let i = 0; i < sizes.length; i++) if (sizes[i] >= 0) sizes[count++] = sizes[i];
  if (count < MIN_RECORDS) return NaN;
  const [low, median] = valuesAtRanks(sizes.subarray(0, count), [count >> 2, count >> 1]);
  return low >= median / 2 && median >= SHRUNK.leastBytes ? median : NaN;
}

export class RouteBaselines {
  private readonly table: RequestTable;
  private readonly routes: ArrayLike<number>;
  private readonly marks: Uint8Array;
  private readonly groupOfRoute: Uint32Array;
  private readonly methods: ArrayLike<number>;
  private readonly head: number;
  /** By kind. NaN where nothing is known. */
  private readonly medians: Float64Array;
  private readonly slowAbove: Float64Array;
  private readonly sampled: number[];
  private readonly sizes: Float64Array;

  constructor(view: TableView, axis: TimeAxis) {
    const route = view.dimension('route');
    [this.table, this.routes, this.marks] = [view.table, route.keys, view.falseAlarms];
    const methods = view.table.column('method');
    this.methods = methods.ids;
    this.head = methods.dictionary.matching((method) => method === 'HEAD').indexOf(1);
    const records = [0];
    this.groupOfRoute = view.recordsBy('route', axis.rows).map((count) => {
      if (count >= MIN_RECORDS) return records.push(count) - 1;
      records[RARE] += count;
      return RARE;
    });
    const samples = new RouteSamples(view.table, axis, route.keys, this.groupOfRoute, records, (row) =>
      this.isTimed(row),
    );
    this.sampled = Array.from({ length: 2 * records.length }, (_, kind) => samples.durationsOf(kind).length);
    const own = this.sampled.map((count, kind) => (count > 0 ? calmest(samples.durationsOf(kind)) : undefined));
    const figures = own.map((figure, kind) => figure ?? own[kind ^ 1] ?? own[2 * RARE] ?? [NaN, NaN]);
    this.medians = Float64Array.from(figures, ([median]) => median);
    this.slowAbove = Float64Array.from(figures, ([median, p90]) =>
      Math.max(median * SLOW.factor, median + SLOW.marginMs, p90),
    );
    this.sizes = Float64Array.from(this.sampled, (_, kind) =>
      kind >> 1 === RARE ? NaN : usualSize(samples.sizesOf(kind)),
    );
  }

  /** Passes at least the rows that are slow or shrunk, and the redirects. */
  get mayBeUnusual(): RowPredicate {
    const { routes } = this;
    const { duration, bytes, status } = this.table;
    const slowAbove = Float64Array.from(this.groupOfRoute, (group) => this.slowAbove[2 * group]);
    const sizes = Float64Array.from(this.groupOfRoute, (group) => this.sizes[2 * group]);
    return (rows, passed) => {
      for (let i = 0; i < rows.length; i++) {
        const row = rows[i];
        const isOdd = +(duration[row] > slowAbove[routes[row]]) | +(bytes[row] * SHRUNK.factor < sizes[routes[row]]);
        passed[i] |= isOdd | (+(status[row] > 300) & +(status[row] !== 304));
      }
    };
  }

  normalMs(row: number): number {
    return this.medians[this.kindOf(row)];
  }

  normalBytes(row: number): number {
    return this.sizes[this.kindOf(row)];
  }

  /** Of a redirect: whether its route is answered otherwise for most of the time. */
  isUsuallyServed(row: number): boolean {
    return this.sampled[this.kindOf(row) - 1] > 2 * this.sampled[this.kindOf(row)];
  }

  /** Whether its duration is the server's. A WebSocket (101) lasts as long as its page is open. */
  isTimed(row: number): boolean {
    return this.table.duration[row] >= 0 && this.marks[row] !== HANG_UP && this.table.status[row] !== 101;
  }

  isSlow(row: number): boolean {
    const ms = this.table.duration[row];
    return (
      ms > SLOW.marginMs &&
      ms - this.sendingMs(row, SLOW.perByte) > this.slowAbove[this.kindOf(row)] &&
      this.isTimed(row)
    );
  }

  /** Of a slow row. */
  isStalled(row: number): boolean {
    const normal = this.normalMs(row);
    const limit = Math.max(normal * STALLED.factor, normal + STALLED.marginMs, 2 * this.slowAbove[this.kindOf(row)]);
    return this.table.duration[row] - this.sendingMs(row, STALLED.perByte) > limit;
  }

  isShrunk(row: number): boolean {
    const { status, bytes } = this.table;
    if (status[row] !== 200 || !(bytes[row] * SHRUNK.factor < this.normalBytes(row))) return false;
    return this.marks[row] !== HANG_UP && this.methods[row] !== this.head;
  }

  /** A route's redirects have a baseline of their own, since they often do none of its work. */
  private kindOf(row: number): number {
    return 2 * this.groupOfRoute[this.routes[row]] + Number(isRedirect(this.table.status[row]));
  }

  private sendingMs(row: number, perByte: number): number {
    return (this.table.bytes[row] || 0) * perByte;
  }
}
