// Every field of a log with its commonest values.
import { formatCount } from '../../common/wording';
import { isAmount, type Field } from '../../fields/log-fields';
import { holdsSecret } from '../../fields/secret-names';
import { commonParameters } from '../columns/parameters';
import { rowsToRead, textReader } from '../columns/row-texts';
import { unlessChanged, type TableView } from '../columns/table-view';
import { sampleOf, type Rows } from '../rows';
import { compareNames, topN } from '../top-n';
import { requestsByKey, sizeOf } from '../weights';

export interface FieldValues {
  name: string;
  about: string;
  /** None for an amount or a time, whose single values say nothing. */
  values: { value: string | null; share: number }[];
  /** Whether the shares come from a sample of the rows. */
  isEstimate: boolean;
}

export interface FieldList {
  fields: FieldValues[];
  remarks: string[];
}

const MOST_VALUES = 5;
const MOST_PARAMETERS = 10;
/** Fields that the index does not hold are read from so many rows, since loading them all could take minutes. */
const SAMPLE_ROWS = 2000;

const listsValues = (field: Field): boolean => !isAmount(field) && !field.isTime;

function commonest<Key>(
  counts: Iterable<[Key, number]>,
  label: (key: Key) => string | null,
  total: number,
): FieldValues['values'] {
  return topN(counts, MOST_VALUES, ([a, countA], [b, countB]) => countB - countA || compareNames(label(a), label(b)))
    .map(([key, count]) => ({ value: label(key), share: count / total }))
    .filter(({ value, share }) => share > 0 && !holdsSecret(value ?? ''));
}

function counted(view: TableView, rows: Rows, field: Field): FieldValues {
  const { name, about } = field;
  if (!listsValues(field)) return { name, about, values: [], isEstimate: false };
  const dimension = view.dimension(name);
  const counts = view.table.weight ? requestsByKey(view.table, rows, dimension) : view.recordsBy(name, rows);
  function* used(): Generator<[number, number]> {
    for (let key = 0; key < counts.length; key++) if (counts[key] > 0) yield [key, counts[key]];
  }
  const values = commonest(used(), dimension.label, sizeOf(view.table, rows).requests);
  return { name, about, values, isEstimate: false };
}

function sampled(view: TableView, rows: Rows, fields: Field[]): FieldValues[] {
  const sample = sampleOf(rows, SAMPLE_ROWS).toSorted();
  const tallies = fields.map((field) => ({ read: textReader(view, field), counts: new Map<string | null, number>() }));
  for (const logged of rowsToRead(view, sample, fields)) {
    for (const { read, counts } of tallies) {
      const text = read(logged);
      counts.set(text, (counts.get(text) ?? 0) + (view.table.weight?.[logged.row] ?? 1));
    }
  }
  const { requests } = sizeOf(view.table, sample);
  return fields.map(({ name, about }, index) => ({
    name,
    about,
    values: commonest(tallies[index].counts, (text) => text, requests),
    isEstimate: sample.length < rows.length,
  }));
}

export function fieldList(view: TableView, rows: Rows): FieldList {
  const isRead = (field: Field): boolean => field.source !== undefined && listsValues(field);
  const held = view.offeredFields.filter((field) => !isRead(field)).map((field) => counted(view, rows, field));
  const { found, remarks } = unlessChanged(() =>
    sampled(view, rows, [...view.offeredFields.filter(isRead), ...commonParameters(view).slice(0, MOST_PARAMETERS)]),
  );
  // Those with one value, or none, tell nothing apart.
  const interest = ({ values }: FieldValues): number => Math.min(2, values.length);
  const estimate = `≈ marks shares among ${formatCount(SAMPLE_ROWS)} entries. Pick a field for exact counts.`;
  return {
    fields: [...held, ...found].sort((a, b) => interest(b) - interest(a)),
    remarks: found.some(({ isEstimate }) => isEstimate) ? [estimate] : remarks,
  };
}
