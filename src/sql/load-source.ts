// Loads the staged rows of one part, with every column of their source.
import type { DuckDBConnection } from '@duckdb/node-api';
import { STAGED_QUOTE, type Part } from '../engine/staging/staged';
import { snakeCase, uniqueNames } from '../fields/sql-names';
import { MAX_LINE_BYTES } from '../formats/limits';
import { discard } from '../sources/cache';
import { knownType, NUMBER_PATTERNS } from './columns';
import { mendKeys } from './json-keys';
import { indexValue, type Column } from './load-index';
import { identifier, literal, pathToRead } from './quoting';

/** Recoding and quoting can make a line three times as long. */
const LINE_BYTES = 3 * MAX_LINE_BYTES + 4096;

async function inferType(connection: DuckDBConnection, table: string, column: string): Promise<string> {
  for (const [type, pattern] of Object.entries(NUMBER_PATTERNS)) {
    const misfit = `SELECT 1 FROM ${table} WHERE NOT regexp_full_match(${column}, '${pattern}')`;
    const fits = await connection.runAndReadAll(
      `SELECT NOT EXISTS (${misfit} LIMIT 1) AND count(${column}) > 0 FROM ${table}`,
    );
    if (fits.getRows()[0][0]) return type;
  }
  return 'VARCHAR';
}

async function loadJson(connection: DuckDBConnection, table: string, path: string): Promise<void> {
  const options = `format = 'newline_delimited', sample_size = -1, field_appearance_threshold = 0, maximum_depth = 32, hive_partitioning = false`;
  const create = (from: string, more = ''): Promise<unknown> =>
    connection.run(`CREATE TABLE ${table} AS FROM read_json(${pathToRead(from)}, ${options}${more})`);
  try {
    await create(path);
  } catch {
    const mended = `${path}.mended`;
    await mendKeys(path, mended);
    // A record that DuckDB still objects to is a row of nulls, and keeps its place.
    await create(mended, ', ignore_errors = true');
    await discard(mended);
  }
}

/** Returns its columns as expressions over the table `s`, under names that are not among `taken`. */
export async function loadSource(
  connection: DuckDBConnection,
  table: string,
  { path, shape }: Part,
  taken: string[],
): Promise<[name: string, column: Omit<Column, 'type'>][]> {
  if (shape.kind === 'json') {
    await loadJson(connection, table, path);
    const own = (await connection.run(`FROM ${table} LIMIT 0`)).columnNames();
    return uniqueNames(own, taken).map((name, at) => [
      name,
      { expression: `s.${identifier(own[at])}`, logged: own[at] },
    ]);
  }
  const names = uniqueNames(shape.fields.map(snakeCase), taken);
  const types = names.map((name, index) => shape.types[index] ?? knownType(name));
  const typed = types.flatMap((type, index) =>
    shape.indexed[index] ? [] : `TRY_CAST(c${index} AS ${type ?? 'VARCHAR'}) AS c${index}`,
  );
  const options = [
    `columns = {${names.map((_, index) => `c${index}: '${shape.types[index] === 'DATE' ? 'DATE' : 'VARCHAR'}'`).join()}}`,
    `delim = ${literal(shape.separator)}, quote = ${literal(STAGED_QUOTE)}, escape = ${literal(STAGED_QUOTE)}`,
    `header = false, auto_detect = false, strict_mode = false, hive_partitioning = false, nullstr = ['-', '']`,
    `max_line_size = ${LINE_BYTES}, buffer_size = ${4 * LINE_BYTES}`,
  ];
  await connection.run(
    `CREATE TABLE ${table} AS SELECT ${typed.join() || 'true'} FROM read_csv(${pathToRead(path)}, ${options.join()})`,
  );
  const expressions: string[] = [];
  for (const [index, indexed] of shape.indexed.entries()) {
    if (indexed) expressions.push(indexValue(indexed));
    else expressions.push(`s.c${index}::${types[index] ?? (await inferType(connection, table, `c${index}`))}`);
  }
  return names.map((name, index) => [name, { expression: expressions[index], logged: shape.fields[index] }]);
}
