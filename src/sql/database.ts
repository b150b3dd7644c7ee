// What the SQL process offers. It has one query open at a time.
import { join } from 'node:path';
import type { DuckDBResult } from '@duckdb/node-api';
import type { Staged } from '../engine/staging/staged';
import { describe } from './describe';
import { exportRows, exportSource, registerSpreadsheetText } from './export';
import { exportFolder, load, openDatabase } from './load';
import { prepareQuery, sqlFailure } from './query';
import { identifier } from './quoting';
import type { Description, ExportFormat, ResultColumn, SchemaNode, Value } from './results';
import { columnsOf, plainValue, schemaNode } from './values';
import type { Views } from './views';

export interface Database {
  load(staged: Staged): Promise<void>;
  start(sql: string): Promise<ResultColumn[]>;
  /** Some more rows of the open query; none at its end. */
  next(): Promise<Value[][]>;
  export(sql: string, format: ExportFormat): Promise<{ path: string; rows: number; columns: string[] }>;
  schema(): Promise<SchemaNode[]>;
  describe(): Promise<Description>;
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

export async function createDatabase(folder: string): Promise<Database> {
  const instance = await openDatabase(folder);
  const connection = await instance.connect();
  registerSpreadsheetText(connection);
  let views: Views | undefined;
  let open: { result: DuckDBResult; sql: string } | undefined;
  let description: () => Promise<Description>;
  return {
    load: (staged) =>
      pointing('', async () => {
        const loaded = (views = await load(instance, connection, folder, staged));
        let known: Description | undefined;
        description = async () => (known ??= await describe(connection, loaded, staged));
      }),
    start: (sql) =>
      pointing(sql, async () => {
        open = undefined;
        // Not streamed: a stream that fails half-way just ends, and would pass for a whole result.
        const result = await (await prepareQuery(connection, views, sql)).run();
        open = { result, sql };
        return columnsOf(result);
      }),
    next: () => pointing(open?.sql ?? '', async () => (await open?.result.fetchChunk())?.convertRows(plainValue) ?? []),
    export: (sql, format) =>
      pointing(sql, async () => {
        const source = await exportSource(await prepareQuery(connection, views, sql), sql);
        const path = join(exportFolder(folder), 'result');
        return { path, ...(await pointing('', () => exportRows(connection, source, format, path))) };
      }),
    async schema() {
      await views?.fit(undefined);
      const tables: SchemaNode[] = [];
      for (const [view] of (await connection.runAndReadAll(TABLES)).getRows()) {
        const result = await connection.run(`FROM ${identifier(String(view))} LIMIT 0`);
        const children = result.columnNames().map((name, index) => schemaNode(name, result.columnType(index)));
        tables.push({ name: String(view), type: 'TABLE', children });
      }
      return tables;
    },
    describe: () => pointing('', description),
    interrupt: () => connection.interrupt(),
  };
}
