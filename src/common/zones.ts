import { Failure } from './failure';

/** Seconds east of UTC at a moment, which is in seconds since 1970. */
export type OffsetAt = (seconds: number) => number;

/** The moment at which a zone's clocks show a time. */
export const toUtc = (wallClock: number, offsetAt: OffsetAt): number =>
  wallClock - offsetAt(wallClock - offsetAt(wallClock));

/** No zone changes its clocks except on a quarter of an hour. */
const STEP_SECONDS = 900;

function offsetNames(zone: string): Intl.DateTimeFormat {
  try {
    return new Intl.DateTimeFormat('en-US', { timeZone: zone, timeZoneName: 'longOffset' });
  } catch {
    throw new Failure(`"${zone}" is not a time zone. Write it like Europe/Paris.`, 'usage');
  }
}

/** For an IANA zone; no zone is UTC. */
export function zoneOffsets(zone: string | undefined): OffsetAt {
  if (!zone) return () => 0;
  const names = offsetNames(zone);
  const known = new Map<number, number>();
  return (seconds) => {
    const step = Math.floor(seconds / STEP_SECONDS);
    let offset = known.get(step);
    if (offset === undefined) {
      const match = /GMT([+-])(\d\d):(\d\d)/.exec(names.format(step * STEP_SECONDS * 1000));
      offset = match ? (match[1] === '-' ? -60 : 60) * (Number(match[2]) * 60 + Number(match[3])) : 0;
      known.set(step, offset);
    }
    return offset;
  };
}
