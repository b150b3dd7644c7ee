// Periods in which a series fell far below the time on either side, by more than its own gaps and rhythm explain.
import { median, sum } from '../../statistics';
import { blocksOf, lengthOf, meanIn, overlap, sumIn, type Period, type Series, type TimeAxis } from '../time-axis';
import { fitsRhythm } from './rhythm';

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
  whole?: Series;
  /** Whether something shows that the log goes on to the end of its span, so that a fall may last until then. */
  mayLast: boolean;
  /** How many independent arrivals a period had. */
  arrivalsIn: (period: Period) => number;
}

const BLOCK_MINUTES = 10;
/** A side is the shortest of these that holds enough to tell a level. */
const SIDE_MINUTES = [15, 30, 60, 120, 180];
const SIDE_ARRIVALS = 40;
/** The search follows a fall to each of these parts of the level: a lull, and a silence that may lie within one. */
const FALLEN = [0.2, 0.01];
const EARLIER_MINUTES = 240;

/** Variance over mean: 1 for independent arrivals, and far more where one visit is many requests. */
function burstiness(series: Series, axis: TimeAxis): number {
  const size = Math.min(axis.binsOf(BLOCK_MINUTES), Math.ceil(axis.bins / 20));
  // Steps from block to block show the noise and not the trend.
  const steps: number[] = [];
  for (const span of axis.spans) {
    const blocks = blocksOf(series, span, size);
    for (let n = 1; n < blocks.length; n++)
      if (blocks[n] + blocks[n - 1] > 0) steps.push((blocks[n] - blocks[n - 1]) ** 2 / (blocks[n] + blocks[n - 1]));
  }
  // The largest tenth may be an incident's edges. Of a chi-squared variable, the rest average 0.62.
  const calm = new Float64Array(steps).sort().subarray(0, Math.floor(0.9 * steps.length));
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
    for (let bin = 0; bin < series.length; bin++) this.running[bin + 1] = this.running[bin] + series[bin];
  }

  /** Most bins fail this, and it costs little. */
  mayStart(start: number, span: Period): boolean {
    const { series, running } = this;
    const isHigh = start - span.from >= 15 && series[start] * 10 > running[start] - running[start - 15];
    return !isHigh && series[start] < series[start - 1];
  }

  /** The falls that begin with a bin. */
  from(start: number, span: Period): Fall[] {
    const { series, rule } = this;
    const before = this.side(start, -1, span);
    const level = this.count(before) / lengthOf(before);
    if (series[start] >= level / 2 || series[start - 1] < level / 4) return [];
    return FALLEN.flatMap((part) => {
      const ofOne = Math.log(part);
      let total = 0;
      let peak = 0;
      let to = start;
      for (let bin = start; bin < span.to && total >= 0 && peak - total < 15 * this.unit; bin++) {
        total += series[bin] * ofOne + level * (1 - part);
        if (total > peak) to = bin + 1;
        peak = Math.max(peak, total);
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
    const otherDays = axis.onOtherDays(fall);
    if (otherDays.length > 0) estimates.push(median(otherDays.map((day) => this.count(day))));
    const expected = Math.min(...estimates);
    if (seen >= rule.depth * expected) return undefined;
    const perArrival = sum(sides.map((side) => this.count(side))) / sum(sides.map(rule.arrivalsIn));
    const unit = Math.max(this.unit, perArrival, meanIn(axis.weights, fall));
    const evidence = (expected - seen + (seen > 0 ? seen * Math.log(seen / expected) : 0)) / unit;
    if (evidence < rule.evidence * (1 + (5 * seen) / expected)) return undefined;
    return fitsRhythm(series, axis, fall, sides) ? undefined : { ...fall, seen, expected, sides, evidence };
  }
}

/** None overlaps another. */
export function sharpFalls(series: Series, axis: TimeAxis, rule: FallRule): Fall[] {
  const search = new FallSearch(series, axis, rule);
  const found: Fall[] = [];
  for (const span of axis.spans) {
    for (let bin = span.from + 1; bin < span.to; bin++)
      if (search.mayStart(bin, span)) found.push(...search.from(bin, span));
  }
  // The deepest reading of a fall has the truest edges.
  const score = ({ evidence, seen, expected }: Fall): number => evidence * (1 - seen / expected) ** 8;
  const kept: Fall[] = [];
  for (const fall of found.sort((a, b) => score(b) - score(a)))
    if (!kept.some((other) => overlap(fall, other) > 0)) kept.push(fall);
  return kept;
}
