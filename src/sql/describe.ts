import type { Contents } from '../engine/staging/staged';
import { lettersOf } from '../fields/sql-names';
import { REQUESTS } from '../formats/copyable-lines';
import { hasOnlyRows, ownColumns } from './quick-columns';
import { identifier } from './quoting';
import type { Description, LoggedColumn, SchemaNode } from './results';
import type { Tables } from './tables';
import { schemaNode } from './values';

const KINDS: Record<string, LoggedColumn['kind'] | undefined> = {
  INTEGER: 'integer',
  BIGINT: 'integer',
  DOUBLE: 'real',
  DATE: 'date',
  TIME: 'time',
  TIMESTAMP: 'timestamp',
};

function leaves({ name: own, type, children }: SchemaNode, name: string, above: string[] = []): LoggedColumn[] {
  const path = [...above, own];
  if (type !== 'STRUCT') return [{ name, path, kind: KINDS[type] ?? 'string' }];
  return children.flatMap((child) => leaves(child, `${name}.${child.name}`, path));
}

type Columns = Pick<Description, 'columns' | 'isInOrder'>;

/** SQL has time-taken as DOUBLE, whatever the log holds. */
const mayBeWhole = ({ path, kind }: LoggedColumn): boolean => kind === 'real' && /^time_?taken/.test(path[0]);

/** Undefined if a column that the text spells has a type that only its values show. */
function fromHeaders(contents: Contents, text: string): Columns | undefined {
  if (!hasOnlyRows(contents) || contents.isFiltered) return undefined;
  const columns: LoggedColumn[] = [];
  for (const [name, { logged, types, indexed }] of ownColumns(contents)) {
    const column: LoggedColumn = {
      name: logged[logged.length - 1],
      path: [name],
      kind: KINDS[types[0] ?? ''] ?? 'string',
    };
    const isInMs = indexed.length === contents.shapes.length && indexed.every((each) => each === 'ms');
    const isSure = types.every((type) => type && type === types[0]) && (isInMs || !mayBeWhole(column));
    if (!isSure && lettersOf(text).includes(lettersOf(column.name))) return undefined;
    columns.push(isInMs && contents.hasWholeDurations && mayBeWhole(column) ? { ...column, kind: 'integer' } : column);
  }
  return { columns, isInOrder: contents.shapes.length < 2 };
}

async function fromValues(tables: Tables): Promise<Columns> {
  const views = await tables.withAll();
  const { connection } = tables;
  const branches = views.tables.get(REQUESTS) ?? [];
  const loggedNames = new Map(branches.flatMap(({ columns }) => columns.map(([name, { logged }]) => [name, logged])));
  await views.fit(undefined);
  const result = await connection.run(`FROM ${REQUESTS} LIMIT 0`);
  const columns = result.columnNames().flatMap((name, index) => {
    const logged = loggedNames.get(name);
    return logged === undefined ? [] : leaves(schemaNode(name, result.columnType(index)), logged);
  });
  for (const column of columns.filter(mayBeWhole)) {
    const name = column.path.map(identifier).join('.');
    const fraction = await connection.run(`FROM ${REQUESTS} SELECT 1 WHERE ${name} <> round(${name}) LIMIT 1`);
    if (fraction.rowCount === 0) column.kind = 'integer';
  }
  return { columns, isInOrder: branches.length < 2 };
}

const described = new WeakMap<Tables, Columns>();

export async function describe(tables: Tables, contents: Contents, text?: string): Promise<Description> {
  let columns = described.get(tables) ?? (text === undefined ? undefined : fromHeaders(contents, text));
  if (!columns) described.set(tables, (columns = await fromValues(tables)));
  const { dialects, fieldNames, files } = contents;
  return { ...columns, dialects, fieldNames, files };
}
