// Puts the index's columns into DuckDB by copying memory. A text column goes in as its keys, under an enum type.
import { readFileSync } from 'node:fs';
import { DuckDBDataChunk, type DuckDBConnection } from '@duckdb/node-api';
import duckdb from '@duckdb/node-bindings';
import {
  columnPath,
  INDEX_COLUMNS,
  LABELLED,
  type IndexColumn,
  type Part,
  type Staged,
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

/** The SQL expression for an index column of texts, statuses or durations. */
export function indexValue(column: IndexColumn): string {
  if (column === 'status') return `nullif(i.status, ${NO_STATUS})::INTEGER`;
  return column === 'ms' ? "nullif(i.ms, 'NaN'::DOUBLE)" : `nullif(i.${column}::VARCHAR, '')`;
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

export async function loadLabels(connection: DuckDBConnection, labels: Staged['labels']): Promise<void> {
  for (const column of LABELLED) {
    await connection.run('CREATE OR REPLACE TEMP TABLE labels (text VARCHAR)');
    const appender = await connection.createAppender('labels');
    for (const text of labels[column]) {
      // DuckDB's interface would end the text at a NUL.
      appender.appendVarchar(text.replaceAll('\0', '␀'));
      appender.endRow();
    }
    appender.closeSync();
    await connection.run(`CREATE TYPE store.${column}_key AS ENUM (SELECT text FROM labels); DROP TABLE labels`);
    const size = await connection.runAndReadAll(`SELECT len(enum_range(NULL::store.${column}_key))`);
    if (Number(size.getRows()[0][0]) !== labels[column].length)
      throw new Failure(`SQL cannot tell two ${column} values apart.`);
  }
}

/** DuckDB keeps an enum in the narrowest array that holds its size. */
function narrowed(keys: ArrayLike<number>, size: number): Uint8Array | Uint16Array | Uint32Array {
  if (size <= 0xff) return new Uint8Array(keys);
  return size <= 0xffff ? new Uint16Array(keys) : new Uint32Array(keys);
}

export async function createIndexTable(
  connection: DuckDBConnection,
  name: string,
  columns: IndexColumn[],
): Promise<void> {
  const definitions = columns.map((column) => `"${column}" ${NUMBER_TYPES[column] ?? `store.${column}_key`}`);
  await connection.run(`CREATE TABLE store.${name} (${definitions.join()})`);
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
    return labelled ? narrowed(values, labels[labelled].length) : values;
  });
  const appender = await connection.createAppender(name, 'store');
  const chunk = DuckDBDataChunk.create(columns.map((_, index) => appender.columnType(index)));
  for (let row = 0; row < part.rows; row += CHUNK_ROWS) {
    const rows = Math.min(CHUNK_ROWS, part.rows - row);
    chunk.rowCount = rows;
    columns.forEach(({ buffer, byteOffset, BYTES_PER_ELEMENT: width }, index) => {
      const vector = duckdb.data_chunk_get_vector(chunk.chunk, index);
      duckdb.copy_data_to_vector(vector, 0, buffer as ArrayBuffer, byteOffset + row * width, rows * width);
    });
    appender.appendDataChunk(chunk);
  }
  appender.closeSync();
}
