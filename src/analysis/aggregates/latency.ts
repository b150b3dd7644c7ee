// The latency of rows as one group. Counting them by millisecond finds exact percentiles without copying them all.
import type { RequestTable } from '../../table/request-table';
import { countKeys } from '../loops';
import { CHUNK_ROWS, inChunks, type Rows } from '../rows';
import { oneGroup } from './groups';
import { nearestRank, valueAtRank } from './percentiles';
import { inRange, keep, type RowPredicate } from '../row-predicates';

export interface Latency {
  mean: number | null;
  max: number | null;
  percentiles: (number | null)[];
}

/** It also holds everything slower. */
const LAST_BIN = 0xffff;

const enum Figure {
  Timed,
  Total,
  Max,
  /** Above 0 if any duration below the last bin has a fraction. */
  Fractions,
}

/** Apart from counting them, since a store to an address that depends on the duration holds up the next row. */
function binsOf(rows: Rows, duration: Float64Array, figures: Float64Array, bins: Uint32Array): void {
  let total = figures[Figure.Total];
  let max = figures[Figure.Max];
  let fractions = 0;
  let untimed = 0;
  for (let i = 0; i < rows.length; i++) {
    const ms = duration[rows[i]];
    if (ms < LAST_BIN) {
      bins[i] = ms | 0;
      fractions += ms - (ms | 0);
    } else {
      bins[i] = LAST_BIN;
      if (ms !== ms) {
        untimed++;
        continue;
      }
    }
    if (ms > max) max = ms;
    total += ms;
  }
  figures[Figure.Timed] += rows.length - untimed;
  figures[Figure.Total] = total;
  figures[Figure.Max] = max;
  figures[Figure.Fractions] += fractions;
}

/** The last bin also counts the rows without a duration, which no rank reaches. */
function tally(rows: Rows, duration: Float64Array): { bins: Uint32Array; figures: Float64Array } {
  const [bins, figures] = [new Uint32Array(LAST_BIN + 1), new Float64Array(4)];
  const ofChunk = new Uint32Array(CHUNK_ROWS);
  inChunks(rows, (chunk) => {
    binsOf(chunk, duration, figures, ofChunk);
    countKeys(ofChunk.subarray(0, chunk.length), bins);
  });
  return { bins, figures };
}

const inBins =
  (duration: Float64Array, isWanted: Uint8Array): RowPredicate =>
  (rows, passed) => {
    for (let i = 0; i < rows.length; i++) {
      const ms = duration[rows[i]];
      passed[i] = isWanted[ms < LAST_BIN ? ms | 0 : LAST_BIN];
    }
  };

/** `percents` ascend. */
export function latencyOf(table: RequestTable, rows: Rows, percents: readonly number[]): Latency {
  const { duration, weight } = table;
  if (weight) {
    const all = oneGroup(table, rows);
    return { mean: all.mean(0), max: all.max(0), percentiles: all.percentiles([0], percents)[0] };
  }
  const { bins, figures } = tally(rows, duration);
  const [timed, total, max, fractions] = figures;
  if (timed === 0) return { mean: null, max: null, percentiles: percents.map(() => null) };
  let [bin, below] = [0, 0];
  const places = percents.map((percent) => {
    const rank = nearestRank(timed, percent);
    while (below + bins[bin] <= rank) below += bins[bin++];
    return { bin, rank: rank - below, isExact: fractions === 0 && bin < LAST_BIN };
  });
  const inBin = (each: number): RowPredicate => inRange(duration, each, each < LAST_BIN ? each + 1 : Infinity);
  const isWanted = new Uint8Array(LAST_BIN + 1);
  for (const place of places) isWanted[place.bin] = Number(!place.isExact);
  const near = isWanted.includes(1) ? keep(rows, [inBins(duration, isWanted)]) : rows;
  const percentiles = places.map(({ bin, rank, isExact }) =>
    isExact
      ? bin
      : valueAtRank(
          Float64Array.from(keep(near, [inBin(bin)]), (row) => duration[row]),
          rank,
        ),
  );
  return { mean: total / timed, max, percentiles };
}
