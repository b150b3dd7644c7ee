import { DAY_SECONDS, parseDate } from '../../formats/values/dates';
import { parseUtcOffset } from '../../formats/options';
import type { FilterValue, Operator } from '../../common/filter-terms';
import { toUtc, zoneOffsets, type OffsetAt } from '../../common/zones';
import { NO_TIME } from '../../table/batch-layout';
import { inRunsWith, type RowPredicate } from '../row-predicates';
import type { Runs } from '../runs';
import { compared, mistake, type Interval } from './term';

const MOMENT = /^(?:(\d{4}-\d\d-\d\d)(?:[T ]|$))?(?:([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d))?(Z|[+-]\d\d:?\d\d)?)?$/i;

/** As wide as its spelling: a day, a minute or a second. Without a date it counts from midnight, on every day. */
interface Moment extends Interval {
  dated: boolean;
  offsetAt: OffsetAt;
  /** The same by name, or as an offset such as +02:00. */
  zone?: string;
}

function parseMoment(text: string, value: FilterValue, zone: string | undefined): Moment {
  const [whole, date, hour, minute, second, offset] = (MOMENT.exec(text) ?? []) as (string | undefined)[];
  const fixedOffset = !offset || /z/i.test(offset) ? 0 : parseUtcOffset(offset);
  const midnight = date ? parseDate(date, 'ymd') : 0;
  if (!whole || Number.isNaN(midnight + fixedOffset)) {
    throw mistake(`"${text}" is not a time. Write it like 14:05, 2024-03-04 or 2024-03-04T14:05:30.`, value);
  }
  const low = midnight + Number(hour ?? 0) * 3600 + Number(minute ?? 0) * 60 + Number(second ?? 0);
  const high = low + (second ? 1 : hour ? 60 : DAY_SECONDS);
  const offsetAt = offset ? (): number => fixedOffset : zoneOffsets(zone);
  if (!date) return { low, high, dated: false, offsetAt, zone: offset?.toUpperCase() ?? zone };
  return { low: toUtc(low, offsetAt), high: toUtc(high, offsetAt), dated: true, offsetAt };
}

/** The times that pass. */
export function timesOf(operator: Operator, value: FilterValue, zone: string | undefined): Moment {
  const [from, to, ...rest] = value.text.split('..').map((text) => parseMoment(text, value, zone)) as [Moment, Moment?];
  if (to && (operator !== ':' || rest.length > 0 || from.dated !== to.dated)) {
    throw mistake('Write a range like time:14:00..14:30, with a date at both ends or at neither.', value);
  }
  const { low, high } = to ? { low: from.low, high: to.low } : compared(operator, from);
  if (from.dated && high < low) throw mistake('This range ends before it starts.', value);
  return { ...from, low, high };
}

const isMissing = (operator: Operator, { text }: FilterValue): boolean => text === '-' && operator === ':';

/** Undefined for a value that is no one period, as a time of every day is not. */
export function datedRange(operator: Operator, value: FilterValue, zone: string | undefined): Interval | undefined {
  const range = isMissing(operator, value) ? undefined : timesOf(operator, value, zone);
  return range?.dated ? range : undefined;
}

export function timeTest(
  seconds: Runs,
  operator: Operator,
  value: FilterValue,
  zone: string | undefined,
): RowPredicate {
  if (isMissing(operator, value)) return inRunsWith(seconds, (at) => at === NO_TIME);
  const { low, high, dated, offsetAt } = timesOf(operator, value, zone);
  if (dated) return inRunsWith(seconds, (at) => at >= low && at < high && at !== NO_TIME);
  return inRunsWith(seconds, (at) => {
    if (at === NO_TIME) return false;
    const clock = (at + offsetAt(at)) % DAY_SECONDS;
    // A range such as 23:00..01:00 runs through midnight.
    return low <= high ? clock >= low && clock < high : clock >= low || clock < high;
  });
}
