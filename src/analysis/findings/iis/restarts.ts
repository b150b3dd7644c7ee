// IIS writes its header again when the site's logging starts anew: after a restart, or after lying idle. The first
// requests then wait for a worker process to start.
import { formatDuration, formatCount, isoTime } from '../../../common/wording';
import { NO_TIME } from '../../../table/batch-layout';
import { keepRows } from '../../row-predicates';
import { joinRows, type Rows } from '../../rows';
import { medianOver } from '../../weights';
import type { DetectionContext } from '../detection-context';
import type { Incident } from '../incident';
import { holds } from '../scope';
import type { Problem } from '../standing/standing';
import { STALLED } from '../symptoms/symptoms';
import { hull } from '../time-axis';

/** The default idle time-out of an application pool. */
const IDLE_SECONDS = 20 * 60;
const NEAR_SECONDS = 180;
const MIN_COLD_MS = 2000;
const MIN_COLD_STARTS = 2;
const FIRST_ROWS = 50;
/** About so many independent requests meet a start. */
const FIRST_REQUESTS = 3;
const FIRST_SECONDS = 2;

export const COLD_START_ADVICE =
  "Check the System event log (source WAS) for why the pool stopped, and set its Start Mode to AlwaysRunning, with no idle time-out and the site's preload on.";

/** Tells of a restart at the beginning or the end of an incident. */
export function withRestarts({ view, table, axis }: DetectionContext, incident: Incident): Incident {
  const machine = incident.scope.filter(({ field }) => field.name === 'server');
  const near = (moment: number): number | undefined =>
    view.restarts
      .filter((row) => table.time[row] !== NO_TIME && holds(machine, row))
      .map((row) => table.time[row])
      .find((time) => Math.abs(time - moment) <= Math.max(NEAR_SECONDS, axis.width));
  // A header follows any long silence, so it says nothing of a drop.
  if (incident.kind !== 'errors' && incident.kind !== 'latency') return incident;
  const [start, end] = [near(incident.from), near(incident.to)];
  const time = start ?? end;
  if (time === undefined) return incident;
  const isCold = start !== undefined && incident.kind === 'latency' && incident.scope.length === machine.length;
  const restart = `a restart (the header repeats at ${isoTime(time).slice(11, 16)} UTC)`;
  const note =
    start === undefined
      ? `it ended with ${restart}`
      : `it began with ${restart}${isCold ? ', as a cold start does' : ''}`;
  return {
    ...incident,
    notes: [...(incident.notes ?? []), note],
    advice: isCold ? COLD_START_ADVICE : incident.advice,
  };
}

/** For each time that the site started, the requests that were waiting then. */
function starts({ axis, view, table, options }: DetectionContext): Rows[] {
  const { rows } = axis;
  const isRestart = new Uint8Array(table.rows);
  for (const row of view.restarts) isRestart[row] = 1;
  // A gap in what a filter selects is no idleness.
  const idleSeconds = options.isFiltered ? Infinity : IDLE_SECONDS;
  const found: Rows[] = [];
  const { time: times, duration } = table;
  const waitingAt = (time: number, from: number): Rows =>
    rows.subarray(from, from + FIRST_ROWS).filter((row) => times[row] - duration[row] / 1000 <= time + FIRST_SECONDS);
  for (let i = 1, latest = times[rows[0]]; i < rows.length; i++) {
    const time = times[rows[i]];
    if (time - latest >= idleSeconds || isRestart[rows[i]] === 1) found.push(waitingAt(time, i));
    if (time > latest) latest = time;
  }
  return found;
}

export function coldStarts(context: DetectionContext): Problem[] {
  const { table, symptoms, baselines } = context;
  const { duration } = table;
  // Whoever waits for a cold start often hangs up, and that wait counts here.
  const isLong = (row: number): boolean => duration[row] >= Math.max(MIN_COLD_MS, 8 * (baselines.normalMs(row) || 0));
  const isCold = (row: number): boolean =>
    isLong(row) && (!symptoms.has(STALLED, row) || symptoms.isUnexplained(STALLED, row));
  const all = starts(context);
  const cold = all.map((rows) => keepRows(rows, isCold)).filter(({ length }) => length > 0);
  if (cold.length < MIN_COLD_STARTS) return [];
  const first = new Set(joinRows(all));
  const byChance =
    FIRST_REQUESTS *
    all.length *
    context.shareOf(
      keepRows(context.sample, (row) => !first.has(row)),
      isLong,
    );
  if (cold.length < Math.max(all.length / 3, 4 * byChance)) return [];
  const rows = Uint32Array.from(new Set(joinRows(cold)));
  symptoms.explain(STALLED, rows);
  const typical = formatDuration(medianOver(table, rows, (row) => duration[row]));
  return [
    {
      what: `there were at least ${formatCount(cold.length)} cold starts`,
      detail: `: after a restart or ${IDLE_SECONDS / 60} idle minutes, the first requests took typically ${typical}`,
      advice: COLD_START_ADVICE,
      scope: [],
      causes: [],
      bursts: cold.map((each) => hull(Array.from(each, (row) => ({ from: table.time[row], to: table.time[row] + 1 })))),
      terms: [`ms>=${MIN_COLD_MS}`],
      rows,
      harm: context.requests(rows) * STALLED.harm,
    },
  ];
}
