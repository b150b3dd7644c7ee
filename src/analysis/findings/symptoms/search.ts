// Explains the symptoms one cause at a time: the best explanation takes its rows, and the rest are searched again.
import type { Rows } from '../../rows';
import type { DetectionContext } from '../detection-context';
import { within, type Scope } from '../scope';
import type { Slice } from '../slices';
import { sumIn, type Period, type Series, type TimeAxis } from '../time-axis';
import { isLoop } from '../traffic/repeats';
import { periodsOf } from './edges';
import { narrow, type Narrowed } from './narrowing';
import { hasRisen, raisedShares, type Counts, type RaisedShare } from './raised-shares';
import { REDIRECTED, SLOW, SYMPTOMS, type Symptom } from './symptoms';

/** An unbroken period of one symptom in one kind of request. */
export interface Episode extends Period {
  symptom: Symptom;
  scope: Scope;
}

interface Candidate extends RaisedShare {
  symptom: Symptom;
  slice: Slice;
}

const MAX_TRIES = 60;
const VERY_MANY = 300;
/** By all of its requests together. Less is no incident, however certain. */
const MIN_WAITED_MS = 20_000;

/** For each slice in turn, its series of some rows, valid until the next. The slices of a field lie together. */
function* seriesBySlice(axis: TimeAxis, rows: Rows, slices: Slice[]): Generator<Series, undefined> {
  for (const field of new Set(slices.map(({ scope }) => scope.at(0)?.field))) {
    const keys = slices.flatMap(({ scope }) => (field && scope.at(0)?.field === field ? scope[0].keys : []));
    yield* field ? axis.seriesByKey(rows, field, keys) : [axis.series(rows)];
  }
}

function candidatesIn(context: DetectionContext, symptom: Symptom, slices: Slice[]): Candidate[] {
  const { axis, symptoms } = context;
  const [left, explained] = [symptoms.left(symptom), symptoms.explained(symptom)];
  if (left.length < symptom.least) return [];
  const countsOf = ({ scope, requests, total }: Slice, hits: Series, taken: Series | undefined): Counts => {
    const trials = taken ? taken.map((count, bin) => requests[bin] - count) : requests;
    const all = { hits: sumIn(hits, axis.whole), trials: taken ? sumIn(trials, axis.whole) : total };
    return { rowsIn: (period) => within(scope, axis.rowsIn(period, left)), hits, trials, all };
  };
  const site = countsOf(context.slices[0], axis.series(left), axis.series(explained));
  const hitsOf = seriesBySlice(axis, left, slices);
  const takenOf = seriesBySlice(axis, explained, explained.length > 0 ? slices : []);
  return slices.flatMap((slice) => {
    const [hits, taken] = [hitsOf.next().value, takenOf.next().value];
    const own = hits && slice.scope.length > 0 ? countsOf(slice, hits, taken) : site;
    // Where records have weights, the hits do not tell how many they are.
    if (own.all.hits < (context.table.weight ? Number.MIN_VALUE : symptom.least)) return [];
    return raisedShares(context, symptom, own, site).map((raised) => ({ ...raised, symptom, slice }));
  });
}

function isWorthTelling(context: DetectionContext, seen: Candidate, narrowed: Narrowed, rows: Rows): boolean {
  const { symptom } = seen;
  const isWhole = narrowed.isWidened && narrowed.scope.length === 0;
  if (!hasRisen(symptom, narrowed.share, narrowed.usual, isWhole ? 1 / 2 : 1)) return false;
  const witnesses = context.visitors.witnesses(rows, symptom.perVisit);
  const isPersistent = rows.length >= VERY_MANY || witnesses >= 3 * symptom.least;
  if (witnesses < symptom.least || !(isPersistent || context.visitors.areAtLeast(symptom.clients, rows))) return false;
  const waited = (row: number): number => context.table.duration[row] - context.baselines.normalMs(row);
  if (symptom === SLOW && rows.reduce((sum, row) => sum + waited(row), 0) < MIN_WAITED_MS) return false;
  if (symptom !== REDIRECTED || isLoop(context, rows)) return true;
  // A new link that redirects is no trouble. Pages that were served and now redirect may be.
  return context.shareOf(rows, (row) => context.baselines.isUsuallyServed(row)) > 0.5;
}

/** Throws MissingColumns. */
export function findEpisodes(context: DetectionContext): Episode[] {
  const { axis, symptoms } = context;
  const episodes: Episode[] = [];
  const refused = new Set<string>();
  const nameOf = ({ symptom, slice, from, to }: Candidate): string =>
    [symptom.name, context.slices.indexOf(slice), from, to].join();
  let candidates = SYMPTOMS.flatMap((symptom) => candidatesIn(context, symptom, context.slices));
  for (let tries = 0; tries < MAX_TRIES && candidates.length > 0; tries++) {
    const best = candidates.reduce((most, each) => (each.fit > most.fit ? each : most));
    const { symptom } = best;
    refused.add(nameOf(best));
    const narrowed = narrow(context, symptom, best.slice.scope, best);
    const { scope } = narrowed;
    if (isWorthTelling(context, best, narrowed, symptoms.left(symptom, within(scope, axis.rowsIn(best))))) {
      for (const { from, to } of periodsOf(context, symptom, best, narrowed)) {
        episodes.push({ from, to, symptom, scope });
        // Requests that began in it may end after it.
        symptoms.explain(symptom, within(scope, axis.rowsIn(axis.widened({ from, to }, 0, 2))));
      }
      // With those rows out of the way, the usual share is lower, and a lesser incident in the same slice may show.
      const kin = SYMPTOMS.filter(({ family }) => family === symptom.family);
      const troubled = new Set(candidates.filter((each) => kin.includes(each.symptom)).map(({ slice }) => slice));
      const slices = context.slices.filter((slice) => troubled.has(slice));
      candidates = [
        ...candidates.filter((each) => !kin.includes(each.symptom)),
        ...kin.flatMap((each) => candidatesIn(context, each, slices)),
      ];
    }
    candidates = candidates.filter((each) => !refused.has(nameOf(each)));
  }
  return episodes;
}
