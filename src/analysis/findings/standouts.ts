// Who took the most of something: requests, bytes, or the server's time.
import type { RequestTable } from '../../table/request-table';
import type { Rows } from '../rows';
import { sum } from '../statistics';
import { compareNames, topN } from '../top-n';
import type { CauseField } from './cause-fields';
import type { Cause } from './incident';
import type { Condition } from './scope';

export interface Standout extends Condition {
  /** Its share of the amount in the rows in question, and in the others. */
  inside: number;
  outside: number;
}

export type Amount = (row: number) => number;

export function sharesByKey({ weight }: RequestTable, rows: Rows, field: CauseField, amountOf: Amount): Float64Array {
  const sums = new Float64Array(field.size);
  for (const row of rows) sums[field.keys[row]] += amountOf(row) * (weight ? weight[row] : 1);
  const total = sum(sums);
  return total > 0 ? sums.map((each) => each / total) : sums;
}

/** For each field, the value whose share is furthest above its usual one. The largest rise comes first. */
export function standouts(
  fields: CauseField[],
  insideShares: (field: CauseField) => Float64Array,
  usualShares: (field: CauseField) => Float64Array,
): Standout[] {
  const rise = ({ inside, outside }: Standout): number => inside - outside;
  const found = fields.flatMap((field) => {
    const [inside, outside] = [insideShares(field), usualShares(field)];
    const risen: Standout[] = [];
    inside.forEach((share, key) => {
      if (share > outside[key] + 0.05 && field.isNamed(key))
        risen.push({ field, keys: [key], inside: share, outside: outside[key] });
    });
    return topN(risen, 1, (a, b) => rise(b) - rise(a) || compareNames(field.label(a.keys[0]), field.label(b.keys[0])));
  });
  // Of two that say nearly the same, the earlier field is the more telling.
  const rank = (each: Standout): number => rise(each) * (1 - 0.01 * fields.indexOf(each.field));
  return found.sort((a, b) => rank(b) - rank(a));
}

export const asCause = ({ field, keys: [key], inside, outside }: Standout): Cause => ({
  field: field.name,
  value: field.label(key) ?? '',
  inside,
  outside,
});

/** Those that hold most of an amount in some rows, and little of it in the others. */
export function heavyValues(
  table: RequestTable,
  fields: CauseField[],
  [inside, outside]: [Rows, Rows],
  amountOf: Amount = () => 1,
): Standout[] {
  return standouts(
    fields,
    (field) => sharesByKey(table, inside, field, amountOf),
    (field) => sharesByKey(table, outside, field, amountOf),
  ).filter((each) => each.inside >= 0.5 && each.inside >= 2.5 * each.outside);
}
