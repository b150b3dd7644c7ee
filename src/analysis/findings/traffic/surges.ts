// Surges of requests. One is a finding if it is abuse, or if it comes with another incident.
import { formatCount, formatDuration, formatShare, plural } from '../../../common/wording';
import { keepRows } from '../../row-predicates';
import { sampleOf, type Rows } from '../../rows';
import { SAMPLE_ROWS, type DetectionContext } from '../detection-context';
import type { Incident } from '../incident';
import { causesOf, scopeText, within, type Scope } from '../scope';
import { asCause, heavyValues } from '../standouts';
import { lengthOf, meanIn, sumIn } from '../time-axis';
import { Role } from '../visitors';
import { abuseOf, FILTERED, UNKNOWN, type Abuse } from './abuse';
import { sharpRises, type Rise } from './sharp-rises';

interface Surge extends Rise {
  scope: Scope;
}

const OF_THE_WHOLE = { factor: 2, least: 300, leastPerMinute: 5 };
const OF_A_PART = { ...OF_THE_WHOLE, factor: 3 };
/** Where clients cannot be told apart, so large a rise is worth a look whatever it is. */
const EXTREME = 10;
const MAX_RUSH_MINUTES = 240;
const MAX_JUDGED = 100;
/** Who sent a flood matters more than what it asked for. */
const SENDERS = ['client', 'network', 'user', 'bot', 'agent', 'referrer'];

const surplus = ({ seen, expected }: Rise): number => seen - expected;

/** Highest for the slice that holds all of a surge and little else. */
const purity = (rise: Rise): number =>
  rise.seen * Math.log(rise.seen / Math.max(rise.expected, rise.seen / 100)) - surplus(rise);

function judge(context: DetectionContext, surge: Surge, rows: Rows): Abuse | undefined {
  const { axis, table, visitors, options } = context;
  const isUnseen = context.shareOf(rows, (row) => visitors.roleOf(row) === Role.Shared) > 0.5;
  const isSteady = surge.expected >= (OF_THE_WHOLE.leastPerMinute * lengthOf(surge) * axis.width) / 60;
  const arePeople = context.shareOf(rows, (row) => context.isStatic(row)) >= 0.1;
  const isExtreme =
    surge.scope.length === 0 && surge.seen >= EXTREME * surge.expected && isSteady && isUnseen && !arePeople;
  const isAskedFor = options.isFiltered && context.shareOf(rows, (row) => table.failed[row] === 1) > 0.9;
  if (isAskedFor) return FILTERED;
  return abuseOf(context, surge, rows) ?? (isExtreme ? UNKNOWN : undefined);
}

/** Whether it added much to the site's load, and passed sooner than a day's traffic does. */
function isRush({ axis, slices: [{ requests }] }: DetectionContext, surge: Surge): boolean {
  const isLarge =
    meanIn(requests, surge) >= 1.5 * meanIn(requests, surge.side) && surplus(surge) >= sumIn(requests, surge) / 4;
  return isLarge && lengthOf(surge) <= axis.binsOf(MAX_RUSH_MINUTES);
}

function describe(context: DetectionContext, surge: Surge, rows: Rows, abuse: Abuse | undefined): Incident {
  const { axis, table, visitors, fields, options } = context;
  const [sample, [, others]] = [sampleOf(rows, SAMPLE_ROWS), context.samples(surge)];
  const heavy = heavyValues(table, abuse ? fields.toExplain(sample) : fields.watched, [sample, others]);
  const sender = SENDERS.flatMap((name) => heavy.filter(({ field, inside }) => field.name === name && inside >= 0.8));
  const route = heavy.filter(({ field, inside }) => field.name === 'route' && inside >= 0.8);
  const named = [...sender.slice(0, 1), ...route];
  const causes = [...named, ...heavy].map(asCause);
  const clients = visitors.addresses(rows);
  const side = `the ${formatDuration(lengthOf(surge.side) * axis.width * 1000)} ${surge.side.from < surge.from ? 'before' : 'after'}`;
  const { scope } = surge;
  const more = named.filter(({ field }) => !scope.some((condition) => condition.field === field));
  return {
    ...axis.secondsOf(surge),
    kind: 'surge',
    what: `${options.isFiltered ? 'matching ' : ''}traffic${scopeText(scope)} rose to ${formatCount(surge.seen)} requests${clients > 1 ? ` from ${plural(clients, 'client')}` : ''}`,
    detail: `, against ${formatCount(context.requests(within(scope, axis.rowsIn(surge.side))))} in ${side}`,
    notes: [
      ...more.map((each) => `${formatShare(each.inside)} were requests${scopeText([each])}`),
      ...(abuse?.name ? [`it looks like ${abuse.name}`] : []),
    ],
    advice: abuse?.advice ?? 'Check whether the site has the capacity for this traffic, or limit it.',
    scope,
    causes: [...causes, ...causesOf(table, surge.scope, sample, others)],
    rows,
    harm: surplus(surge) * 0.3,
    isHarmless: !abuse,
  };
}

/** Throws MissingColumns. */
export function surges(context: DetectionContext): Incident[] {
  const { axis, visitors, slices } = context;
  const all = slices.flatMap(({ scope, requests }) =>
    sharpRises(requests, axis, scope.length === 0 ? OF_THE_WHOLE : OF_A_PART).map((rise) => ({ ...rise, scope })),
  );
  // A harmless surge may have abuse within it, so only abuse keeps its rows from being told again as abuse.
  const [told, toldAsAbuse] = [new Uint8Array(context.table.rows), new Uint8Array(context.table.rows)];
  const incidents: Incident[] = [];
  for (const surge of all.sort((a, b) => purity(b) - purity(a)).slice(0, MAX_JUDGED)) {
    const rows = within(surge.scope, axis.rowsIn(surge));
    const isIn = (marks: Uint8Array): boolean => {
      const known = keepRows(rows, (row) => marks[row] === 1 || visitors.roleOf(row) === Role.Scanner);
      return context.requests(known) >= 0.5 * surplus(surge);
    };
    if (isIn(toldAsAbuse)) continue;
    const abuse = judge(context, surge, rows);
    if (!abuse && (!isRush(context, surge) || isIn(told))) continue;
    for (const row of rows) [told[row], toldAsAbuse[row]] = [1, toldAsAbuse[row] | Number(abuse !== undefined)];
    incidents.push(describe(context, surge, rows, abuse));
  }
  return incidents;
}
