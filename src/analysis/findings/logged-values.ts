// Values of fields that have no column, from a few lines of the log.
import type { FieldId } from '../../fields/catalogue';
import { unlessChanged, type TableView } from '../columns/table-view';
import { sampleOf, type Rows } from '../rows';
import { compareNames, topN } from '../top-n';

const READ_BACK_ROWS = 200;

/** Of a sample of the rows. None if the file has changed. */
export function loggedValues(view: TableView, rows: Rows, field: FieldId): (string | null)[] {
  const some = sampleOf(rows, READ_BACK_ROWS).toSorted();
  return unlessChanged(() => Array.from(view.readBack(some), (logged) => logged.text({ field }))).found;
}

export function commonest(values: (string | null)[]): string | undefined {
  const counts = new Map<string, number>();
  for (const value of values) if (value) counts.set(value, (counts.get(value) ?? 0) + 1);
  return topN(counts, 1, ([a, countA], [b, countB]) => countB - countA || compareNames(a, b)).at(0)?.[0];
}
