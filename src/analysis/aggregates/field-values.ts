// Every field of a log with its commonest values.
import { formatCount } from '../../common/wording';
import { isAmount, type Field } from '../../fields/log-fields';
import { holdsSecret } from '../../fields/secret-names';
import { commonestOf, parameterValues } from '../columns/parameters';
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

/** Of some fields, and of the commonest parameters in the same lines, since reading those takes the most time. */
function sampled(view: TableView, rows: Rows, fields: Field[]): FieldValues[] {
  const sample = sampleOf(rows, SAMPLE_ROWS).toSorted();
  const readers = fields.map((field) => textReader(view, field));
  const lines = Array.from(rowsToRead(view, sample, fields.concat(view.fields.find('query') ?? [])), (logged) => ({
    weight: view.table.weight?.[logged.row] ?? 1,
    texts: readers.map((read) => read(logged)),
    parameters: parameterValues(view.fields, logged),
  }));
  const { requests } = sizeOf(view.table, sample);
  const valuesOf = ({ name, about }: Field, textOf: (line: (typeof lines)[number]) => string | null): FieldValues => {
    const counts = new Map<string | null, number>();
    for (const line of lines) counts.set(textOf(line), (counts.get(textOf(line)) ?? 0) + line.weight);
    return {
      name,
      about,
      values: commonest(counts, (text) => text, requests),
      isEstimate: sample.length < rows.length,
    };
  };
  const parameters = commonestOf(
    view.fields,
    lines.map((line) => line.parameters),
  );
  return [
    ...fields.map((field, index) => valuesOf(field, ({ texts }) => texts[index])),
    ...parameters
      .slice(0, MOST_PARAMETERS)
      .map((field) =>
        valuesOf(field, (line) => line.parameters.find(([{ name }]) => name === field.name)?.[1] ?? null),
      ),
  ];
}

export function fieldList(view: TableView, rows: Rows): FieldList {
  const isRead = (field: Field): boolean => field.source !== undefined && listsValues(field);
  const held = view.offeredFields.filter((field) => !isRead(field)).map((field) => counted(view, rows, field));
  const { found, remarks } = unlessChanged(() => sampled(view, rows, view.offeredFields.filter(isRead)));
  // Those with one value, or none, tell nothing apart.
  const interest = ({ values }: FieldValues): number => Math.min(2, values.length);
  const estimate = `≈ marks shares among ${formatCount(SAMPLE_ROWS)} entries. Pick a field for exact counts.`;
  return {
    fields: [...held, ...found].sort((a, b) => interest(b) - interest(a)),
    remarks: found.some(({ isEstimate }) => isEstimate) ? [estimate] : remarks,
  };
}
