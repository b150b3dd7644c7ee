// A group of incidents as the user gets it.
import { periodTerm } from '../../common/filter-terms';
import type { Affected, FindingKind } from '../../common/findings';
import { formatPeriod, isoTime } from '../../common/wording';
import type { Place } from '../../table/request-table';
import { joinRows } from '../rows';
import type { DetectionContext } from './detection-context';
import type { Cause, Incident } from './incident';
import { isFringe } from './merge';
import { hull } from './time-axis';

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

export function toFinding(group: Incident[], context: DetectionContext): Finding {
  const [lead] = group;
  const period = hull(group.filter(({ isHarmless }) => !isHarmless));
  const [from, to] = [isoTime(period.from), isoTime(period.to)];
  const told = group.filter((each) => each === lead || !isFringe(each, lead)).slice(0, MAX_TOLD);
  const clauses = told.flatMap(({ what, detail = '', notes = [] }, n) => [n === 0 ? what + detail : what, ...notes]);
  const text = `${[...new Set(clauses)].join('; ')}.`;
  const margin = lead.kind === 'drop' ? 5 * context.axis.width : 0;
  const time = lead.kind === 'standing' ? [] : [periodTerm(isoTime(period.from - margin), isoTime(period.to + margin))];
  const terms = [...time, ...lead.scope.map(({ field, keys }) => field.term(keys)), ...(lead.terms ?? [])];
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
    filter: terms.join(' '),
    example: exampleRow === undefined ? null : context.table.placeOf(exampleRow),
  };
}
