// Exact percentiles by nearest rank, without sorting.

/** Floyd and Rivest's selection: afterwards values[k] is in its sorted place, with nothing larger before it. */
function select(values: Float64Array, k: number, left: number, right: number): void {
  while (right > left) {
    if (right - left > 400) {
      // Selecting within a small window first gives a pivot very near the answer.
      const count = right - left + 1;
      const rank = k - left + 1;
      const window = 0.5 * count ** (2 / 3);
      const skew = 0.5 * Math.sqrt((Math.log(count) * window * (count - window)) / count) * Math.sign(rank - count / 2);
      const from = Math.max(left, Math.floor(k - (rank * window) / count + skew));
      const to = Math.min(right, Math.floor(k + ((count - rank) * window) / count + skew));
      select(values, k, Math.min(from, k), Math.max(to, k));
    }
    const pivot = values[k];
    let low = left;
    let high = right;
    while (low <= high) {
      while (values[low] < pivot) low++;
      while (values[high] > pivot) high--;
      if (low > high) break;
      const swapped = values[low];
      values[low++] = values[high];
      values[high--] = swapped;
    }
    if (high < k) left = low;
    if (k < low) right = high;
  }
}

/** The index of a percentile among `count` sorted values. */
export const nearestRank = (count: number, percent: number): number => Math.ceil((count * percent) / 100) - 1;

/** `ranks` ascend. Reorders the values. */
export function valuesAtRanks(values: Float64Array, ranks: number[]): number[] {
  return ranks.map((rank, index) => {
    select(values, rank, index > 0 ? ranks[index - 1] : 0, values.length - 1);
    return values[rank];
  });
}

export function valueAtRank(values: Float64Array, rank: number): number {
  select(values, rank, 0, values.length - 1);
  return values[rank];
}

/** For each percent, the least value at or below which that much of the weight lies. */
export function weightedPercentilesOf(
  weightOfValue: Map<number, number>,
  percents: readonly number[],
): (number | null)[] {
  const sorted = Float64Array.from(weightOfValue.keys()).sort();
  const total = sorted.reduce((sum, value) => sum + (weightOfValue.get(value) ?? 0), 0);
  let next = 0;
  let below = 0;
  return percents.map((percent) => {
    // The slack keeps rounding in the sums from moving an exact rank on by one.
    const wanted = ((total * percent) / 100) * (1 - 1e-12);
    while (below < wanted && next < sorted.length) below += weightOfValue.get(sorted[next++]) ?? 0;
    return sorted.at(Math.max(0, next - 1)) ?? null;
  });
}
