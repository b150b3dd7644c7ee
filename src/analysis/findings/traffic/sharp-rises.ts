// Periods in which a series stood far above the time on either side, which the day's rise and fall never does.
import { quantile } from '../../statistics';
import { strongRuns } from '../cusum';
import { lengthOf, meanIn, sumIn, type Period, type Series, type TimeAxis } from '../time-axis';

export interface Rise extends Period {
  seen: number;
  /** What the busier of its two sides would have given in the time. */
  expected: number;
  /** That side. */
  side: Period;
}

export interface RiseRule {
  factor: number;
  /** The least surplus in all, and in a minute. */
  least: number;
  leastPerMinute: number;
}

const SIDE_MINUTES = 30;
/** What fills more of a log is its usual level. */
const MAX_SHARE = 0.75;

function extremes(series: Series): { low: number; high: number } {
  let low = Infinity;
  let high = 0;
  for (let bin = 0; bin < series.length; bin++) {
    if (series[bin] < low) low = series[bin];
    if (series[bin] > high) high = series[bin];
  }
  return { low, high };
}

export function sharpRises(series: Series, axis: TimeAxis, rule: RiseRule): Rise[] {
  const floor = (rule.leastPerMinute * axis.width) / 60;
  if (sumIn(series, axis.whole) < rule.least) return [];
  const measure = (run: Period): Rise[] => {
    const around = axis.widened(run, Math.max(3, axis.binsOf(SIDE_MINUTES)));
    const sides = [
      { from: around.from, to: run.from },
      { from: run.to, to: around.to },
    ].filter((side) => lengthOf(side) >= Math.max(3, axis.binsOf(SIDE_MINUTES / 3)));
    const side = sides.sort((a, b) => meanIn(series, b) - meanIn(series, a)).at(0);
    if (!side || lengthOf(run) > MAX_SHARE * axis.bins) return [];
    const [seen, expected] = [sumIn(series, run), meanIn(series, side) * lengthOf(run)];
    // In sampled telemetry, a few records with large weights prove nothing.
    const least = Math.max(rule.least, 30 * Math.max(...axis.weights.subarray(run.from, run.to)));
    if (seen < rule.factor * expected || seen - expected < least) return [];
    const isSharp = (beside: Period): boolean => {
      const reach = Math.min(lengthOf(run), lengthOf(beside));
      const edge = beside.from < run.from ? { ...run, to: run.from + reach } : { ...run, from: run.to - reach };
      return meanIn(series, edge) >= 0.8 * rule.factor * meanIn(series, beside);
    };
    if (!sides.every(isSharp)) return [];
    const otherDays = axis.onOtherDays(run);
    const isRoutine =
      otherDays.filter((day) => sumIn(series, day) > (seen + expected) / 2).length > otherDays.length / 2;
    return isRoutine ? [] : [{ ...run, seen, expected, side }];
  };
  return axis.spans.flatMap((span) => {
    const own = series.subarray(span.from, span.to);
    // No level is below that of the quietest bin.
    const { low, high } = extremes(own);
    if (high <= 0.8 * rule.factor * low + floor) return [];
    // Above the quiet hours, and above the busy ones.
    const levels = new Set([0.25, 0.6, 0.9].map((share) => 0.8 * rule.factor * quantile(own, share) + floor));
    const runs = [...levels].flatMap((level) => strongRuns(span, (bin) => series[bin] - level, rule.least / 4));
    return [...new Map(runs.map((run) => [`${run.from} ${run.to}`, run])).values()].flatMap(measure);
  });
}
