// When everything is slow, one kind of request may be holding the threads or the link that the others wait for.
import { formatDuration, formatShare } from '../../../common/wording';
import { keepRows } from '../../row-predicates';
import type { Rows } from '../../rows';
import { compareNames } from '../../top-n';
import { strongRuns } from '../cusum';
import type { DetectionContext } from '../detection-context';
import { holds, scopeText, within, type Cause, type Scope } from '../scope';
import { asCause, sharesByKey, type Standout } from '../standouts';
import { lengthOf, meanIn, sumIn, type Period } from '../time-axis';
import { SLOW } from './symptoms';

export interface FirstMover {
  causes: Cause[];
  /** The bin in which it began. */
  from: number;
  rows: Rows;
  text: string;
}

const LEAD_MINUTES = 30;
const LATE_MINUTES = 5;
const MIN_SHARE = 0.1;
const MAX_SUSPECTS = 4;
const MIN_RECORDS = 10;
/** A machine that is worse off than the others is a victim, and a method only stands for its routes. */
const NEVER_FIRST = ['server', 'file', 'method'];

const odds = (share: number): number => share / (1 - share);

/** The mean number in flight in each bin, from when each request began (its end less its duration) to its end. */
function inFlight({ axis, table }: DetectionContext, rows: Rows): Float64Array {
  const counts = new Float64Array(axis.bins);
  for (const row of rows) {
    const end = table.time[row] + 0.5;
    const start = end - table.duration[row] / 1000;
    for (let bin = axis.binOf(row); bin >= 0 && axis.starts[bin] + axis.width > start; bin--) {
      const seconds = Math.min(end, axis.starts[bin] + axis.width) - Math.max(start, axis.starts[bin]);
      counts[bin] += (seconds / axis.width) * (table.weight?.[row] ?? 1);
    }
  }
  return counts;
}

/** The bin from which a series stays well on its way from the usual level to that of a period. */
function onset(series: Float64Array, reach: Period, period: Period, usual: number): number {
  const level = usual + (meanIn(series, period) - usual) / 5;
  const runs = strongRuns(reach, (bin) => series[bin] - level, level);
  return runs.sort((a, b) => sumIn(series, b) - sumIn(series, a)).at(0)?.from ?? period.from;
}

/**
 * The values that hold much of the requests' time, and more than slowness for all would give them: a delay adds the
 * same to each request, and a factor multiplies each by the same. The best comes first.
 */
function holders(context: DetectionContext, inside: Rows, outside: Rows): Standout[] {
  const { table, fields, baselines } = context;
  const normal = new Float64Array(table.rows);
  for (const row of inside) normal[row] = baselines.normalMs(row);
  const found = fields.watched
    .filter(({ name }) => !NEVER_FIRST.includes(name))
    .flatMap((field, place) => {
      const [time, usualTime] = [inside, outside].map((rows) => sharesByKey(table, rows, field, table.duration));
      const [requests, usualRequests] = [inside, outside].map((rows) => sharesByKey(table, rows, field));
      const normalTime = sharesByKey(table, inside, field, normal);
      return [...time.keys()].flatMap((key) => {
        if (time[key] < MIN_SHARE || !field.isNamed(key)) return [];
        const isSlower = odds(time[key]) >= Math.max(3 * odds(requests[key]), 1.5 * odds(normalTime[key]));
        const isCommoner = odds(requests[key]) >= 4 * odds(usualRequests[key]) && time[key] >= 0.3 + usualTime[key];
        const due = isSlower ? requests[key] : Math.max(usualRequests[key], 0.01);
        const score = time[key] * Math.log(time[key] / due) * (1 - 0.01 * place);
        return isSlower || isCommoner ? { field, keys: [key], inside: time[key], outside: usualTime[key], score } : [];
      });
    });
  const label = ({ field, keys }: Standout): string | null => field.label(keys[0]);
  return found.sort((a, b) => b.score - a.score || compareNames(label(a), label(b)));
}

export function firstMover(context: DetectionContext, scope: Scope, period: Period): FirstMover | undefined {
  const { axis, baselines, symptoms } = context;
  const timed = (rows: Rows): Rows =>
    keepRows(within(scope, rows), (row) => baselines.isTimed(row) && !context.isBackground(row));
  const reach = axis.widened(period, axis.binsOf(LEAD_MINUTES), 0);
  const before = { from: reach.from, to: reach.from + ((period.from - reach.from) >> 1) };
  const nearby = timed(axis.rowsIn(reach));
  const suspects = holders(context, timed(context.samples(period)[0]), timed(context.samples(reach)[1]));
  const movers = suspects.slice(0, MAX_SUSPECTS).flatMap((holder) => {
    const [own, rest] = [within([holder], nearby), keepRows(nearby, (row) => !holds([holder], row))];
    const [flying, slow] = [inFlight(context, own), axis.series(symptoms.having(SLOW, rest))];
    const [usual, now] = [meanIn(flying, before), meanIn(flying, period)];
    const from = onset(flying, reach, period, usual);
    const lead = onset(slow, reach, period, meanIn(slow, before)) - from;
    // It must not have come later than the trouble, nor left long before its end.
    const lasts = meanIn(flying, { from: (period.from + period.to) >> 1, to: period.to }) >= now / 5;
    const isMover = axis.rowsIn(period, own).length >= MIN_RECORDS && now >= Math.max(0.2, 3 * usual);
    return isMover && lasts && lead >= -axis.binsOf(LATE_MINUTES) ? [{ holder, from, lead, own, now, usual }] : [];
  });
  if (movers.length === 0) return undefined;
  const [{ holder, from, lead, own, now, usual }] = movers;
  const order = lead > 1 ? `went first, ${formatDuration(lead * axis.width * 1000)} before the rest, and ` : '';
  const count = (mean: number): string =>
    mean < 0.05 ? 'almost none' : String(Number(mean.toFixed(mean < 10 ? 1 : 0)));
  const earlier = lengthOf(before) > 0 ? `, against ${count(usual)} before` : '';
  return {
    causes: movers.filter((each) => each.holder.inside >= 0.7 * holder.inside).map((each) => asCause(each.holder)),
    from,
    rows: axis.rowsIn({ from, to: period.to }, own),
    text: `requests${scopeText([holder])} ${order}took ${formatShare(holder.inside)} of all request time (${count(now)} in flight on average${earlier})`,
  };
}
