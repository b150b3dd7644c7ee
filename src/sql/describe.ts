import type { DuckDBConnection } from '@duckdb/node-api';
import type { Staged } from '../engine/staging/staged';
import { REQUESTS } from '../formats/copyable-lines';
import { identifier } from './quoting';
import type { Description, LoggedColumn, SchemaNode } from './results';
import { schemaNode } from './values';
import type { Views } from './views';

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

export async function describe(connection: DuckDBConnection, views: Views, staged: Staged): Promise<Description> {
  const branches = views.tables.get(REQUESTS) ?? [];
  const loggedNames = new Map(branches.flatMap(({ columns }) => columns.map(([name, { logged }]) => [name, logged])));
  await views.fit(undefined);
  const result = await connection.run(`FROM ${REQUESTS} LIMIT 0`);
  const columns = result.columnNames().flatMap((name, index) => {
    const logged = loggedNames.get(name);
    return logged === undefined ? [] : leaves(schemaNode(name, result.columnType(index)), logged);
  });
  // SQL has time-taken as DOUBLE, whatever the log holds.
  for (const column of columns.filter(({ path, kind }) => kind === 'real' && /^time_?taken/.test(path[0]))) {
    const name = column.path.map(identifier).join('.');
    const fraction = await connection.run(`FROM ${REQUESTS} SELECT 1 WHERE ${name} <> round(${name}) LIMIT 1`);
    if (fraction.rowCount === 0) column.kind = 'integer';
  }
  const { dialects, fieldNames, labels } = staged;
  return { columns, dialects, fieldNames, files: labels.file, isInOrder: branches.length < 2 };
}
