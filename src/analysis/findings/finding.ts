// A group of incidents as the user gets it.
import { periodTerm } from '../../common/filter-terms';
import type { Affected, FindingKind } from '../../common/findings';
import { formatDuration, formatPeriod, isoTime } from '../../common/wording';
import type { Place } from '../../table/request-table';
import { joinRows } from '../rows';
import type { DetectionContext } from './detection-context';
import type { Incident } from './incident';
import { isFringe } from './merge';
import type { Cause } from './scope';
import { hull, lengthOf, type Period } from './time-axis';

export interface Finding {
  from: string;
  /** The first moment after it. */
  to: string;
  kind: FindingKind;
  /** One sentence, with the period in UTC. */
  summary: string;
  /** The same without the period. */
  description: string;
  causes: Cause[];
  /** Null where the requests never reached the log. */
  affected: Affected | null;
  /** One sentence on what to check next. */
  advice: string;
  /** Selects the requests in question; for a drop, those around it. */
  filter: string;
  example: Place | null;
}

const MAX_TOLD = 3;
const MAX_PERIODS = 24;
const MAX_CAUSES = 8;

function causesOf(group: Incident[]): Cause[] {
  const all = group.flatMap(({ causes }) => causes);
  const distinct = all.filter((a, index) => all.findIndex((b) => a.field === b.field && a.value === b.value) === index);
  // A status describes the trouble, and any other value explains it.
  return distinct.sort((a, b) => Number(a.field === 'status') - Number(b.field === 'status')).slice(0, MAX_CAUSES);
}

function affectedBy(group: Incident[], context: DetectionContext): Affected | null {
  const sufferers = group.filter(({ kind }) => kind !== 'surge' || group[0].kind === 'surge');
  const rows = joinRows(sufferers.map((each) => each.rows))
    .sort()
    .filter((row, at, all) => row !== all[at - 1]);
  if (rows.length === 0) return null;
  return { requests: Math.round(context.requests(rows)), clients: context.visitors.addresses(rows) || null };
}

function filterOf(group: Incident[], period: Period, { axis }: DetectionContext): string {
  const [lead] = group;
  const margin = lead.kind === 'drop' ? 5 * axis.width : 0;
  const whole = lead.kind === 'standing' ? [] : [{ from: period.from - margin, to: period.to + margin }];
  const periods = lead.bursts && lead.bursts.length <= MAX_PERIODS ? lead.bursts : whole;
  const time = periods
    .map(({ from, to }) => periodTerm(isoTime(from), isoTime(to)))
    .join()
    .replaceAll(',time:', ',');
  // The lead's own terms would leave out the requests of the others.
  const terms = group.slice(1).some(({ rows }) => rows.length > 0) ? [] : (lead.terms ?? []);
  return [time, ...lead.scope.map(({ field, keys }) => field.term(keys)), ...terms].filter(Boolean).join(' ');
}

export function toFinding(group: Incident[], context: DetectionContext): Finding {
  const [lead] = group;
  const period = hull(group.filter(({ isHarmless }) => !isHarmless));
  const [from, to] = [isoTime(period.from), isoTime(period.to)];
  const told = group.filter((each) => each === lead || !isFringe(each, lead)).slice(0, MAX_TOLD);
  // A count that is of only a part of the period says so.
  const lasting = (each: Incident): string =>
    lengthOf(each) < 0.7 * lengthOf(period) ? ` within ${formatDuration(1000 * lengthOf(each))}` : '';
  const clauses = told.flatMap(({ what, detail = '', notes = [] }, n) => [
    what + lasting(told[n]) + (n === 0 ? detail : ''),
    ...notes,
  ]);
  const text = `${[...new Set(clauses)].join('; ')}.`;
  const exampleRow = lead.exampleRow ?? lead.rows.at(lead.rows.length >> 1);
  return {
    from,
    to,
    kind: lead.kind,
    summary: `From ${formatPeriod(from, to)}, ${text}`,
    description: text[0].toUpperCase() + text.slice(1),
    causes: causesOf(told),
    affected: affectedBy(group, context),
    advice: lead.advice,
    filter: filterOf(group, period, context),
    example: exampleRow === undefined ? null : context.table.placeOf(exampleRow),
  };
}
