// When a chart of latency needs a logarithmic axis. The dashboard and the exported page agree on it.

export interface LogarithmicScale {
  min: number;
  max: number;
  ticks: number[];
}

const TICKS = [1, 10, 100, 1000, 10_000, 60_000, 600_000, 3_600_000];
/** Past this, a few spikes would flatten everything else on an even scale. */
const WIDE_RANGE = 20;

export const logarithmicTicks = (min: number, max: number): number[] => TICKS.filter((ms) => ms >= min && ms <= max);

export function logarithmicScale(
  points: { avgMs: number | null; p95Ms: number | null }[],
): LogarithmicScale | undefined {
  const means = points.flatMap(({ avgMs }) => avgMs ?? []).sort((a, b) => a - b);
  const highest = points.reduce((most, { avgMs, p95Ms }) => Math.max(most, avgMs ?? 0, p95Ms ?? 0), 0);
  if (highest <= WIDE_RANGE * Math.max(1, means.at(means.length >> 1) ?? 0)) return undefined;
  const min = TICKS.findLast((ms) => ms <= means[means.length >> 5]) ?? 1;
  const max = highest * 1.5;
  return { min, max, ticks: logarithmicTicks(min, max) };
}
