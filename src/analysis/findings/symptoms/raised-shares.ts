// The periods in which far more of a slice's requests had a symptom than at other times.
import type { Rows } from '../../rows';
import { gainOfSplit, logLikelihoodRatio } from '../../statistics';
import type { Evidence } from '../../weights';
import { largestExcess, strongRuns } from '../cusum';
import type { DetectionContext } from '../detection-context';
import { lengthOf, sumIn, type Period, type Series } from '../time-axis';
import type { Symptom } from './symptoms';

export interface RaisedShare extends Period {
  share: number;
  usual: number;
  /** How much better it explains the rows than the usual share does, as a log-likelihood ratio. */
  fit: number;
}

/** A log-likelihood ratio, counted in independent visits. Chance gives it about once in 500 million tries. */
export const EVIDENCE = 20;
/** A run is looked for above each of these shares, so no usual share has to be known beforehand. */
const LEVELS = [0.01, 0.03, 0.08, 0.18, 0.35, 0.6, 0.85];
const MIN_GROWTH = 1.5;
const MILD = 0.3;
const MIN_HISTORY = 20;
const LEAST_USUAL = 0.001;
/** A small rise in the whole may be a large one in a part that is not watched. */
const RISE_OF_THE_WHOLE = 1 / 6;

/** A slice with little history is taken to be like the rest of the site. */
export function usualShare({ hits, trials }: Evidence, ofSite: number): number {
  return Math.min(0.999, Math.max(LEAST_USUAL, (hits + MIN_HISTORY * ofSite) / (trials + MIN_HISTORY)));
}

export const hasRisen = (symptom: Symptom, share: number, usual: number, part = 1): boolean =>
  share - usual >= part * symptom.rise && share / (1 - share) >= ((1 + 3 * part) * usual) / (1 - usual);

/** Of one slice, leaving out the requests that an incident already explains. */
export interface Counts {
  /** Those that have the symptom. */
  rowsIn: (period: Period) => Rows;
  hits: Series;
  trials: Series;
  all: Evidence;
}

export function raisedShares(
  { axis, visitors }: DetectionContext,
  symptom: Symptom,
  own: Counts,
  site: Counts,
): RaisedShare[] {
  const { hits, trials } = own;
  const { hits: allHits, trials: allTrials } = own.all;
  const { hits: allSiteHits, trials: allSiteTrials } = site.all;

  const part = own === site ? RISE_OF_THE_WHOLE : 1;

  const judge = (run: Period): RaisedShare[] => {
    const inside = { hits: sumIn(hits, run), trials: sumIn(trials, run) };
    const outside = { hits: allHits - inside.hits, trials: allTrials - inside.trials };
    // No usual share is below nothing.
    if (inside.hits / inside.trials < part * symptom.rise) return [];
    const siteTrials = sumIn(site.trials, run);
    const usual = usualShare(outside, (allSiteHits - sumIn(site.hits, run)) / Math.max(1, allSiteTrials - siteTrials));
    const share = inside.hits / inside.trials;
    if (!hasRisen(symptom, share, usual, part)) return [];
    // A share also rises where harmless requests stop, and then the hits are no more frequent than before.
    const exposure = siteTrials / allSiteTrials;
    if (inside.hits / exposure < (MIN_GROWTH * outside.hits) / (1 - exposure)) return [];
    if (share < MILD && inside.hits / lengthOf(run) < outside.hits / (axis.bins - lengthOf(run))) return [];
    const fit = logLikelihoodRatio(inside, usual);
    const hasHistory = outside.trials >= MIN_HISTORY;
    // Without a history, a slice must at least be new: one that is always there and always fails is a standing problem.
    const novelty = exposure < 0.75 ? logLikelihoodRatio({ hits: inside.hits, trials: allHits }, exposure) : 0;
    const evidence = hasHistory ? gainOfSplit(inside, outside) : Math.min(fit, novelty);
    if (evidence < EVIDENCE) return [];
    const affected = own.rowsIn(run);
    const witnesses = visitors.witnesses(affected, symptom.perVisit);
    return witnesses >= symptom.least && (evidence * witnesses) / inside.hits >= EVIDENCE
      ? [{ ...run, share, usual, fit }]
      : [];
  };

  // Below these, a run is most of the log.
  const lowest = Math.max(part * symptom.rise, allHits / allTrials) / 2.5;
  const runs = new Map<number, Period>();
  const least = symptom.least / 3;
  let { spans } = axis;
  for (const level of LEVELS.filter((each) => each >= lowest)) {
    // Most slices have nothing above the first level, and so nothing above a higher one.
    spans = spans.filter((span) => largestExcess(hits, level, trials, span) >= least);
    for (const span of spans)
      for (const run of strongRuns(span, (bin) => hits[bin] - level * trials[bin], least))
        runs.set(run.from * axis.bins + run.to, run);
  }
  return [...runs.values()].flatMap(judge);
}
