// Periods in which far more requests than usual were slow or failed.
import { median, sum } from '../statistics';
import type { Symptom } from './norms';
import { strongRuns } from './runs';
import type { Series } from './series';
import type { Period, TimeAxis } from './time-axis';

/** `step`: the rise in share that the search looks for. `least`: the fewest requests worth a finding. */
const RULES: Record<Symptom, { step: number; least: number }> = {
  slow: { step: 0.45, least: 12 },
  failed: { step: 0.04, least: 8 },
  refused: { step: 0.3, least: 50 },
};

const EVIDENCE = 20;
const BLOCKS = 24;
const MIN_BLOCK_REQUESTS = 20;
/** How many times its surroundings a share must be. The daily rise and fall is too gradual to pass. */
const CONTRAST = 3;

/** The median over blocks of equally many requests, which an incident in a few of them does not move. */
function usualShare(requests: Uint32Array, hits: Uint32Array): number {
  const blockRequests = Math.max(MIN_BLOCK_REQUESTS, sum(requests) / BLOCKS);
  const shares: number[] = [];
  let seen = 0;
  let hit = 0;
  requests.forEach((count, bin) => {
    seen += count;
    hit += hits[bin];
    if (seen < blockRequests) return;
    shares.push(hit / seen);
    seen = hit = 0;
  });
  return Math.min(0.9, Math.max(0.002, median(shares)));
}

function standsOut({ requests }: Series, hits: Uint32Array, { from, to }: Period, reach: number): boolean {
  const share = sum(hits, from, to) / sum(requests, from, to);
  const sides = [
    [from - reach, from],
    [to, to + reach],
  ].map(([start, end]) => ({
    hits: sum(hits, start, end),
    requests: sum(requests, start, end),
  }));
  const known = sides.filter((side) => side.requests >= 10);
  // One sharp edge is enough: the log may begin or end inside the incident.
  const calm = (side: (typeof sides)[number]): boolean => {
    const around = side.hits / side.requests;
    return share >= Math.min(around * CONTRAST, around + 0.5);
  };
  return known.length === 0 ? sum(requests) - sum(requests, from, to) >= MIN_BLOCK_REQUESTS : known.some(calm);
}

export function raisedShares(series: Series, symptom: Symptom, axis: TimeAxis): Period[] {
  const { requests, [symptom]: hits } = series;
  const { step, least } = RULES[symptom];
  if (sum(hits) < least) return [];
  const usual = usualShare(requests, hits);
  const raised = Math.min(0.97, Math.max(usual + step * (1 - usual), Math.min(usual * 4, (usual + 1) / 2)));
  const forHit = Math.log(raised / usual);
  const forMiss = Math.log((1 - raised) / (1 - usual));
  // Hours of silence between two bad minutes should not make them one period.
  const evidence = (bin: number): number => hits[bin] * forHit + (requests[bin] - hits[bin]) * forMiss - 0.1;
  return axis.stretches
    .flatMap((stretch) => strongRuns(stretch, evidence, EVIDENCE))
    .filter((run) => {
      const count = sum(hits, run.from, run.to);
      const rise = count / sum(requests, run.from, run.to) - usual;
      const reach = Math.max(axis.binsOf(15), Math.ceil((run.to - run.from) / 4));
      return count >= least && rise >= 0.6 * (raised - usual) && standsOut(series, hits, run, reach);
    });
}
