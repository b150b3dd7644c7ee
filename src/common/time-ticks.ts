// Round times for an axis. The dashboard and the exported page agree on them.
import { isoTime } from './wording';
import { toUtc, type OffsetAt } from './zones';

/** In seconds since 1970, up to and not including `to`. */
export interface TimeRange {
  from: number;
  to: number;
}

export interface TimeTick {
  value: number;
  label: string;
}

const [MINUTE, HOUR, DAY, WEEK] = [60, 3600, 86_400, 604_800];
/** On average. It only chooses a step. */
const MONTH = 2_629_800;
const FIRST_MONDAY = 4 * DAY;

/** Steps that people count in, up to a week. */
export const ROUND_SECONDS = [
  ...[1, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 3, 6, 12].map((count) => count * HOUR),
  DAY,
  2 * DAY,
  WEEK,
];
const STEPS = [...ROUND_SECONDS, 2 * WEEK, ...[1, 3, 6, 12, 24, 60, 120, 600].map((count) => count * MONTH)];

/** From one at or before `from`, without end. Weeks start on Monday, and months on the first. */
function* roundTimes(from: number, step: number): Generator<number> {
  if (step < MONTH) {
    const origin = step >= WEEK ? FIRST_MONDAY : 0;
    for (let at = Math.floor((from - origin) / step) * step + origin; ; at += step) yield at;
  }
  const months = step / MONTH;
  const year = new Date(from * 1000).getUTCFullYear();
  for (let month = Math.floor((year * 12) / months) * months; ; month += months)
    yield Date.UTC(year, month - year * 12) / 1000;
}

function labelOf(wallClock: number, step: number): string {
  const iso = isoTime(wallClock);
  if (step >= MONTH) return iso.slice(0, step >= 12 * MONTH ? 4 : 7);
  if (wallClock % DAY === 0 && step >= MINUTE) return iso.slice(5, 10);
  return iso.slice(11, step < MINUTE ? 19 : 16);
}

/** About `most` of them at the most, round on the clock of a zone. Midnight is labelled with its date. */
export function timeTicks({ from, to }: TimeRange, most: number, offsetAt: OffsetAt = () => 0): TimeTick[] {
  const step = STEPS.find((seconds) => (to - from) / seconds <= most) ?? STEPS[STEPS.length - 1];
  const ticks: TimeTick[] = [];
  for (const wallClock of roundTimes(from + offsetAt(from), step)) {
    const value = toUtc(wallClock, offsetAt);
    if (value > to) break;
    // The clock skips an hour in spring.
    if (value >= from && value + offsetAt(value) === wallClock) ticks.push({ value, label: labelOf(wallClock, step) });
  }
  return ticks;
}
