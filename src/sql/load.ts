// Builds the tables and views, and then locks the database. Its settings are not a sandbox alone: see query.ts.
import { mkdirSync } from 'node:fs';
import { join, sep } from 'node:path';
import { DuckDBInstance, type DuckDBConnection } from '@duckdb/node-api';
import { machineMemory } from '../engine/indexing/memory';
import { columnPath, INDEX_COLUMNS, type Part } from '../engine/staging/staged';
import type { Staged, StagedColumns } from '../engine/staging/staged';
import { REQUESTS } from '../formats/copyable-lines';
import { Failure } from '../common/failure';
import { discard } from '../sources/cache';
import { createIndexTable, indexExpressions, loadColumns, loadIndex, loadLabels, type Column } from './load-index';
import { loadSource } from './load-source';
import { literal, selectList } from './quoting';
import { Views, type Branch } from './views';

/** The one folder that DuckDB may touch once it is locked. It holds an export on its way out, and never a log. */
export const exportFolder = (folder: string): string => join(folder, 'out') + sep;

/** A database that closes clears its folder for spills, so each has its own. */
let databases = 0;

export async function openDatabase(folder: string): Promise<DuckDBInstance> {
  mkdirSync(exportFolder(folder), { recursive: true });
  return DuckDBInstance.create(':memory:', {
    autoinstall_known_extensions: 'false',
    autoload_known_extensions: 'false',
    allow_community_extensions: 'false',
    allow_persistent_secrets: 'false',
    // DuckDB's default, but relied on: the index's columns are joined to a part's rows by position.
    preserve_insertion_order: 'true',
    memory_limit: `${Math.floor(machineMemory() / 2 ** 21)}MiB`,
    temp_directory: join(folder, `spill-${++databases}`),
    max_temp_directory_size: '100GiB',
  });
}

async function branchOf(
  connection: DuckDBConnection,
  from: string,
  fixed: Record<string, string>,
  own: [name: string, column: Omit<Column, 'type'>][] = [],
): Promise<Branch> {
  const entries = [...Object.entries(fixed).map(([name, expression]) => [name, { expression }] as const), ...own];
  const list = selectList(entries.map(([name, { expression }]) => [name, expression]));
  const types = (await connection.run(`SELECT ${list} FROM ${from} LIMIT 0`)).columnTypes();
  const columns = entries.map(([name, column], index): [string, Column] => [
    name,
    { ...column, type: types[index].alias ?? types[index].toString() },
  ]);
  return { from, columns };
}

async function loadPart(instance: DuckDBInstance, part: Part, number: number, { labels }: Staged): Promise<Branch> {
  const fixed = indexExpressions(part.table === REQUESTS, part.columns.includes('weight'));
  const [one, other] = await Promise.all([instance.connect(), instance.connect()]);
  const [own] = await Promise.all([
    loadSource(one, `store.source_${number}`, part, Object.keys(fixed)),
    loadIndex(other, `index_${number}`, part, labels),
  ]);
  const [[rows]] = (await one.runAndReadAll(`SELECT count(*) FROM store.source_${number}`)).getRows();
  if (Number(rows) !== part.rows) {
    throw new Failure(`DuckDB read ${Number(rows)} rows where the log has ${part.rows}. Has the log changed?`);
  }
  const from = `store.index_${number} i POSITIONAL JOIN store.source_${number} s`;
  const branch = await branchOf(one, from, fixed, own);
  for (const connection of [one, other]) connection.closeSync();
  await Promise.all([part.path, ...part.columns.map((column) => columnPath(part, column))].map(discard));
  return branch;
}

/** After this, DuckDB reads no file. */
export async function lock(connection: DuckDBConnection, folder: string): Promise<void> {
  await connection.run(`
    SET GLOBAL TimeZone = 'UTC';
    SET errors_as_json = true;
    SET allowed_directories = [${literal(exportFolder(folder))}];
    SET enable_external_access = false;
    SET lock_configuration = true`);
}

/** Every table, into a database that is not locked yet. */
export async function loadWhole(
  instance: DuckDBInstance,
  connection: DuckDBConnection,
  staged: Staged,
): Promise<Views> {
  await connection.run("CREATE SCHEMA store; SET GLOBAL TimeZone = 'UTC'");
  await loadLabels(connection, staged.labels);
  const branches = new Map<string, Branch[]>();
  for (const [number, part] of staged.parts.entries()) {
    branches.set(part.table, [...(branches.get(part.table) ?? []), await loadPart(instance, part, number, staged)]);
  }
  if (!branches.has(REQUESTS)) {
    await createIndexTable(connection, 'none', Object.keys(INDEX_COLUMNS));
    branches.set(REQUESTS, [await branchOf(connection, 'store.none i', indexExpressions(true, true))]);
  }
  const views = new Views(connection, branches);
  await views.create();
  return views;
}

/** Some columns of the requests, in place of any that were there. The database may be locked. */
export async function loadSome(
  connection: DuckDBConnection,
  staged: StagedColumns,
  expressions: Record<string, string>,
): Promise<Views> {
  await connection.run('DROP SCHEMA IF EXISTS store CASCADE; CREATE SCHEMA store');
  await loadColumns(connection, 'named', staged);
  await Promise.all(staged.columns.map(({ path }) => discard(path)));
  return new Views(connection, new Map([[REQUESTS, [await branchOf(connection, 'store.named i', expressions)]]]));
}
