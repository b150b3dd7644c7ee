// Periods of slow, failing or redirected requests, each with the kind of request that it hit.
import { formatCount, formatDuration, formatShare } from '../../../common/wording';
import { keepRows } from '../../row-predicates';
import { joinRows, sampleOf, type Rows } from '../../rows';
import { median, sum } from '../../statistics';
import { SAMPLE_ROWS, type DetectionContext } from '../detection-context';
import type { Incident } from '../incident';
import { causesOf, scopeText, within } from '../scope';
import { asCause, heavyValues } from '../standouts';
import { hull, lengthOf, type Period } from '../time-axis';
import { isLoop } from '../traffic/repeats';
import { adviceFor, DRIFT_ADVICE, MOVER_ADVICE } from './advice';
import { firstMover } from './first-mover';
import { groupEpisodes, type EpisodeGroup } from './group-episodes';
import { shrunkOutcome, sizeNotes, slowOutcome, statusOutcome, type Outcome } from './outcome-text';
import { findEpisodes } from './search';
import { REDIRECTED, SHRUNK, SLOW } from './symptoms';

const DRIFT_MINUTES = 90;
const DRIFT_PARTS = 4;
/** Beside a cause, these only repeat it. */
const DETAILS = ['method', 'file', 'network'];

/** A clause, if each part of a long period was slower than the one before. */
function driftNotes(context: DetectionContext, group: EpisodeGroup): string[] {
  const { axis, table, baselines } = context;
  if (lengthOf(group) < axis.binsOf(DRIFT_MINUTES)) return [];
  const edge = (part: number): number => group.from + Math.round((part * lengthOf(group)) / DRIFT_PARTS);
  const factors = Array.from({ length: DRIFT_PARTS }, (_, part) => {
    const rows = sampleOf(within(group.scope, axis.rowsIn({ from: edge(part), to: edge(part + 1) })), SAMPLE_ROWS / 10);
    const timed = keepRows(rows, (row) => baselines.isTimed(row) && !context.isStatic(row));
    return median(Array.from(timed, (row) => table.duration[row] / Math.max(1, baselines.normalMs(row))));
  });
  const [first, last] = [factors[0], factors[DRIFT_PARTS - 1]];
  const climbs = factors.every((factor, part) => part === 0 || factor > 1.05 * factors[part - 1]);
  const times = (factor: number): number => Number(factor.toFixed(1));
  return climbs && first > 0 && last >= 1.4 * first
    ? [`it grew steadily, from ${times(first)} to ${times(last)} times the normal duration`]
    : [];
}

function burstNotes({ axis }: DetectionContext, periods: Period[]): string[] {
  if (periods.length < 3 || sum(periods.map(lengthOf)) > 0.6 * lengthOf(hull(periods))) return [];
  const steps = periods.slice(1).map(({ from }, index) => axis.starts[from] - axis.starts[periods[index].from]);
  const step = median(steps);
  const isRegular = steps.filter((each) => Math.abs(each - step) <= 0.15 * step).length >= 0.75 * steps.length;
  return [`it came in ${periods.length} bursts${isRegular ? `, about every ${formatDuration(step * 1000)}` : ''}`];
}

/** A request is logged when it ends, so the first ones of a stall began well before they show. */
function minuteBegun({ table }: DetectionContext, rows: Rows): number {
  const begun = median(Array.from(rows.subarray(0, 20), (row) => table.time[row] - (table.duration[row] || 0) / 1000));
  return 60 * Math.floor(begun / 60);
}

function outcomeOf(context: DetectionContext, { symptom }: EpisodeGroup, rows: Rows): Outcome {
  if (symptom.family === SLOW.family) return slowOutcome(context, rows);
  if (symptom === SHRUNK) return shrunkOutcome(context, rows);
  if (symptom !== REDIRECTED) return statusOutcome(context, rows);
  return statusOutcome(context, rows, isLoop(context, rows) ? 'went round a redirect loop' : 'were redirected');
}

function describe(context: DetectionContext, group: EpisodeGroup): Incident {
  const { axis, symptoms, table, options } = context;
  const { symptom, scope, periods } = group;
  const all = joinRows(periods.map((period) => within(scope, axis.rowsIn(period))));
  const rows = symptoms.having(symptom, all);
  const [inside, outside] = context.samples(group);
  const has = (row: number): boolean => symptoms.has(symptom, row);
  const spared = keepRows(inside, (row) => !has(row));
  const isLatency = symptom.family === SLOW.family;
  const outcome = outcomeOf(context, group, rows);

  // Other incidents are not what is usual.
  const elsewhere = keepRows(within(scope, outside), (row) => !symptoms.isExplained(symptom, row));
  const usual =
    elsewhere.length >= 20 ? `, against ${formatShare(context.shareOf(elsewhere, has))} at other times` : '';
  const share = formatShare(context.requests(rows) / context.requests(all));
  const everything = options.isFiltered ? 'everything that matches' : 'everything';
  const otherFields = context.fields.watched.filter(
    (field) => !DETAILS.includes(field.name) && !scope.some((each) => each.field === field),
  );
  const alike = scope.length === 0 ? [] : heavyValues(table, otherFields, [sampleOf(rows, SAMPLE_ROWS), spared]);

  const isMachineWide = scope.every(({ field }) => field.name === 'server');
  const mover = isLatency && isMachineWide ? firstMover(context, scope, group) : undefined;
  const bursts = burstNotes(context, periods);
  const isBroken = sum(periods.map(lengthOf)) < 0.9 * lengthOf(group);
  const when = isBroken ? ' while it lasted' : '';
  const drift = isLatency && !mover && bursts.length === 0 ? driftNotes(context, group) : [];
  const { from, to } = axis.secondsOf({ from: Math.min(group.from, mover?.from ?? Infinity), to: group.to });
  return {
    from: Math.min(from, minuteBegun(context, rows)),
    to,
    kind: isLatency ? 'latency' : 'errors',
    what: `${formatCount(context.requests(rows))} requests${scopeText(scope)} ${outcome.text}`,
    detail:
      scope.length > 0
        ? `: ${share} of them${when}${usual}`
        : `, across ${everything}: ${share} of all requests${when}${usual}`,
    notes: [
      ...bursts,
      ...drift,
      ...(mover ? [mover.text] : []),
      ...(isLatency ? sizeNotes(context, mover?.rows ?? rows) : []),
    ],
    advice: mover ? MOVER_ADVICE : drift.length > 0 && isMachineWide ? DRIFT_ADVICE : adviceFor(symptom, scope),
    scope,
    bursts: isBroken ? periods.map((period) => axis.secondsOf(period)) : undefined,
    causes: [
      ...causesOf(table, scope, rows, spared),
      ...(mover?.causes ?? []),
      ...alike.filter(({ inside: own }) => own >= 0.9).map(asCause),
      ...outcome.causes,
    ],
    rows,
    exampleRow: mover ? slowOutcome(context, mover.rows).exampleRow : outcome.exampleRow,
    harm: context.requests(rows) * symptom.harm,
  };
}

/** Throws MissingColumns. */
export const symptomIncidents = (context: DetectionContext): Incident[] =>
  groupEpisodes(findEpisodes(context), context.axis).map((group) => describe(context, group));
