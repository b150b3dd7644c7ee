import { valueAtRank } from './aggregates/percentiles';
import type { Evidence } from './weights';

/** How many standard errors the first share lies above the second. */
export function shareZ(one: Evidence, other: Evidence): number {
  const pooled = (one.hits + other.hits) / (one.trials + other.trials);
  const error = Math.sqrt(pooled * (1 - pooled) * (1 / one.trials + 1 / other.trials));
  return error > 0 ? (one.hits / one.trials - other.hits / other.trials) / error : 0;
}

/** The lower median; 0 of nothing. */
export const median = (values: ArrayLike<number>): number => quantile(values, 0.5);

export function sum(values: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < values.length; i++) total += values[i];
  return total;
}

const termOf = (count: number, ratio: number): number => (count > 0 ? count * Math.log(ratio) : 0);

/** How much likelier the hits are at their own share than at another, as a natural logarithm. */
export function logLikelihoodRatio({ hits, trials }: Evidence, share: number): number {
  const own = hits / trials;
  return termOf(hits, own / share) + termOf(trials - hits, (1 - own) / (1 - share));
}

/** The same for two groups that each have their own share, against one share for both. */
export function gainOfSplit(one: Evidence, other: Evidence): number {
  const pooled = (one.hits + other.hits) / (one.trials + other.trials);
  return logLikelihoodRatio(one, pooled) + logLikelihoodRatio(other, pooled);
}

/** The value below which a share of them lie; 0 of nothing. */
export function quantile(values: ArrayLike<number>, share: number): number {
  return values.length > 0 ? valueAtRank(new Float64Array(values), Math.floor((values.length - 1) * share)) : 0;
}
