// Who took the most of something: requests, bytes, or the server's time.
import type { RequestTable } from '../../table/request-table';
import { countByKey, sumInto } from '../loops';
import { inChunks, type Keys, type Rows } from '../rows';
import { sum } from '../statistics';
import type { CauseField } from './cause-fields';
import type { Cause, Condition } from './scope';

export interface Standout extends Condition {
  /** Its share of the amount in the rows in question, and in the others. */
  inside: number;
  outside: number;
}

/** Each key's share of the rows' requests, or of the sum of a column over them. */
export function sharesByKey(
  { weight }: RequestTable,
  rows: Rows,
  { keys, size }: Keys,
  column?: Float64Array,
): Float64Array {
  const sums = new Float64Array(size);
  if (weight) for (const row of rows) sums[keys[row]] += (column ? column[row] || 0 : 1) * weight[row];
  else if (column) inChunks(rows, (chunk) => sumInto(chunk, keys, column, sums));
  else sums.set(countByKey(rows, { keys, size }));
  const total = sum(sums);
  return total > 0 ? sums.map((each) => each / total) : sums;
}

export const asCause = ({ field, keys: [key], inside, outside }: Standout): Cause => ({
  field: field.name,
  value: field.label(key) ?? '',
  inside,
  outside,
});

/** For each field, the value that holds most of the first rows and little of the others, if one does. Best first. */
export function heavyValues(
  table: RequestTable,
  fields: CauseField[],
  sides: [Rows, Rows],
  column?: Float64Array,
): Standout[] {
  const found = fields.flatMap((field, place) => {
    const shares = sharesByKey(table, sides[0], field, column);
    const key = shares.findIndex((share) => share > 0.5);
    if (key < 0 || !field.isNamed(key)) return [];
    const [inside, outside] = [shares[key], sharesByKey(table, sides[1], field, column)[key]];
    // Of two that say nearly the same, the earlier field is the more telling.
    const score = (inside - outside) * (1 - 0.01 * place);
    return inside >= 2.5 * outside ? { field, keys: [key], inside, outside, score } : [];
  });
  return found.sort((a, b) => b.score - a.score);
}
