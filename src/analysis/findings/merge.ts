// One finding for each cause: which incidents tell the same story.
import { isIncident } from '../../common/findings';
import { sampleOf } from '../rows';
import type { Incident } from './incident';
import { holds, scopeName } from './scope';
import { gapBetween, hull, lengthOf, likeness, overlap } from './time-axis';

const NEAR_SECONDS = 120;
const FRINGE = 0.1;
const SAMPLE_ROWS = 500;

/** Whether most of one's requests are of the kind that the other is about. */
function fallsWithin({ rows }: Incident, { scope }: Incident): boolean {
  const some = sampleOf(rows, SAMPLE_ROWS);
  return scope.length > 0 && some.length > 0 && some.filter((row) => holds(scope, row)).length >= 0.7 * some.length;
}

const names = ({ causes }: Incident, { scope }: Incident): boolean =>
  scope.some(({ field, keys }) =>
    causes.some((cause) => cause.field === field.name && keys.some((key) => field.label(key) === cause.value)),
  );

/** Of the lesser of two: whether it is only the edge of trouble for everything, where that shows in a part. */
export const isFringe = (lesser: Incident, greater: Incident): boolean =>
  lesser.kind === greater.kind && lesser.harm < FRINGE * greater.harm;

/** `a` is the lesser. */
function areOneStory(a: Incident, b: Incident): boolean {
  if (!isIncident(a) || !isIncident(b)) return false;
  const isAtEdge = overlap(a, b) < 1 && gapBetween(a, b) <= lengthOf(b) / 5;
  if (b.scope.length === 0 && a.kind === 'latency' && isFringe(a, b) && isAtEdge) return true;
  if (gapBetween(a, b) > NEAR_SECONDS) return false;
  const [surge, other] = a.kind === 'surge' ? [a, b] : [b, a];
  const beginTogether = Math.abs(a.from - b.from) <= Math.max(5 * NEAR_SECONDS, lengthOf(other) / 4);
  const isTogether = beginTogether && likeness(a, b) >= 0.3;
  if (a.isHarmless && !isTogether) return false;
  if (scopeName(a.scope) === scopeName(b.scope)) return true;
  if (Math.max(overlap(a, b), overlap(b, a)) < 0.5) return false;
  if (names(a, b) || names(b, a)) return true;
  if (fallsWithin(a, b) || fallsWithin(b, a)) return likeness(a, b) >= 0.3;
  // Trouble for everything that comes with a surge is taken to be its doing, and so is trouble in a rush.
  const isWide = surge.scope.length === 0 || other.scope.length === 0;
  return surge.kind === 'surge' && other.kind !== 'drop' && isWide && isTogether;
}

/** The worst group comes first, and the worst incident first within each. */
export function mergeIncidents(incidents: Incident[]): Incident[][] {
  const groups: Incident[][] = [];
  // What HTTP.sys says of a silence is its cause, and a harmless surge is only ever a circumstance.
  const tier = ({ isHarmless, kind }: Incident): number => (isHarmless ? 2 : kind === 'drop' ? 1 : 0);
  for (const incident of incidents.toSorted((a, b) => tier(a) - tier(b) || b.harm - a.harm || a.from - b.from)) {
    const related = groups.filter((each) => each.some((other) => !other.isHarmless && areOneStory(incident, other)));
    const [group, bridged] = [related.at(0), related.slice(1)];
    if (!group) {
      if (!incident.isHarmless) groups.push([incident]);
      continue;
    }
    // One silence joins whatever was refused during it.
    for (const other of incident.kind === 'drop' && incident.scope.length === 0 ? bridged : [])
      group.push(...groups.splice(groups.indexOf(other), 1)[0]);
    group.push(incident);
  }
  const harmOf = (group: Incident[]): number => Math.max(...group.map(({ harm }) => harm));
  return groups.sort((a, b) => harmOf(b) - harmOf(a) || lengthOf(hull(b)) - lengthOf(hull(a)));
}
