// One file or one client that takes most of the bytes.
import { formatBytes, formatShare } from '../../../common/wording';
import { sum } from '../../statistics';
import type { DetectionContext } from '../detection-context';
import type { Incident } from '../incident';
import { scopeText, within } from '../scope';
import { sharesByKey } from '../standouts';
import { Role } from '../visitors';
import type { Problem } from './standing';

const MEGABYTE = 2 ** 20;
const MIN_BYTES = 50 * MEGABYTE;
const MIN_SHARE = 0.5;
/** It is no news that what most requests are takes most of the bytes. */
const MAX_REQUEST_SHARE = { resource: 0.2, client: 0.5 };

const ADVICE = {
  resource: 'Check whether it can be smaller, cached for longer or served from a CDN.',
  client: 'Find out who that client is, and whether it needs so much.',
};

export function bandwidth(context: DetectionContext, surges: Incident[]): Problem[] {
  const { axis, table, fields, visitors } = context;
  const total = sum(context.bytes);
  if (total * MIN_SHARE < MIN_BYTES) return [];
  const problems = (['resource', 'client'] as const).flatMap((name): Problem[] => {
    const field = fields.get(name);
    const shares = sharesByKey(table, axis.rows, field, table.bytes);
    const key = shares.findIndex((share) => share > MIN_SHARE);
    if (key < 0 || !field.isNamed(key) || (name === 'client' && visitors.roles[key] === (Role.Shared as number)))
      return [];
    const scope = [{ field, keys: [key] }];
    const rows = within(scope, axis.rows);
    const ofRequests = context.requests(rows) / context.requests(axis.rows);
    const inSurge = (row: number): boolean =>
      surges.some(({ from, to }) => table.time[row] >= from && table.time[row] < to);
    if (ofRequests > MAX_REQUEST_SHARE[name] || context.shareOf(rows, inSurge) > 0.5) return [];
    return [
      {
        what: `requests${scopeText(scope)} took ${formatShare(shares[key])} of all bytes sent`,
        detail: ` (${formatBytes(shares[key] * total)}), and were ${formatShare(ofRequests)} of all requests`,
        advice: ADVICE[name],
        scope,
        causes: [{ field: name, value: field.label(key) ?? '', inside: shares[key], outside: null }],
        rows,
        harm: (shares[key] * total) / (100 * MEGABYTE),
      },
    ];
  });
  return problems.slice(0, 1);
}
