// When an incident began and ended, once it is known which kind of request it hit.
import { keepRows } from '../../row-predicates';
import type { Rows } from '../../rows';
import { strongRuns } from '../cusum';
import type { DetectionContext } from '../detection-context';
import { within } from '../scope';
import { hull, lengthOf, overlap, type Period } from '../time-axis';
import type { Narrowed } from './narrowing';
import { EVIDENCE } from './raised-shares';
import { SLOW, type Symptom } from './symptoms';

const BURST_SHARE = 0.5;

/** For each bin, the evidence in independent visits that the share of a symptom was `raised` and not `usual`. */
function evidenceFor(
  { axis, symptoms, visitors }: DetectionContext,
  symptom: Symptom,
  rows: Rows,
  [usual, raised]: number[],
): (bin: number) => number {
  const affected = symptoms.left(symptom, rows);
  const [hits, trials] = [axis.series(affected), axis.series(rows)];
  const [forHit, forMiss] = [Math.log(raised / usual), Math.log((1 - raised) / (1 - usual))];
  const independence = visitors.witnesses(affected, symptom.perVisit) / hits.reduce((sum, count) => sum + count, 0);
  return (bin) => (hits[bin] * forHit + (trials[bin] - hits[bin]) * forMiss) * independence;
}

/** How many bins on from one the evidence is greatest, if it is enough beside a known incident. */
function shoulder(evidence: (bin: number) => number, first: number, step: 1 | -1, most: number): number {
  let [total, peak, length] = [0, 0, 0];
  for (let n = 0; n < most && peak - total < EVIDENCE / 4; n++) {
    total += evidence(first + n * step);
    if (total > peak) [peak, length] = [total, n + 1];
  }
  return peak >= EVIDENCE / 5 ? length : 0;
}

/** The scope's own periods, which may be narrower than the one in which it was seen, or several. */
export function periodsOf(context: DetectionContext, symptom: Symptom, seen: Period, narrowed: Narrowed): Period[] {
  const { axis, symptoms } = context;
  const { scope, share, usual } = narrowed;
  const reach = axis.widened(seen, Math.max(axis.binsOf(30), lengthOf(seen)));
  const isBackground = (row: number): boolean => context.isBackground(row);
  const isSpared = context.shareOf(symptoms.left(symptom, within(scope, axis.rowsIn(seen))), isBackground) < 0.05;
  const [rows, others] = [axis.rowsIn(reach), context.samples(seen)[1]].map((some) =>
    keepRows(within(scope, some), (row) => !(isSpared && isBackground(row))),
  );
  // At half of the share seen, so that the mild beginning of a drift is in it; and at a high one, for short bursts.
  const [{ runs }] = [(share + usual) / 2, ...(share < BURST_SHARE ? [BURST_SHARE] : [])]
    .map((raised) => {
      const evidence = evidenceFor(context, symptom, rows, [usual, raised]);
      const all = strongRuns(reach, evidence, EVIDENCE, () => 2 * EVIDENCE).filter((run) => overlap(run, seen) > 0);
      let total = -(EVIDENCE / 2) * all.length;
      for (const { from, to } of all) for (let bin = from; bin < to; bin++) total += evidence(bin);
      return { runs: all, total };
    })
    .sort((a, b) => b.total - a.total);
  const periods = runs.length > 0 ? runs : [{ from: seen.from, to: seen.to }];
  if (symptom.family !== SLOW.family) return periods;

  // Slowness builds up and wears off, and its mild ends belong to it.
  const usuallySlow = Math.min(0.5, 0.02 + context.shareOf(others, (row) => symptoms.isUnexplained(SLOW, row)));
  const mild = evidenceFor(context, SLOW, rows, [usuallySlow, usuallySlow + SLOW.rise / 2]);
  const { from, to } = hull(periods);
  periods[0].from -= shoulder(mild, from - 1, -1, from - reach.from);
  periods[periods.length - 1].to += shoulder(mild, to, 1, reach.to - to);
  return periods;
}
