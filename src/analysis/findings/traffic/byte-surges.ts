// Periods in which far more bytes were sent, and not because more people came.
import { formatBytes, formatShare } from '../../../common/wording';
import { keepRows } from '../../row-predicates';
import { sampleOf } from '../../rows';
import { SAMPLE_ROWS, type DetectionContext } from '../detection-context';
import type { Incident } from '../incident';
import { scopeText, within } from '../scope';
import { asCause, heavyValues } from '../standouts';
import { lengthOf, overlap, sumIn, type Period } from '../time-axis';
import { sharpRises, type Rise } from './sharp-rises';

const MEGABYTE = 2 ** 20;
const RULE = { factor: 4, least: 200 * MEGABYTE, leastPerMinute: MEGABYTE };
/** A few large downloads fall together by chance. */
const MIN_RESPONSES = 30;
const MIN_GROWTH = 2.5;

/** How many responses of one size would be as even as these. The ranges that one client took of a video are one. */
function responses({ axis, table, visitors }: DetectionContext, period: Period): number {
  const ranges = new Map<number, number>();
  let [total, squares] = [0, 0];
  for (const row of axis.rowsIn(period)) {
    const bytes = (table.bytes[row] || 0) * (table.weight?.[row] ?? 1);
    total += bytes;
    if (table.status[row] === 206)
      ranges.set(visitors.clientOf(row), (ranges.get(visitors.clientOf(row)) ?? 0) + bytes);
    else squares += bytes ** 2;
  }
  for (const bytes of ranges.values()) squares += bytes ** 2;
  return total ** 2 / squares;
}

/** Throws MissingColumns. */
export function byteSurges(context: DetectionContext): Incident[] {
  const { axis, table, fields, slices } = context;
  const [bytes, { requests, total: allRequests }] = [context.bytes, slices[0]];
  const allBytes = sumIn(bytes, axis.whole);
  const kept: Rise[] = [];
  for (const rise of sharpRises(bytes, axis, RULE).sort((a, b) => b.seen - b.expected - (a.seen - a.expected))) {
    const count = sumIn(requests, rise);
    const isLarger =
      count <= 0.75 * allRequests && rise.seen / count >= (MIN_GROWTH * (allBytes - rise.seen)) / (allRequests - count);
    if (isLarger && !kept.some((other) => overlap(rise, other) > 0) && responses(context, rise) >= MIN_RESPONSES)
      kept.push(rise);
  }
  return kept.map((rise) => {
    const all = axis.rowsIn(rise);
    const large = keepRows(all, (row) => table.bytes[row] >= rise.seen / sumIn(requests, rise));
    const candidates = fields.toExplain(sampleOf(large, SAMPLE_ROWS));
    const heavy = heavyValues(table, candidates, context.samples(rise), table.bytes);
    const scope = heavy.slice(0, 1);
    const usual = (rise.expected / lengthOf(rise) / axis.width) * 60;
    return {
      ...axis.secondsOf(rise),
      kind: 'surge',
      what: `${formatBytes(rise.seen)} were sent, or ${formatBytes((rise.seen / lengthOf(rise) / axis.width) * 60)} a minute`,
      detail: `, against ${formatBytes(usual)} a minute just ${rise.side.from < rise.from ? 'before' : 'after'}`,
      notes: heavy.slice(0, 2).map((each) => `${formatShare(each.inside)} went to requests${scopeText([each])}`),
      advice: 'Check who takes those responses and why they are so large, and cache, compress or limit them.',
      scope,
      causes: heavy.slice(0, 4).map(asCause),
      rows: within(scope, large),
      harm: (rise.seen - rise.expected) / (10 * MEGABYTE),
    };
  });
}
