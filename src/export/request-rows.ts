// One row for each request, with any fields.
import type { TableView, LoggedRow } from '../analysis/columns/table-view';
import { rowsToRead, textReader } from '../analysis/columns/row-texts';
import { describeRequest, type RequestRow } from '../analysis/aggregates/requests';
import type { Rows } from '../analysis/rows';
import type { Field } from '../fields/log-fields';
import { maskSecrets } from '../fields/secret-names';
import { uniqueNames } from '../fields/sql-names';
import { csvRows, type Cell } from './csv';

const FIRST_COLUMNS = [
  'time',
  'method',
  'resource',
  'status',
  'substatus',
  'ms',
  'client',
  'falseAlarm',
  'file',
  'line',
] as const satisfies (keyof RequestRow)[];

const firstColumn = (name: string): keyof RequestRow | undefined =>
  FIRST_COLUMNS.find((each) => each.toLowerCase() === name.toLowerCase());

/** Without `names`, every field that is offered, with any secret within a value masked. */
export function requestsCsv(view: TableView, rows: Rows, names?: string[]): Iterable<string> {
  const others = view.offeredFields.filter(({ name, source, isTime }) => !isTime && (source ?? !firstColumn(name)));
  const named = (name: string): keyof RequestRow | Field => {
    const field = view.fields.find(name);
    return (field?.source ? field : firstColumn(field?.name ?? name)) ?? view.fields.get(name);
  };
  const titles = names ?? uniqueNames([...FIRST_COLUMNS, ...others.map(({ name }) => name)], []);
  const columns = names?.map(named) ?? [...FIRST_COLUMNS, ...others];
  const readers = columns.map((column): ((request: RequestRow, logged: LoggedRow) => Cell) => {
    if (typeof column === 'string') return (request) => request[column];
    const read = textReader(view, column);
    return (_, logged) => {
      const text = read(logged);
      if (column.type === 'size' && /^\d{1,15}$/.test(text ?? '')) return Number(text);
      return names || !column.source ? text : text && maskSecrets(text);
    };
  });
  const fields = columns.filter((column) => typeof column === 'object');
  function* cells(): Generator<Cell[]> {
    for (const logged of rowsToRead(view, rows, fields)) {
      const request = describeRequest(view, logged.row);
      yield readers.map((read) => read(request, logged));
    }
  }
  return csvRows(titles, cells());
}
