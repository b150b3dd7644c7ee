import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { textDimension, type Dimension } from '../../analysis/columns/dimensions';
import type { TableView } from '../../analysis/columns/table-view';
import type { Rows } from '../../analysis/rows';
import { loggedField, type Field } from '../../fields/log-fields';
import { lineOf, type RequestTable } from '../../table/request-table';
import type { PartWriter } from './part-writer';
import { INDEX_COLUMNS, keyArray, LABELLED } from './staged';
import type { IndexColumn, Staged, StagedColumn, StagedColumns, WantedColumn } from './staged';

type Column = Uint8Array | Uint16Array | Uint32Array | Float64Array;

/** Rows ascend, so they are consecutive if the last minus the first equals their count minus one. */
const isUnbroken = (rows: Rows): boolean => rows[rows.length - 1] - rows[0] === rows.length - 1;

function pick(column: Column, rows: Rows): Column {
  if (isUnbroken(rows)) return column.subarray(rows[0], rows[0] + rows.length);
  const picked = new (column.constructor as new (length: number) => Column)(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = column[rows[i]];
  return picked;
}

function lineNumbers({ spans }: RequestTable, rows: Rows): Uint32Array {
  const lines = new Uint32Array(rows.length);
  for (let i = 0, span = 0; i < rows.length; i++) {
    while (spans[span].endRow <= rows[i]) span++;
    lines[i] = lineOf(spans[span], rows[i]);
  }
  return lines;
}

const isLabelled = (name: string): boolean => LABELLED.some((each) => each === name);

function valuesOf(view: TableView, name: IndexColumn, rows: Rows): Column | undefined {
  const { table } = view;
  if (name === 'line') return lineNumbers(table, rows);
  const { duration: ms, time, status, bytes, failed, weight } = table;
  const numbers: Partial<Record<IndexColumn, Column>> = { ms, time, status, bytes, failed, weight };
  const column = isLabelled(name) ? view.dimension(name).keys : numbers[name];
  return column && pick(column, rows);
}

/** What the dashboard counts by goes to SQL as it is, so the two cannot disagree. */
export function writeIndexColumns(view: TableView, writer: PartWriter): void {
  for (const name of Object.keys(INDEX_COLUMNS) as IndexColumn[]) {
    const values = valuesOf(view, name, writer.noted);
    if (values) writer.writeColumn(name, values);
  }
}

const labelList = ({ size, label }: Dimension): string[] => Array.from({ length: size }, (_, key) => label(key) ?? '');

export const labelsOf = (view: TableView): Staged['labels'] =>
  Object.fromEntries(LABELLED.map((name) => [name, labelList(view.dimension(name))])) as Staged['labels'];

/** Throws MissingColumns. Undefined if a logged field's column cannot be loaded. */
export function stageColumns(
  view: TableView,
  rows: Rows,
  wanted: WantedColumn[],
  folder: string,
): StagedColumns | undefined {
  const { store } = view.table;
  const fields = new Map(wanted.flatMap((each) => ('logged' in each ? [[each, loggedField(each.logged)]] : [])));
  if ([...fields.values()].some(({ name }) => store.failures.has(name))) return undefined;
  view.require([...fields.values()], { areOptional: true });
  // DuckDB's labels cannot hold a NUL, and a log that is loaded whole can.
  const holdsNul = (field: Field): boolean =>
    store
      .columnOf(field)
      .dictionary.matching((text) => text?.includes('\0') ?? false)
      .includes(1);
  if ([...fields.values()].some(holdsNul)) return undefined;
  const columns = wanted.map((each, number): StagedColumn => {
    const { name } = each;
    const field = 'logged' in each && fields.get(each);
    const dimension = field
      ? textDimension(store.columnOf(field))
      : isLabelled(name)
        ? view.dimension(name)
        : undefined;
    const values = dimension ? pick(dimension.keys, rows) : valuesOf(view, name as IndexColumn, rows);
    if (!values) throw new Error(`The index has no column ${name}.`);
    const Keys = dimension && keyArray(dimension.size);
    const path = join(folder, `column-${number}`);
    writeFileSync(path, !Keys || values instanceof Keys ? values : new Keys(values), { mode: 0o600 });
    return { name, path, labels: dimension && labelList(dimension) };
  });
  return { rows: rows.length, columns };
}
