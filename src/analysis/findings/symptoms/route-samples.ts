// A sample of each route's requests that went well. It is spread over time, so that a flood does not set the norm.
import type { IdArray } from '../../../table/arrays';
import type { RequestTable } from '../../../table/request-table';
import type { Rows } from '../../rows';
import type { TimeAxis } from '../time-axis';
import { isRedirect } from './symptoms';

const SAMPLED_RECORDS = 480;

/** A group of routes has two kinds: its redirects are the second. */
export class RouteSamples {
  private readonly durations: Float64Array;
  private readonly sizes: Float64Array;
  private readonly starts: Int32Array;
  /** For each kind, where its next value goes, and where its quota for the step in hand ends. */
  private readonly places: Int32Array;

  /** `records` has the size of each group. */
  constructor(
    private readonly table: RequestTable,
    axis: TimeAxis,
    private readonly routes: IdArray,
    private readonly groupOfRoute: Uint32Array,
    records: number[],
    private readonly isTimed: (row: number) => boolean,
  ) {
    const step = Math.ceil(axis.bins / SAMPLED_RECORDS);
    const perStep = Math.ceil(SAMPLED_RECORDS / axis.bins);
    const quotas = Int32Array.from({ length: 2 * records.length }, (_, kind) =>
      records[kind >> 1] > SAMPLED_RECORDS / 4 ? perStep : SAMPLED_RECORDS,
    );
    // The room for redirects comes last, so that most of it is never touched and takes no memory.
    this.starts = new Int32Array(quotas.length);
    let length = 0;
    for (const first of [0, 1]) {
      for (let kind = first; kind < quotas.length; kind += 2) {
        this.starts[kind] = length;
        length += Math.min(records[kind >> 1], quotas[kind] * Math.ceil(axis.bins / step) || 0);
      }
    }
    [this.durations, this.sizes] = [new Float64Array(length), new Float64Array(length)];
    const places = (this.places = new Int32Array(2 * quotas.length).map((_, at) => this.starts[at >> 1]));
    for (let from = 0; from < axis.bins; from += step) {
      const rows = axis.rowsIn({ from, to: Math.min(axis.bins, from + step) });
      if (rows.length === 0) continue;
      renew(places, quotas);
      // Not always from the start, where a job that runs on the minute would be.
      const first = Math.floor(((from * 0.618) % 1) * rows.length);
      this.take(rows.subarray(first));
      this.take(rows.subarray(0, first));
    }
  }

  /** In order of time, as are the sizes. */
  durationsOf(kind: number): Float64Array {
    return this.durations.subarray(this.starts[kind], this.places[2 * kind]);
  }

  sizesOf(kind: number): Float64Array {
    return this.sizes.subarray(this.starts[kind], this.places[2 * kind]);
  }

  private take(rows: Rows): void {
    const { routes, groupOfRoute, places, durations, sizes } = this;
    const { failed, status, duration, bytes } = this.table;
    for (let i = 0; i < rows.length; i++) {
      const row = rows[i];
      const at = 4 * groupOfRoute[routes[row]] + 2 * +isRedirect(status[row]);
      const next = places[at];
      if (next === places[at + 1] || failed[row] || status[row] === 304 || !this.isTimed(row)) continue;
      durations[next] = duration[row];
      sizes[next] = bytes[row];
      places[at] = next + 1;
    }
  }
}

function renew(places: Int32Array, quotas: Int32Array): void {
  for (let kind = 0; kind < quotas.length; kind++) places[2 * kind + 1] = places[2 * kind] + quotas[kind];
}
