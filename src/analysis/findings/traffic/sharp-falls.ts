// Periods in which a series fell far below the time on either side, by more than its own gaps and rhythm explain.
import { median, quantile, sum } from '../../statistics';
import { lengthOf, meanIn, overlap, sumIn, type Period, type TimeAxis } from '../time-axis';

export interface Fall extends Period {
  seen: number;
  expected: number;
  /** The times just before and just after it that it was set against. There is no after at the end of a log. */
  sides: Period[];
  /** A log-likelihood ratio. */
  evidence: number;
}

export interface FallRule {
  /** What is left of the expected amount, at most. */
  depth: number;
  /** For silence. A lull takes more, since the level wanders of itself. */
  evidence: number;
  /** For a part of the traffic: the whole, whose own falls are not the part's. */
  whole?: ArrayLike<number>;
  /** Whether something shows that the log goes on to the end of its span, so that a fall may last until then. */
  mayLast: boolean;
  /** How many independent arrivals a period had. */
  arrivalsIn: (period: Period) => number;
}

type Series = Float32Array | Float64Array;

const BLOCK_MINUTES = 10;
/** A side is the shortest of these that holds enough to tell a level. */
const SIDE_MINUTES = [15, 30, 60, 120, 180];
const SIDE_ARRIVALS = 40;
/** The search follows a fall to each of these parts of the level: a lull, and a silence that may lie within one. */
const FALLEN = [0.2, 0.01];
/** With no other day to go by, a longer lull may be a night. */
const LONG_MINUTES = 180;
const NIGHT_MINUTES = 360;
const ONSET_MINUTES = 120;
const EARLIER_MINUTES = 240;
/** With more than this left, a fall is a lull and not a silence. */
const LULL = 0.1;

function blocksOf(series: Series, span: Period, size: number): number[] {
  const count = Math.floor(lengthOf(span) / size);
  return Array.from({ length: count }, (_, n) => sum(series, span.from + n * size, span.from + (n + 1) * size));
}

/** Variance over mean: 1 for independent arrivals, and far more where one visit is many requests. */
function burstiness(series: Series, axis: TimeAxis): number {
  const size = Math.min(axis.binsOf(BLOCK_MINUTES), Math.ceil(axis.bins / 20));
  // Steps from block to block show the noise and not the trend.
  const steps = axis.spans.flatMap((span) =>
    blocksOf(series, span, size).flatMap((count, n, all) =>
      n > 0 && count + all[n - 1] > 0 ? (count - all[n - 1]) ** 2 / (count + all[n - 1]) : [],
    ),
  );
  // The largest tenth may be an incident's edges. Of a chi-squared variable, the rest average 0.62.
  const calm = steps.sort((a, b) => a - b).slice(0, Math.floor(0.9 * steps.length));
  return Math.max(1, sum(calm) / Math.max(1, calm.length) / 0.62);
}

class FallSearch {
  private readonly unit: number;
  private readonly running: Float64Array;

  constructor(
    private readonly series: Series,
    private readonly axis: TimeAxis,
    private readonly rule: FallRule,
  ) {
    this.unit = burstiness(series, axis);
    this.running = new Float64Array(series.length + 1);
    series.forEach((count, bin) => (this.running[bin + 1] = this.running[bin] + count));
  }

  /** The falls that begin with a bin. */
  from(start: number, span: Period): Fall[] {
    const { series, rule } = this;
    // Most bins fail this, and it costs little.
    if (series[start] * 10 > this.running[start] - this.running[Math.max(0, start - 15)] && start - span.from >= 15)
      return [];
    const before = this.side(start, -1, span);
    const level = this.count(before) / lengthOf(before);
    if (series[start] >= level / 2 || series[start - 1] < level / 4) return [];
    return FALLEN.flatMap((part) => {
      let [total, peak, to] = [0, 0, start];
      for (let bin = start; bin < span.to && total >= 0 && peak - total < 15 * this.unit; bin++) {
        total += series[bin] * Math.log(part) + level * (1 - part);
        if (total > peak) [peak, to] = [total, bin + 1];
      }
      return (peak / this.unit >= rule.evidence / 2 && this.judge({ from: start, to }, span)) || [];
    });
  }

  private count({ from, to }: Period): number {
    return this.running[to] - this.running[from];
  }

  private side(edge: number, direction: 1 | -1, span: Period, leastBins = 3): Period {
    let side = { from: edge, to: edge };
    for (const minutes of SIDE_MINUTES) {
      const far = Math.min(
        span.to,
        Math.max(span.from, edge + direction * Math.max(leastBins, this.axis.binsOf(minutes))),
      );
      side = { from: Math.min(edge, far), to: Math.max(edge, far) };
      if (this.count(side) >= SIDE_ARRIVALS * this.unit) break;
    }
    return side;
  }

