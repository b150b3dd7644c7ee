// Timestamps have no zone. Logs are in UTC, and local time is this machine's.
import { cutEnd } from '../../../common/wording';
import { literal } from '../../quoting';
import { isText, mismatch, type Operand } from '../conversions';
import { fail } from '../syntax/tree';
import { timestampConstant, timestampFrom } from '../time-formats';
import {
  asTimestamp,
  constant,
  fromMicroseconds,
  halfOf,
  isNumber,
  microseconds,
  type Type,
  type Value,
} from '../values';
import { formatIn, ofKind, typed, type Scalar } from './definition';

const TIMESTAMP = { timestamp: 'timestamp' } as const;

function toTimestamp([first, ...rest]: Operand[]): Value {
  const second = rest.at(0);
  if (!second) {
    if (!isNumber(first.type)) mismatch(first, 'seconds, a date and a time, or text and its format');
    return {
      sql: `try(${fromMicroseconds(`(${first.sql} * 1000000::BIGINT)::BIGINT`, 'timestamp').sql})`,
      type: 'timestamp',
    };
  }
  if (second.type === 'string' && (first.type === 'string' || first.type === 'null'))
    return timestampFrom(first.sql, formatIn(second));
  const [a, b] = [first, second].map((each) => ofKind(each, 'timestamp'));
  const [date, time] = a.type === 'time' && b.type !== 'time' ? [b, a] : [a, b];
  return { sql: `(${halfOf(date, 'date').sql} + ${halfOf(time, 'time').sql})`, type: 'timestamp' };
}

function written([text, format]: Operand[]): Value {
  if (!isText(text)) fail(text.at, 'TIMESTAMP takes text in quotes. For a field, use TO_TIMESTAMP.');
  const own = formatIn(format);
  return (
    timestampConstant(text.constant, own) ??
    fail(text.at, `'${cutEnd(text.constant, 40)}' is no time in the format '${own}'.`)
  );
}

const offsetSeconds = (): number => -60 * new Date().getTimezoneOffset();

/** A time alone has no day to tell daylight saving by, so it takes today's. */
const shifted = (direction: 1 | -1, about: string): Scalar =>
  typed(TIMESTAMP, about, ([value]) => {
    const zone = new Intl.DateTimeFormat().resolvedOptions().timeZone as string | undefined;
    if (value.type === 'time' || !zone || !/^(?!Etc\/)\w+\/|^\w+\dE?[A-Z]+$/.test(zone))
      return fromMicroseconds(`${microseconds(value)} + ${direction * offsetSeconds() * 1e6}`, value.type);
    const [from, to] = direction > 0 ? ['UTC', zone] : [zone, 'UTC'];
    const sql = `timezone(${literal(to)}, timezone(${literal(from)}, ${asTimestamp(value)}))`;
    return halfOf({ sql, type: 'timestamp' }, value.type);
  });

const present = (type: Type, about: string): Scalar =>
  typed({}, about, () => halfOf({ sql: 'now()::TIMESTAMP', type: 'timestamp' }, type));

export const TIME_FUNCTIONS: Record<string, Scalar> = {
  TIMESTAMP: typed(
    { text: 'string', format: 'string' },
    "A constant, such as TIMESTAMP('2024-03-04', 'yyyy-MM-dd')",
    written,
  ),
  TO_TIMESTAMP: typed(
    { value: 'any', 'timeOrFormat?': 'any' },
    'From a date and a time, text and its format, or seconds',
    toTimestamp,
  ),
  TO_DATE: typed(TIMESTAMP, 'The date alone', ([value]) => halfOf(value, 'date')),
  TO_TIME: typed(TIMESTAMP, 'The time alone', ([value]) => halfOf(value, 'time')),
  TO_LOCALTIME: shifted(1, "From UTC to this machine's time"),
  TO_UTCTIME: shifted(-1, "From this machine's time to UTC"),
  SYSTEM_TIMESTAMP: present('timestamp', 'Now, in UTC'),
  SYSTEM_DATE: present('date', 'Today, in UTC'),
  SYSTEM_TIME: present('time', 'The time now, in UTC'),
  SYSTEM_UTCOFFSET: typed({}, "How far this machine's time is from UTC, never negative", () =>
    fromMicroseconds(constant(BigInt(Math.abs(offsetSeconds()) * 1e6)).sql, 'time'),
  ),
};
