// The values of any fields in some rows, without loading a column for them.
import type { Field } from '../../fields/log-fields';
import { heldField } from './dimensions';
import type { LoggedRow, TableView } from './table-view';

export type TextReader = (logged: LoggedRow) => string | null;

export function textReader(view: TableView, { name, source }: Field): TextReader {
  if (source) return (logged) => logged.text(source);
  const { textAt } = heldField(name);
  if (textAt) return ({ row }) => textAt(view.table, row);
  const { label, keys } = view.dimension(name);
  return ({ row }) => label(keys[row]);
}

/** For the readers of these fields. The log is read only if one of them needs it. */
export function* rowsToRead(view: TableView, rows: Uint32Array, fields: Field[]): Generator<LoggedRow> {
  if (fields.some(({ source }) => source)) yield* view.readBack(rows);
  else for (const row of rows) yield { row, text: () => null };
}
