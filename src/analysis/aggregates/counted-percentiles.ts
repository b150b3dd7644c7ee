// The percentiles of a few large groups. Counting their rows by millisecond spares copying and selecting them.
import { LONG, UNTIMED } from '../columns/whole-ms';
import { countCells, lineStarts } from '../loops';
import { inChunks, type Keys, type Rows } from '../rows';

/** Each takes a quarter of a megabyte, of which little is touched. */
export const MAX_COUNTED_GROUPS = 128;
/** No power of two, which would make all groups compete for the same lines of the processor's cache. */
const STRIDE = UNTIMED + 1 + 592;

/** From the counts of each key of WholeMs. `ranks` ascend. */
export function valuesAtCountedRanks(counts: Uint32Array, ranks: number[]): number[] {
  let [ms, below] = [0, 0];
  return ranks.map((rank) => {
    while (ms < LONG && below + counts[ms] <= rank) below += counts[ms++];
    return ms;
  });
}

/** For each wanted key, its durations at some ascending ranks. Undefined where it has none, or one is LONG. */
export function countedAtRanks(
  rows: Rows,
  by: Keys,
  wholeMs: Uint16Array,
  wanted: number[],
  ranksOf: (key: number) => number[],
): (number[] | undefined)[] {
  const starts = lineStarts(by.size, wanted, STRIDE);
  const counts = new Uint32Array((wanted.length + 1) * STRIDE);
  inChunks(rows, (chunk) => countCells(chunk, by.keys, starts, wholeMs, counts));
  return wanted.map((key) => {
    const ranks = ranksOf(key);
    const values = valuesAtCountedRanks(counts.subarray(starts[key]), ranks);
    return ranks[0] < 0 || values.includes(LONG) ? undefined : values;
  });
}
