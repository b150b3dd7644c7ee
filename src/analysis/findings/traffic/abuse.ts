// What a surge of requests is. People who arrive in a rush, and a job that loads data, are no abuse.
import type { Dimension } from '../../columns/dimensions';
import { HANDSHAKE } from '../../columns/false-alarms';
import { networkMatcher } from '../../filter/networks';
import { keepRows } from '../../row-predicates';
import type { Rows } from '../../rows';
import { sum } from '../../statistics';
import type { DetectionContext } from '../detection-context';
import { REDIRECT_ADVICE } from '../symptoms/advice';
import { isRedirect, REFUSED } from '../symptoms/symptoms';
import { lengthOf, type Period } from '../time-axis';
import { Role } from '../visitors';
import { haveManyQueries, isLoop, repeatedShare } from './repeats';
import type { Rise } from './sharp-rises';

export interface Abuse {
  /** To follow "it looks like". */
  name: string;
  advice: string;
}

const GUESSING: Abuse = {
  name: 'password guessing, or a client that cannot sign in',
  advice: 'Check which accounts were tried and whether any attempt succeeded, and limit the rate of sign-ins.',
};
const LOOP: Abuse = {
  name: 'a redirect loop',
  advice: REDIRECT_ADVICE,
};
const RETRIES: Abuse = {
  name: 'retries or a flood: the same clients asked for the same path again and again',
  advice: 'Find out what those clients wait for, and make them back off or block them.',
};
const SCRAPING: Abuse = {
  name: 'a scraper or a crawler',
  advice: 'Check who it is, and limit its rate or block it.',
};
const HOTLINKING: Abuse = {
  name: 'hotlinking: those clients took files and no pages',
  advice: 'Check the referrers, and refuse them or move the files to a CDN.',
};
export const FILTERED: Abuse = {
  name: '',
  advice: 'Run it without the filter on the outcome, to see the share of these and their cause.',
};
export const UNKNOWN: Abuse = {
  name: '',
  advice: 'Check who sent them; behind a proxy, log X-Forwarded-For to tell.',
};

const SIGN_IN = /log[io]n|sign-?in|passw|auth(?!ors?\b)|token/;
const PRIVATE_NETWORKS = ['10.0.0.0/8', '172.16.0.0/12', '192.168.0.0/16', '127.0.0.0/8', 'fc00::/7', '::1/128'];
const MOST = 0.7;
/** Less is not worth an engineer's time, whatever it is: in requests a minute, and as a share of the site's. */
const MIN_RATE = 20;
const MIN_SHARE = 0.15;
/** More than a person asks for. */
const MACHINE_REQUESTS = 100;
const RETRY_SECONDS = 60;

/** A test of rows by their value, which is tried once for each value. */
function byValue({ keys, label }: Dimension, test: (value: string) => boolean): (row: number) => boolean {
  const known = new Map<number, boolean>();
  return (row) => {
    const passes = known.get(keys[row]) ?? test(label(keys[row]) ?? '');
    known.set(keys[row], passes);
    return passes;
  };
}

export function abuseOf(context: DetectionContext, period: Rise, all: Rows): Abuse | undefined {
  const { axis, table, visitors, symptoms, view } = context;
  // Handshakes and the ranges of one video repeat a path by design.
  const rows = keepRows(all, (row) => view.falseAlarms[row] !== HANDSHAKE && table.status[row] !== 206);
  if (rows.length < 0.25 * all.length) return undefined;
  const most = (test: (row: number) => boolean, among = rows): boolean => context.shareOf(among, test) >= MOST;
  const isStatic = (row: number): boolean => context.isStatic(row);
  const isRead = byValue(view.dimension('method'), (method) => /^(GET|HEAD|)$/i.test(method));
  const isSignIn = byValue(view.dimension('route'), (route) => SIGN_IN.test(route));
  const isAttempt = (row: number): boolean =>
    (isSignIn(row) && !isRead(row)) || (table.status[row] === 401 && symptoms.has(REFUSED, row));

  const during = axis.rowsIn(period);
  const isSender = new Uint8Array(visitors.roles.length);
  for (const row of rows) isSender[visitors.clientOf(row)] = 1;
  const allTheirs = keepRows(during, (row) => isSender[visitors.clientOf(row)] === 1);
  const areKnown = !most((row) => visitors.roleOf(row) === Role.Shared);
  const [, others] = context.samples(period);

  // People who sign in go on to other pages.
  const restRate = (when: Period): number =>
    context.requests(keepRows(axis.rowsIn(when), (row) => !isAttempt(row))) / lengthOf(when);
  const onlyAttempts = (): boolean =>
    areKnown ? context.shareOf(allTheirs, isAttempt) >= 0.4 : restRate(period) < 1.5 * restRate(period.side);
  if (most(isAttempt) && onlyAttempts()) return GUESSING;
  if (most((row) => isRedirect(table.status[row])) && isLoop(context, rows)) return LOOP;

  const { from, to } = axis.secondsOf(period);
  const requests = context.requests(rows);
  if (requests < (MIN_RATE * (to - from)) / 60 || requests < MIN_SHARE * context.requests(during)) return undefined;
  const sent = visitors.recordsByClient(rows);
  if (most(isStatic))
    return areKnown && sent.length >= 20 && context.shareOf(allTheirs, isStatic) > 0.95 ? HOTLINKING : undefined;

  const matchers = PRIVATE_NETWORKS.flatMap((network) => networkMatcher(network) ?? []);
  const isInside =
    areKnown && most(byValue(view.dimension('client'), (client) => matchers.some((matches) => matches(client))));
  const isJob =
    sum(sent.subarray(0, 2)) >= MOST * rows.length &&
    !most(isRead) &&
    context.shareOf(rows, (row) => table.failed[row] === 1) < 0.3;
  if (isJob && areKnown) return undefined;
  if (repeatedShare(context, rows, RETRY_SECONDS) >= MOST && !haveManyQueries(context, rows)) return RETRIES;
  if (isInside || !most(isRead)) return undefined;
  const usualFiles = context.shareOf(others, isStatic);
  const takesNoFiles = usualFiles >= 0.1 && context.shareOf(allTheirs, isStatic) < usualFiles / (areKnown ? 4 : 2);
  const areHeavy = areKnown && sum(sent.filter((count) => count >= MACHINE_REQUESTS)) >= MOST * rows.length;
  return areHeavy || takesNoFiles || most(byValue(view.dimension('bot'), (bot) => bot !== '')) ? SCRAPING : undefined;
}
