// Puts the index's columns into DuckDB by copying memory. A text column goes in as its keys, under an enum type.
import { readFileSync } from 'node:fs';
import { DuckDBDataChunk, type DuckDBConnection } from '@duckdb/node-api';
import duckdb from '@duckdb/node-bindings';
import {
  columnPath,
  INDEX_COLUMNS,
  keyArray,
  LABELLED,
  type IndexColumn,
  type Part,
  type Staged,
  type StagedColumns,
} from '../engine/staging/staged';
import { Failure } from '../common/failure';
import { NO_STATUS, NO_TIME } from '../table/batch-layout';
import { LOG_ORDER } from './columns';

const CHUNK_ROWS = 2048;

const NUMBER_TYPES: Partial<Record<IndexColumn, string>> = {
  line: 'UINTEGER',
  time: 'UINTEGER',
  status: 'USMALLINT',
  ms: 'DOUBLE',
  failed: 'BOOLEAN',
  weight: 'DOUBLE',
  bytes: 'DOUBLE',
};

export interface Column {
  expression: string;
  type: string;
  /** Its name in the log, if it is the log's own. */
  logged?: string;
}

const TIMESTAMP = `make_timestamp(nullif(i.time, ${NO_TIME})::BIGINT * 1000000)`;

export const textValue = (column: string): string => `nullif(i.${column}::VARCHAR, '')`;

/** The SQL expression for an index column of texts, statuses or durations. */
export function indexValue(column: IndexColumn): string {
  if (column === 'status') return `nullif(i.status, ${NO_STATUS})::INTEGER`;
  return column === 'ms' ? "nullif(i.ms, 'NaN'::DOUBLE)" : textValue(column);
}

/** The columns that a table has whatever its source, as expressions over the index table `i`. */
export function indexExpressions(isRequests: boolean, weighted: boolean): Record<string, string> {
  const place = { file: 'i.file::VARCHAR', line: 'i.line::BIGINT' };
  if (!isRequests) return place;
  return {
    ...place,
    timestamp: TIMESTAMP,
    method: indexValue('method'),
    resource: indexValue('resource'),
    route: indexValue('route'),
    status: indexValue('status'),
    duration_ms: indexValue('ms'),
    is_error: 'i.failed',
    weight: weighted ? 'i.weight' : '1::DOUBLE',
    client: indexValue('client'),
  };
}

const textColumn = (column: IndexColumn): Column => ({ expression: indexValue(column), type: 'VARCHAR' });

/** Filter fields that are columns only in a query that names them: see views.ts. */
export const FILTER_COLUMNS: Record<string, Column> = {
  url: textColumn('resource'),
  ms: { expression: indexValue('ms'), type: 'DOUBLE' },
  time: { expression: TIMESTAMP, type: 'TIMESTAMP' },
  user: textColumn('user'),
  host: textColumn('host'),
  server: textColumn('server'),
  agent: textColumn('agent'),
  win32: { expression: `TRY_CAST(${indexValue('win32')} AS BIGINT)`, type: 'BIGINT' },
  reason: textColumn('reason'),
  bytes: { expression: 'TRY_CAST(i.bytes AS BIGINT)', type: 'BIGINT' },
  // The tables of several layouts come one after another, so their rows are not in the order of the logs.
  [LOG_ORDER]: { expression: '(enum_code(i.file)::BIGINT << 32) + i.line', type: 'BIGINT' },
};

async function createKeyType(connection: DuckDBConnection, column: string, labels: string[]): Promise<void> {
  await connection.run('CREATE OR REPLACE TEMP TABLE labels (text VARCHAR)');
  const appender = await connection.createAppender('labels');
  for (const text of labels) {
    // DuckDB's interface would end the text at a NUL.
    appender.appendVarchar(text.replaceAll('\0', '␀'));
    appender.endRow();
  }
  appender.closeSync();
  await connection.run(`CREATE TYPE store.${column}_key AS ENUM (SELECT text FROM labels); DROP TABLE labels`);
  const size = await connection.runAndReadAll(`SELECT len(enum_range(NULL::store.${column}_key))`);
  if (Number(size.getRows()[0][0]) !== labels.length) throw new Failure(`SQL cannot tell two ${column} values apart.`);
}

export async function loadLabels(connection: DuckDBConnection, labels: Staged['labels']): Promise<void> {
  for (const column of LABELLED) await createKeyType(connection, column, labels[column]);
}

export async function createIndexTable(connection: DuckDBConnection, name: string, columns: string[]): Promise<void> {
  const typeOf = (column: string): string => NUMBER_TYPES[column as IndexColumn] ?? `store.${column}_key`;
  await connection.run(
    `CREATE TABLE store.${name} (${columns.map((column) => `"${column}" ${typeOf(column)}`).join()})`,
  );
}

/** Each column is just as long as its rows. */
async function fill(
  connection: DuckDBConnection,
  name: string,
  columns: ArrayBufferView[],
  rows: number,
): Promise<void> {
  const appender = await connection.createAppender(name, 'store');
  // The table's very own types: DuckDB would compare a copy of an enum with it, label by label, for each chunk.
  const handle = appender['appender'] as duckdb.Appender;
  const types = columns.map((_, index) => duckdb.appender_column_type(handle, index));
  const chunk = new DuckDBDataChunk(duckdb.create_data_chunk(types));
  for (let row = 0; row < rows; row += CHUNK_ROWS) {
    const count = (chunk.rowCount = Math.min(CHUNK_ROWS, rows - row));
    columns.forEach(({ buffer, byteOffset, byteLength }, index) => {
      const vector = duckdb.data_chunk_get_vector(chunk.chunk, index);
      const width = byteLength / rows;
      duckdb.copy_data_to_vector(vector, 0, buffer as ArrayBuffer, byteOffset + row * width, count * width);
    });
    appender.appendDataChunk(chunk);
  }
  appender.closeSync();
}

export async function loadIndex(
  connection: DuckDBConnection,
  name: string,
  part: Part,
  labels: Staged['labels'],
): Promise<void> {
  await createIndexTable(connection, name, part.columns);
  const columns = part.columns.map((column) => {
    const bytes = readFileSync(columnPath(part, column));
    const values = new INDEX_COLUMNS[column](bytes.buffer, bytes.byteOffset, part.rows);
    const labelled = LABELLED.find((each) => each === column);
    return labelled ? new (keyArray(labels[labelled].length))(values) : values;
  });
  await fill(connection, name, columns, part.rows);
}

export async function loadColumns(connection: DuckDBConnection, name: string, staged: StagedColumns): Promise<void> {
  const { columns, rows } = staged;
  for (const column of columns) if (column.labels) await createKeyType(connection, column.name, column.labels);
  await createIndexTable(
    connection,
    name,
    columns.map((column) => column.name),
  );
  await fill(
    connection,
    name,
    columns.map(({ path }) => readFileSync(path)),
    rows,
  );
}
