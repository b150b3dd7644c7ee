// What the SQL process offers. It has one query open at a time.
import { join } from 'node:path';
import type { DuckDBResult } from '@duckdb/node-api';
import { describe } from './describe';
import { exportRows, exportSource } from './export';
import { exportFolder } from './load';
import { sqlFailure } from './query';
import { identifier } from './quoting';
import type { Description, ExportFormat, ResultColumn, SchemaNode, Value } from './results';
import { Tables, type TableSource } from './tables';
import { columnsOf, plainValue, schemaNode } from './values';

export interface Database {
  start(sql: string): Promise<ResultColumn[]>;
  /** Some more rows of the open query; none at its end. */
  next(): Promise<Value[][]>;
  export(sql: string, format: ExportFormat): Promise<{ path: string; rows: number; columns: string[] }>;
  schema(): Promise<SchemaNode[]>;
  /** With the text of a query, only the types of the columns that it spells are sure. */
  describe(text?: string): Promise<Description>;
  interrupt(): void;
}

const TABLES = `SELECT view_name FROM duckdb_views() WHERE NOT internal AND NOT temporary
  ORDER BY view_name <> 'requests', view_name IN ('errors', 'AverageTime'), view_name`;

async function pointing<Result>(sql: string, work: () => Promise<Result>): Promise<Result> {
  try {
    return await work();
  } catch (error) {
    throw sqlFailure(error, sql);
  }
}

async function schemaOf(tables: Tables): Promise<SchemaNode[]> {
  await (await tables.withAll()).fit(undefined);
  const { connection } = tables;
  const nodes: SchemaNode[] = [];
  for (const [view] of (await connection.runAndReadAll(TABLES)).getRows()) {
    const result = await connection.run(`FROM ${identifier(String(view))} LIMIT 0`);
    const children = result.columnNames().map((name, index) => schemaNode(name, result.columnType(index)));
    nodes.push({ name: String(view), type: 'TABLE', children });
  }
  return nodes;
}

export async function createDatabase(folder: string, source: TableSource): Promise<Database> {
  const tables = await Tables.open(folder, source);
  let open: { result: DuckDBResult; sql: string } | undefined;
  return {
    start: (sql) =>
      pointing(sql, async () => {
        open = undefined;
        // Not streamed: a stream that fails half-way just ends, and would pass for a whole result.
        const result = await (await tables.prepare(sql)).run();
        open = { result, sql };
        return columnsOf(result);
      }),
    next: () => pointing(open?.sql ?? '', async () => (await open?.result.fetchChunk())?.convertRows(plainValue) ?? []),
    export: (sql, format) =>
      pointing(sql, async () => {
        const rows = await exportSource(await tables.prepare(sql), sql);
        const path = join(exportFolder(folder), 'result');
        return { path, ...(await pointing('', () => exportRows(tables.connection, rows, format, path))) };
      }),
    schema: () => pointing('', () => schemaOf(tables)),
    describe: (text) => pointing('', async () => describe(tables, await source.contents(), text)),
    interrupt: () => tables.connection.interrupt(),
  };
}
