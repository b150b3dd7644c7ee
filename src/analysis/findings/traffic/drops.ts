// Traffic that went missing: all of it, all but the monitors', or one part's.
import { formatCount, formatDuration, plural } from '../../../common/wording';
import { keepRows } from '../../row-predicates';
import type { Rows } from '../../rows';
import { median, sum } from '../../statistics';
import type { DetectionContext } from '../detection-context';
import type { Incident } from '../incident';
import { holds, scopeText, within, type Condition, type Scope } from '../scope';
import type { Slice } from '../slices';
import { sharesByKey } from '../standouts';
import { lengthOf, likeness, overlap, sumIn, type Period } from '../time-axis';
import { Role } from '../visitors';
import { sharpFalls, type Fall } from './sharp-falls';

interface Drop extends Fall {
  scope: Scope;
  /** Whether the requests of monitors are left out. */
  ofPeople?: boolean;
}

const OF_THE_SITE = { depth: 0.4, evidence: 14 };
const OF_A_PART = { depth: 0.15, evidence: 20 };
/** These come and go as they please. */
const PASSING = ['client', 'network', 'user', 'bot'];
const MIN_CLIENTS = 10;
const MIN_PART_REQUESTS = 200;
const NO_ROWS = new Uint32Array(0);

const isPerson = ({ visitors }: DetectionContext, row: number): boolean => visitors.roleOf(row) <= Role.Shared;

/** A visitor counts once in a bin, and any other client with each request. */
function clientsIn(
  { visitors, table }: DetectionContext,
  rows: Rows,
  bin: number,
  lastBin: Int32Array,
  most: Role,
): number {
  const { roles } = visitors;
  const { weight } = table;
  const clients = table.column('client').ids;
  let count = 0;
  for (let i = 0; i < rows.length; i++) {
    const client = clients[rows[i]];
    const role: Role = roles[client];
    const isNew = +(lastBin[client] !== bin) | +(role === Role.Shared) | +(role === Role.Monitor);
    lastBin[client] = bin;
    count += (isNew & +(role <= most)) * (weight ? weight[rows[i]] : 1);
  }
  return count;
}

/** The clients in each bin, so that one crawler's burst does not pass for the usual level. */
function clientSeries(context: DetectionContext, ofPeople: boolean): Float64Array {
  const { axis, visitors } = context;
  const lastBin = new Int32Array(visitors.roles.length).fill(-1);
  return new Float64Array(axis.bins).map((_, bin) =>
    clientsIn(context, axis.rowsIn({ from: bin, to: bin + 1 }), bin, lastBin, ofPeople ? Role.Shared : Role.Scanner),
  );
}

function siteDrops(context: DetectionContext): Drop[] {
  const { axis, visitors } = context;
  const falls = (ofPeople: boolean): Fall[] => {
    const counted = (period: Period): Rows =>
      keepRows(axis.rowsIn(period), (row) => !ofPeople || isPerson(context, row));
    const rate = (period: Period): number => context.requests(counted(period)) / lengthOf(period);
    const rule = {
      ...OF_THE_SITE,
      mayLast: ofPeople,
      arrivalsIn: (period: Period) => visitors.arrivals(counted(period)),
    };
    // As many requests from fewer addresses are a new proxy.
    return sharpFalls(clientSeries(context, ofPeople), axis, rule).filter(
      (fall) => rate(fall) < Math.min(...fall.sides.map(rate)) / 2,
    );
  };
  const ofAll = falls(false);
  const ofPeople = visitors.roles.includes(Role.Monitor) ? falls(true) : [];
  return [
    ...ofPeople.map((fall) => ({ ...fall, scope: [], ofPeople: true })),
    ...ofAll
      .filter((fall) => !ofPeople.some((other) => overlap(fall, other) > 0))
      .map((fall) => ({ ...fall, scope: [] })),
  ];
}

/** Whether new values took over its traffic, as after a renaming or a swap of servers. */
function isReplaced({ axis, table }: DetectionContext, { field, keys }: Condition, fall: Fall): boolean {
  const [before, during] = [fall.sides[0], fall].map((period) => sharesByKey(table, axis.rowsIn(period), field));
  return (
    sum(during.filter((share, key) => share > 10 * before[key] && share > 0.2 * before[keys[0]])) > before[keys[0]] / 2
  );
}

