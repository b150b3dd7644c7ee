import type { Period, Series } from './time-axis';

/**
 * Page's CUSUM: the runs of bins over which `evidence` adds up to at least `threshold`, so that a short, sharp run and
 * a long, mild one are found alike. A run ends at its peak, once the sum has fallen from there by `patience`.
 */
export function strongRuns(
  { from, to }: Period,
  evidence: (bin: number) => number,
  threshold: number,
  patience = (peak: number): number => Math.max(3 * threshold, peak / 4),
): Period[] {
  const runs: Period[] = [];
  let start = from;
  let end = from;
  let total = 0;
  let peak = 0;
  for (let bin = from; bin <= to; bin++) {
    total = bin < to ? total + evidence(bin) : 0;
    if (total > peak) {
      peak = total;
      end = bin + 1;
    }
    if (total > 0 && peak - total < patience(peak)) continue;
    if (peak >= threshold) runs.push({ from: start, to: end });
    start = bin + 1;
    total = peak = 0;
  }
  return runs;
}

/** The most by which amounts stand above a share of others, over any run. No run of `strongRuns` has more evidence. */
export function largestExcess(amounts: Series, share: number, others: Series, { from, to }: Period): number {
  let total = 0;
  let most = 0;
  for (let bin = from; bin < to; bin++) {
    total += amounts[bin] - share * others[bin];
    // Half of it and its size is it or nothing, without a branch to mispredict.
    total = (total + Math.abs(total)) / 2;
    if (total > most) most = total;
  }
  return most;
}
