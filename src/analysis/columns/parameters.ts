// The parameters of queries. No header names them, so they are found by looking at rows.
import type { Field, LogFields } from '../../fields/log-fields';
import { parametersOf } from '../../formats/values/query-string';
import { topN, compareNames } from '../top-n';
import type { TableView, LoggedRow } from './table-view';
import { sampleOf } from '../rows';

const SAMPLE_ROWS = 2000;
const MOST = 50;
const QUERY = { field: 'query' } as const;

/** Each parameter of a row once, with its first value. */
export function parameterValues(fields: LogFields, logged: Pick<LoggedRow, 'text'>): [Field, string][] {
  const values = new Map<string, [Field, string]>();
  for (const [name, value] of parametersOf(logged.text(QUERY) ?? '')) {
    const field = fields.parameter(name);
    if (field && !values.has(field.name)) values.set(field.name, [field, value]);
  }
  return [...values.values()].filter(([, value]) => value !== '' && value !== '-');
}

/** From the `parameterValues` of some lines: the commonest first, and none that is secret. */
export function commonestOf(fields: LogFields, lines: [Field, string][][]): Field[] {
  const counts = new Map<string, number>();
  for (const [{ name, offered }] of lines.flat()) if (offered) counts.set(name, (counts.get(name) ?? 0) + 1);
  return topN(counts, MOST, ([a, countA], [b, countB]) => countB - countA || compareNames(a, b)).map(([name]) =>
    fields.get(name),
  );
}

/** Those of the whole log. */
export const commonParameters = (view: TableView): Field[] =>
  view.once('parameters', view.allRows, () => {
    const { fields } = view;
    const sample = fields.find('query') ? view.readBack(sampleOf(view.allRows, SAMPLE_ROWS).toSorted()) : [];
    return commonestOf(
      fields,
      Array.from(sample, (logged) => parameterValues(fields, logged)),
    );
  });