function partDrops(context: DetectionContext, { scope, requests, total }: Slice): Drop[] {
  const { axis, visitors, slices } = context;
  if (PASSING.includes(scope[0].field.name) || total < MIN_PART_REQUESTS) return [];
  const whole = slices[0].requests;
  const arrivalsIn = (period: Period): number => visitors.arrivals(within(scope, axis.rowsIn(period)));
  return sharpFalls(requests, axis, { ...OF_A_PART, whole, mayLast: true, arrivalsIn })
    .filter((fall) => {
      // A part that shows only in a burst was not missing for the rest of the log.
      const shareIn = (period: Period): number => sumIn(requests, period) / sumIn(whole, period);
      const step = lengthOf(fall.sides[0]);
      const blocks = Array.from({ length: axis.bins / step }, (_, n) => ({ from: n * step, to: (n + 1) * step }));
      const others = blocks.filter((block) => overlap(block, fall) === 0 && sumIn(whole, block) > 0);
      const isUsual = shareIn(fall.sides[0]) <= 3 * median(others.map(shareIn));
      return (
        isUsual &&
        !isReplaced(context, scope[0], fall) &&
        visitors.areAtLeast(MIN_CLIENTS, within(scope, axis.rowsIn(fall.sides[0])))
      );
    })
    .map((fall) => ({ ...fall, scope }));
}

/** One for each loss: a server, its site and its files may all fall silent together. */
function findDrops(context: DetectionContext): Drop[] {
  const missing = ({ seen, expected }: Fall): number => expected - seen;
  const parts = context.slices.slice(1).flatMap((slice) => partDrops(context, slice));
  const kept: Drop[] = [];
  for (const drop of parts.sort((a, b) => Math.round(10 * Math.log(missing(b) / missing(a))))) {
    const same = kept.find((other) => likeness(drop, other) > 0.6);
    if (!same) kept.push(drop);
    else if (same.scope[0].field === drop.scope[0].field)
      same.scope = [{ ...same.scope[0], keys: [...same.scope[0].keys, ...drop.scope[0].keys] }];
  }
  // What is left of the site in a drop has another mix, unless the part that went missing is all there is to it.
  const ofSite = siteDrops(context);
  const explains = (part: Drop, site: Drop): boolean => {
    const restRate = (period: Period): number =>
      keepRows(context.axis.rowsIn(period), (row) => !holds(part.scope, row) && isPerson(context, row)).length /
      lengthOf(period);
    return restRate(site) > 0 && restRate(site) >= 0.6 * restRate(site.sides[0]);
  };
  const unexplained = ofSite.filter((site) => !kept.some((part) => overlap(site, part) > 0.5 && explains(part, site)));
  return [...unexplained, ...kept.filter((part) => !unexplained.some((site) => overlap(part, site) > 0.3))];
}

function describe(context: DetectionContext, drop: Drop): Incident {
  const { axis, options } = context;
  const { scope, sides } = drop;
  const counted = (rows: Rows): Rows =>
    drop.ofPeople ? keepRows(rows, (row) => isPerson(context, row)) : within(scope, rows);
  const [seen, all] = [counted(axis.rowsIn(drop)), axis.rowsIn(drop)].map((rows) => context.requests(rows));
  const beside = sides.map((side) => context.requests(counted(axis.rowsIn(side))));
  const besideText = sides.map(
    (side, n) =>
      `${formatCount(beside[n])} in the ${formatDuration(lengthOf(side) * axis.width * 1000)} ${n ? 'after' : 'before'}`,
  );
  const noun = `${options.isFiltered ? 'matching ' : ''}request`;
  const count = seen === 0 ? `no ${noun}s` : `only ${plural(seen, noun)}`;
  const probesGoOn = drop.ofPeople && all > seen;
  const isSilent = scope.length === 0 && all === 0 && !options.isFiltered;
  const lost = Math.min(...sides.map((side, n) => beside[n] / lengthOf(side))) * lengthOf(drop) - seen;
  return {
    ...axis.secondsOf(drop),
    kind: 'drop',
    what: `${count}${scopeText(scope)} ${seen === 1 ? 'was' : 'were'} logged${probesGoOn ? " besides the monitors'" : ''}`,
    detail: `, against ${besideText.join(' and ')}${isSilent ? ', so the site was down, cut off or not logging' : ''}`,
    advice:
      scope.length > 0
        ? 'Check what sends that traffic here: the load balancer, the binding, or the page or program that makes the requests.'
        : isSilent
          ? "Check the HTTPERR log and the System event log for these minutes, and that the log's disk was not full."
          : 'Check what stands before the server: DNS, the certificate, the CDN and the firewall.',
    scope,
    causes: scope.flatMap(({ field, keys }) =>
      keys.map((key) => ({ field: field.name, value: field.label(key) ?? '', inside: null, outside: null })),
    ),
    rows: NO_ROWS,
    harm: Math.max(1, lost) * (scope.length > 0 ? 1 : 4),
  };
}

export const drops = (context: DetectionContext): Incident[] =>
  findDrops(context).map((drop) => describe(context, drop));
