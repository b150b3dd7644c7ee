import { scaled } from '../../formats/values/numbers';
import type { FilterValue, Operator } from '../../common/filter-terms';
import { NO_STATUS, NO_SUBSTATUS } from '../../table/batch-layout';
import type { RequestTable } from '../../table/request-table';
import { inRange, justAbove, where, withKey, type RowPredicate } from '../row-predicates';
import { compared, mistake, type Interval } from './term';

export interface Scale {
  units: Map<string, number>;
  example: string;
}

const scale = (units: Record<string, number>, example: string): Scale => ({
  units: new Map(Object.entries({ '': 1, ...units })),
  example,
});

export const DURATIONS = scale({ ms: 1, s: 1000, min: 60_000 }, 'a duration. Write it like 250 or 1.5s');
export const SIZES = scale({ kb: 2 ** 10, mb: 2 ** 20, gb: 2 ** 30 }, 'a size. Write it like 5000 or 2mb');
export const NUMBERS = scale({}, 'a number');

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:e[+-]?\d+)?`;
export const WHOLE_NUMBER = new RegExp(`^${NUMBER}$`, 'i');
const NUMBER_AND_UNIT = new RegExp(`^(${NUMBER})([a-z]*)$`);

/** NaN for any other text. */
export const numberOf = (text: string): number => (WHOLE_NUMBER.test(text) ? Number(text) : NaN);

/** The amounts that pass. */
export function amountsOf({ units, example }: Scale, operator: Operator, value: FilterValue): Interval {
  const amountOf = (text: string): number => {
    const match = NUMBER_AND_UNIT.exec(text.toLowerCase());
    const unit = units.get(match?.[2] ?? '?');
    if (!match || !unit) throw mistake(`"${value.text}" is not ${example}.`, value);
    return scaled(Number(match[1]), unit);
  };
  const ends = operator === ':' ? value.text.split('..') : [value.text];
  const low = amountOf(ends.length > 2 ? value.text : ends[0]);
  return compared(operator, { low, high: ends.length === 2 ? amountOf(ends[1]) : justAbove(low) });
}

export function amountTest(column: Float64Array, scale: Scale, operator: Operator, value: FilterValue): RowPredicate {
  if (value.text === '-' && operator === ':') return where((row) => Number.isNaN(column[row]));
  const { low, high } = amountsOf(scale, operator, value);
  return inRange(column, low, high);
}

/** The statuses that pass. With a substatus, that is one status. */
export function statusesOf(operator: Operator, value: FilterValue): Interval & { substatus?: number } {
  const match = /^(?:(\d)xx|(\d{1,3}|-)(?:\.(\d{1,5}|-))?)$/i.exec(value.text) as (string | undefined)[] | null;
  const [, hundreds, code, sub] = match ?? [];
  if (!match || (operator !== ':' && (sub || code === '-'))) {
    throw mistake(
      `"${value.text}" is not a status here. Write it like status:404, status:5xx, status:500.19 or status>=400.`,
      value,
    );
  }
  const first = code === '-' ? NO_STATUS : hundreds ? Number(hundreds) * 100 : Number(code);
  const { low, high } = compared(operator, { low: first, high: first + (hundreds ? 100 : 1) });
  const substatus = sub === undefined ? undefined : sub === '-' ? NO_SUBSTATUS : Number(sub);
  return { low, high: code === '-' ? high : Math.min(high, NO_STATUS), substatus };
}

export function statusTest({ status, substatus }: RequestTable, operator: Operator, value: FilterValue): RowPredicate {
  const { low, high, substatus: wanted } = statusesOf(operator, value);
  if (wanted !== undefined) return where((row) => status[row] === low && substatus[row] === wanted);
  return withKey(status, new Uint8Array(NO_STATUS + 1).fill(1, Math.max(0, low), high));
}
