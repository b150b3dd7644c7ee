// Episodes that are one incident: the same trouble that pauses or recurs, or that hits several values at once.
import { scopeName, type Scope } from '../scope';
import { gapBetween, hull, lengthOf, likeness, overlap, type Period, type TimeAxis } from '../time-axis';
import type { Episode } from './search';
import type { Symptom } from './symptoms';

export interface EpisodeGroup extends Period {
  symptom: Symptom;
  scope: Scope;
  /** In order, and apart from each other. */
  periods: Period[];
}

const PAUSE_MINUTES = 20;
const RECURRENCE_MINUTES = 180;
const MIN_RECURRENCES = 3;

/** Cuts periods that are in order into chains, wherever one is too far from those before it. */
function chains<Item extends Period>(items: Item[], isNear: (chain: Period, next: Item) => boolean): Item[][] {
  const found: Item[][] = [];
  for (const item of items) {
    const last = found.at(-1);
    if (last && isNear(hull(last), item)) last.push(item);
    else found.push([item]);
  }
  return found;
}

const inOrder = <Item extends Period>(items: Item[]): Item[] => items.toSorted((a, b) => a.from - b.from);

function groupOf(scope: Scope, symptoms: Symptom[], periods: Period[]): EpisodeGroup {
  const apart = chains(inOrder(periods), (chain, next) => gapBetween(chain, next) <= 1).map(hull);
  // Of two degrees of one trouble, the milder includes the other.
  const symptom = symptoms.reduce((mildest, each) => (each.bit < mildest.bit ? each : mildest));
  return { ...hull(apart), symptom, scope, periods: apart };
}

function overTime(episodes: Episode[], axis: TimeAxis): EpisodeGroup[] {
  const isWithin = (minutes: number) => (chain: Period, next: Period) => {
    const [a, b] = [axis.secondsOf(chain), axis.secondsOf(next)];
    return gapBetween(a, b) <= Math.max(60 * minutes, Math.max(lengthOf(a), lengthOf(b)) / 4);
  };
  return chains(inOrder(episodes), isWithin(RECURRENCE_MINUTES))
    .flatMap((chain) => (chain.length >= MIN_RECURRENCES ? [chain] : chains(chain, isWithin(PAUSE_MINUTES))))
    .map((chain) =>
      groupOf(
        chain[0].scope,
        chain.map(({ symptom }) => symptom),
        chain,
      ),
    );
}

export function groupEpisodes(episodes: Episode[], axis: TimeAxis): EpisodeGroup[] {
  const alike = new Map<string, Episode[]>();
  for (const episode of episodes) {
    const name = `${episode.symptom.family} ${scopeName(episode.scope)}`;
    alike.set(name, [...(alike.get(name) ?? []), episode]);
  }
  const groups: EpisodeGroup[] = [];
  for (const group of [...alike.values()].flatMap((each) => overTime(each, axis))) {
    const index = groups.findIndex(
      (other) =>
        other.symptom.family === group.symptom.family &&
        [other, group].every(({ scope }) => scope.length === 1 && scope[0].field === group.scope[0]?.field) &&
        likeness(other, group) >= 0.4 &&
        Math.max(overlap(other, group), overlap(group, other)) >= 0.85,
    );
    if (index < 0) {
      groups.push(group);
      continue;
    }
    const { scope, symptom, periods } = groups[index];
    const keys = [...new Set([...scope[0].keys, ...group.scope[0].keys])];
    groups[index] = groupOf([{ ...scope[0], keys }], [symptom, group.symptom], [...periods, ...group.periods]);
  }
  return groups;
}