  private judge(fall: Period, span: Period): Fall | undefined {
    const { series, axis, rule } = this;
    // A few busy minutes say little of the hours beside them.
    const leastBins = Math.max(3, Math.min(axis.binsOf(60), lengthOf(fall) >> 2));
    const [before, after] = [this.side(fall.from, -1, span, leastBins), this.side(fall.to, 1, span, leastBins)];
    const isLasting = lengthOf(after) < leastBins;
    if (lengthOf(before) < leastBins || (isLasting && !(rule.mayLast && lengthOf(fall) > axis.binsOf(15))))
      return undefined;
    const sides = isLasting ? [before] : [before, after];
    const level = Math.min(...sides.map((side) => meanIn(series, side)));
    const estimates = [level * lengthOf(fall)];
    // With one side only, the end of a flood must not pass for a fall.
    const earlier = { from: Math.max(span.from, fall.from - axis.binsOf(EARLIER_MINUTES)), to: fall.from };
    if (isLasting)
      estimates.push((median(blocksOf(series, earlier, leastBins >> 1)) / (leastBins >> 1)) * lengthOf(fall));
    if (rule.whole) {
      const { whole } = rule;
      const share = Math.min(...sides.map((side) => this.count(side) / sumIn(whole, side)));
      // A part that was all of the traffic has only been renamed or replaced.
      if (!(share < 0.9)) return undefined;
      estimates.push(share * sumIn(whole, fall));
    }
    const seen = this.count(fall);
    if (seen > rule.depth * Math.min(...estimates)) return undefined;
    const otherDays = axis.onOtherDays(fall).filter((day) => overlap(day, fall) === 0);
    if (otherDays.length > 0) estimates.push(median(otherDays.map((day) => this.count(day))));
    const expected = Math.min(...estimates);
    if (seen >= rule.depth * expected) return undefined;
    const isLull = seen > LULL * expected;
    if (isLull && otherDays.length === 0 && lengthOf(fall) > axis.binsOf(isLasting ? 60 : NIGHT_MINUTES))
      return undefined;
    const perArrival = sum(sides.map((side) => this.count(side))) / sum(sides.map(rule.arrivalsIn));
    const unit = Math.max(this.unit, perArrival, meanIn(axis.weights, fall));
    const evidence = (expected - seen + (seen > 0 ? seen * Math.log(seen / expected) : 0)) / unit;
    if (evidence < rule.evidence * (1 + (5 * seen) / expected)) return undefined;
    return this.isRhythm(fall, level) ||
      this.isHoliday(before) ||
      (otherDays.length === 0 && this.mayBeNight(fall, sides))
      ? undefined
      : { ...fall, seen, expected, sides, evidence };
  }

  private onsetOf({ from, to }: Period): Period[] {
    const bins = Math.min(to - from, this.axis.binsOf(ONSET_MINUTES));
    return [bins, Math.ceil(bins / 4)].map((length) => ({ from, to: from + length }));
  }

  /** Whether it begins as an evening does: gradually, or at an hour at which other days fall too. */
  private isRhythm(fall: Period, level: number): boolean {
    const { axis, series } = this;
    const [onset, edge] = this.onsetOf(fall);
    const otherDays = axis.onOtherDays(onset).filter((day) => overlap(day, fall) === 0);
    const recurs = otherDays.length > 0 && median(otherDays.map((day) => meanIn(series, day))) < level / 2;
    return recurs || meanIn(series, edge) > 0.45 * level;
  }

  /** Whether the time before a fall was already far quieter than on other days, so that they are no guide. */
  private isHoliday(before: Period): boolean {
    return this.count(before) < median(this.axis.onOtherDays(before).map((day) => this.count(day))) / 4;
  }

  /** Where no other day has the same hours. Only a sudden silence out of busy traffic is surely no night. */
  private mayBeNight(fall: Period, sides: Period[]): boolean {
    const { axis, series } = this;
    const isLasting = sides.length === 1;
    if (lengthOf(fall) <= axis.binsOf(LONG_MINUTES) && !isLasting) return false;
    const hour = axis.binsOf(60);
    const hours = axis.spans.flatMap((span) => blocksOf(series, span, hour));
    const busy = quantile(hours, 0.9) / hour;
    const levels = sides.map((side) => meanIn(series, side));
    const [low, high] = [Math.min(...levels), Math.max(...levels)];
    const isSudden =
      meanIn(series, this.onsetOf(fall)[1]) <= 0.05 * low && meanIn(series, fall) <= 0.005 * low && low >= 0.6 * busy;
    return !isSudden && (isLasting || lengthOf(fall) > axis.binsOf(NIGHT_MINUTES) || high < 0.5 * busy);
  }
}

/** None overlaps another. */
export function sharpFalls(series: Series, axis: TimeAxis, rule: FallRule): Fall[] {
  const search = new FallSearch(series, axis, rule);
  const found: Fall[] = [];
  for (const span of axis.spans) {
    for (let bin = span.from + 1; bin < span.to; bin++)
      if (series[bin] < series[bin - 1]) found.push(...search.from(bin, span));
  }
  // The deepest reading of a fall has the truest edges.
  const score = ({ evidence, seen, expected }: Fall): number => evidence * (1 - seen / expected) ** 8;
  const kept: Fall[] = [];
  for (const fall of found.sort((a, b) => score(b) - score(a)))
    if (!kept.some((other) => overlap(fall, other) > 0)) kept.push(fall);
  return kept;
}
