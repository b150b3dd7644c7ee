// Random sites with one planted incident each, and the judging of findings against what was planted.
import type { Finding } from '../../src/analysis/findings/finding';
import { Random } from './random';
import { FLOODER, SERVERS, START, type Incident, type Site } from './site-log';

export function randomSite(seed: number, kind?: Incident['kind']): Site {
  const random = new Random(seed + 1e6);
  const site = { seed, visitsPerMinute: random.between(25, 120), days: random.chance(0.15) ? 2 : 1 };
  if (!kind) return site;
  const from = random.whole(6 * 60, 22 * 60);
  const burst = kind === 'route-errors' || kind === 'site-errors';
  const slow = kind === 'slow-route' || (kind === 'bad-server' && random.chance(0.5));
  const incident = {
    kind,
    from,
    to: from + (kind === 'slow-route' ? random.whole(15, 60) : random.whole(5, 45)),
    factor: slow ? random.between(5, 20) : kind === 'flood' ? random.between(2, 8) : 1,
    failing: burst || (kind === 'bad-server' && !slow) ? random.between(0.25, 0.9) : 0,
  };
  return { ...site, incident };
}

const FIRST_CAUSE = {
  'slow-route': 'route /api/pay',
  'route-errors': 'route /search',
  'site-errors': 'status 503',
  flood: `client ${FLOODER}`,
  'bad-server': `server ${SERVERS[1]}`,
  outage: 'none',
};

/** The worst finding must cover the incident (over half of their union) and name its cause first. */
export function foundIt(incident: Incident, [finding]: Finding[]): boolean {
  if (!finding) return false;
  const [from, to] = [finding.from, finding.to].map((iso) => (Date.parse(iso) / 1000 - START) / 60);
  const shared =
    (Math.min(to, incident.to) - Math.max(from, incident.from)) /
    (Math.max(to, incident.to) - Math.min(from, incident.from));
  const [cause] = finding.causes;
  const rightKind = incident.kind !== 'outage' || finding.kind === 'drop';
  return shared > 0.5 && rightKind && (cause ? `${cause.field} ${cause.value}` : 'none') === FIRST_CAUSE[incident.kind];
}
