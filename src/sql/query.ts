// Lets through one statement that only reads, and turns DuckDB's errors into ones that point at their place.
import { StatementType, type DuckDBConnection, type DuckDBPreparedStatement } from '@duckdb/node-api';
import { Failure, messageOf } from '../common/failure';

const READ_ONLY = 'Only a query that reads can run here: SELECT, FROM, WITH, DESCRIBE, SUMMARIZE or EXPLAIN.';
const ONE_ONLY = 'Run one statement at a time; in a notebook, give each its own cell. A PIVOT needs its IN (…) list.';
const EXPLAIN = /^(?:\s|--[^\n]*\n)*explain(?:\s+analy[sz]e)?\s/i;

/** Table functions that act, though they are called with SELECT, or that run SQL which this check would not see. */
const ACTING = /^(?:(?:enable|disable|truncate)_|(?:force_)?checkpoint$|query$|json_execute_serialized_sql$)/;

function parsed(message: string): { exception_type?: string; exception_message?: string; position?: string } {
  try {
    return JSON.parse(message.slice(message.indexOf('{'))) as object;
  } catch {
    return {};
  }
}

export function sqlFailure(error: unknown, sql: string): Failure {
  if (error instanceof Failure) return error;
  const { exception_type: type, exception_message: text = messageOf(error), position } = parsed(messageOf(error));
  if (type === 'Permission') return new Failure('A query cannot reach other files or the network.');
  const message = `${type ?? 'SQL'} error: ${text.replace(/\s*\n\s*/g, ' ')}`;
  if (position === undefined) return new Failure(message);
  // The parser counts characters, and what comes after it counts bytes.
  const before =
    type === 'Parser'
      ? Array.from(sql).slice(0, Number(position)).join('')
      : Buffer.from(sql).toString('utf8', 0, Number(position));
  const start = Math.min(before.length, sql.trimEnd().length);
  const word = /^[\w."]+/.exec(sql.slice(start))?.[0].length ?? 1;
  return new Failure(message, 'input', { text: sql, start, end: start + word });
}

/** Parses without binding, since binding a statement such as EXPORT DATABASE can already act. */
async function parseReadOnly(connection: DuckDBConnection, sql: string): Promise<unknown> {
  const { count } = await connection.extractStatements(sql);
  if (count > 1) throw new Failure(ONE_ONLY);
  const [[tree]] = (await connection.runAndReadAll('SELECT json_serialize_sql($1::VARCHAR)', [sql])).getRows();
  return JSON.parse(String(tree), (key, value: unknown) => {
    const acts = key === 'function_name' && typeof value === 'string' && ACTING.test(value.toLowerCase());
    if (acts || (key === 'error' && value === true)) throw new Failure(READ_ONLY);
    return value;
  });
}

/** Returns its syntax tree. */
export function parseQuery(connection: DuckDBConnection, sql: string): Promise<unknown> {
  if (sql.includes('\0')) throw new Failure('The query holds a NUL character.');
  return parseReadOnly(
    connection,
    sql.replace(EXPLAIN, (prefix) =>
      prefix.replace(/explain(\s+analy[sz]e)?\s$/i, (words) => ' '.repeat(words.length)),
    ),
  );
}

/** Only for a query that has passed `parseQuery`. */
export async function prepareQuery(connection: DuckDBConnection, sql: string): Promise<DuckDBPreparedStatement> {
  const prepared = await (await connection.extractStatements(sql)).prepare(0);
  if (![StatementType.SELECT, StatementType.EXPLAIN].includes(prepared.statementType)) throw new Failure(READ_ONLY);
  return prepared;
}
