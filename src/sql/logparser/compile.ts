// From a parsed query to DuckDB's SQL over the table `requests`, which then runs like any other query.
import { dirname, resolve } from 'node:path';
import { Failure } from '../../common/failure';
import { uniqueNames } from '../../fields/sql-names';
import { identifier } from '../quoting';
import type { Value as Cell } from '../results';
import type { SqlSession } from '../session';
import { fieldsOf, type Field, type Fields } from './fields';
import { fullPath, fullPathSql } from './file-paths';
import type { System } from './functions/definition';
import type { InputFormat } from './input-formats';
import type { Inputs } from './inputs';
import { fail, withSubqueries, type Query } from './syntax/tree';
import { formatted } from './time-formats';
import { translate } from './translation/translate';
import { isMoment, type Type } from './values';

export interface CompileOptions extends Pick<System, 'dns'> {
  inputs: Pick<Inputs, 'paths'>;
  /** The folder that the engine names files from. Without it, LogFilename is the engine's name. */
  nameBase?: string;
  /** Guessed from the logs if it is not given. */
  format?: InputFormat;
  /** Timestamps become text in this format. Without it they keep DuckDB's types. */
  timeFormat?: string;
}

export interface Column {
  name: string;
  type: Type;
  place?: Field['place'];
}

export interface Compiled {
  sql: string;
  columns: Column[];
  notes: string[];
  /** From a value of LogFilename to the engine's name for that file. */
  files: Map<string, string>;
}

/** DuckDB's errors point into SQL that the user did not write. */
export async function* rowsOf(session: SqlSession, { sql }: Pick<Compiled, 'sql'>): AsyncGenerator<Cell[][]> {
  try {
    for await (const { rows } of session.query(sql)) yield rows;
  } catch (error) {
    throw error instanceof Failure && error.range ? new Failure(error.message, error.kind) : error;
  }
}

export async function allRows(session: SqlSession, sql: string): Promise<Cell[][]> {
  const pages = [];
  for await (const page of rowsOf(session, { sql })) pages.push(page);
  return pages.flat();
}

/** An archive's members are named after it. */
const isAmong = (paths: Set<string>, path: string): boolean =>
  paths.has(path) || (path !== dirname(path) && isAmong(paths, dirname(path)));

function filesByQuery(paths: Inputs['paths'], files: Compiled['files']): Map<Query, string[]> {
  const named = Array.from(paths, ([query, own]): [Query, string[]] => {
    const names = [...files].flatMap(([path, name]) => (isAmong(own, resolve(path)) ? name : []));
    return [query, names.length > 0 ? names : fail(query.from[0].at, 'No log was read under this name.')];
  });
  return new Map(named);
}

const hasStar = ({ select }: Query): boolean => select.some((item) => 'star' in item);

export async function compile(query: Query, session: SqlSession, options: CompileOptions): Promise<Compiled> {
  const { inputs, nameBase, format, dns, timeFormat } = options;
  const description = await session.describe(withSubqueries(query).some(hasStar) ? undefined : query.from[0].at.text);
  const files = new Map(description.files.map((name) => [fullPath(name, nameBase), name]));
  const notes = new Set<string>();
  const chosen = filesByQuery(inputs.paths, files);
  const filesOf = (each: Query): string[] | undefined => chosen.get(each);
  const onUnlogged = ({ name }: Field): void => {
    if (description.columns.length > 0) notes.add(`${name} is not in these logs, so it is NULL.`);
  };
  const fields = (each: Query): Fields => {
    const own = new Set(filesOf(each) ?? description.files);
    return fieldsOf(
      { ...description, dialects: description.dialects.filter((_, at) => own.has(description.files[at])) },
      format,
    );
  };
  const logs = { fieldsOf: fields, isInOrder: description.isInOrder, filesOf, onUnlogged };
  const { columns, select } = await translate(query, logs, {
    fullPath: (name) => fullPathSql(name, nameBase),
    files,
    dns,
    rows: (sql) => allRows(session, sql),
    note: (text) => notes.add(text),
  });

  const names = uniqueNames(
    columns.map(({ heading }) => heading),
    [],
  ).map(identifier);
  const typed = select(columns.map(({ sql }, index) => `${sql} AS ${names[index]}`));
  // In a SELECT of its own, so that only the rows that TOP keeps are formatted.
  const asText = columns.flatMap(({ type }, index) =>
    timeFormat !== undefined && isMoment(type)
      ? `${formatted({ sql: `t.${names[index]}`, type }, timeFormat)} AS ${names[index]}`
      : [],
  );
  return {
    sql: asText.length > 0 ? `SELECT * REPLACE (${asText.join(', ')}) FROM (${typed}) t` : typed,
    columns: columns.map(({ heading, type, place }) => ({ name: heading, type, place })),
    notes: [...notes],
    files,
  };
}
