// What to check next, from the symptom and from the kind of request that had it.
import type { Scope } from '../scope';
import type { Symptom } from './symptoms';

const BY_FIELD = new Map(
  Object.entries({
    server: 'Take that server out of rotation, and compare its event log, load and deployment with the others.',
    client: 'Find out who that client is, and what it began to send.',
    network: "Check that network's link and proxy, and who is behind it.",
    user: "Check that account's data and permissions.",
    agent: 'Check what that client program, or its new version, sends differently.',
    bot: 'Check what that program asks for, and whether to limit it.',
  }),
);

export const REDIRECT_ADVICE = 'Follow one of the redirects, and check the rule or the sign-in that sends it.';

/** For everything, and for some routes. */
const BY_SYMPTOM: Record<Symptom['name'], [string, string]> = {
  failed: [
    "Check the Application event log for the first minute, then what all routes share: the database, the pool's health and the last deployment.",
    "Read the application's exceptions for the first minute, and check what was deployed or what the route calls.",
  ],
  slow: [
    "Check the server's CPU, memory and disk, and the database, at the first minute.",
    'Check the queries and services that the route calls.',
  ],
  stalled: [
    'Look for locks, garbage collection or an exhausted thread or connection pool at the first minute.',
    'Look for a lock or a time-out in what the route calls.',
  ],
  missing: [
    "Check the site's physical path, handlers and rewrite rules, and the last deployment.",
    'Check whether it was moved or left out of a deployment, and which pages link to it.',
  ],
  refused: [
    'Check the identity provider or domain controller, and any change to permissions or limits.',
    "Check the route's permissions and limits, and what its callers send.",
  ],
  shrunk: [
    'Open a page: the site may be serving an error or a maintenance page with status 200.',
    'Open it: it may be serving an error page or an empty result with status 200.',
  ],
  redirected: ['Check the rewrite rules, the sign-in cookie and the scheme that the proxy passes on.', REDIRECT_ADVICE],
};

export function adviceFor({ name }: Symptom, scope: Scope): string {
  const [everything, route] = BY_SYMPTOM[name];
  const other = scope.find(({ field }) => field.name !== 'route')?.field.name;
  if (other === undefined) return scope.length === 0 ? everything : route;
  if (other === 'referrer' && name === 'missing')
    return 'Have the link on that page corrected, or redirect its target.';
  return (
    BY_FIELD.get(other) ?? `Check what is particular to that ${other}: its data, its configuration and what serves it.`
  );
}

export const DRIFT_ADVICE =
  "Check the worker process's memory, handles and garbage collection over these hours, as for a leak.";

export const MOVER_ADVICE =
  'Check what those requests wait for or carry, and limit them: the others were probably queued behind them.';
