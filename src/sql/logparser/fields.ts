// The fields that a query may name, as expressions over the table `requests`.
import { CATALOGUE, FIELD_IDS, type FieldId } from '../../fields/catalogue';
import { isSecretName } from '../../fields/secret-names';
import { snakeCase, uniqueNames } from '../../fields/sql-names';
import { knownType } from '../columns';
import { identifier } from '../quoting';
import type { Description, LoggedColumn } from '../results';
import { guessFormat, INPUT_FORMATS, INTEGER_FIELDS, REAL_FIELDS, type InputFormat } from './input-formats';
import { isNumber, sqlType, type Type } from './values';

export interface Field {
  name: string;
  type: Type;
  /** Undefined if these logs do not have it. */
  sql: string | undefined;
  place?: 'file' | 'line';
  isGuessed?: boolean;
}

export interface Fields {
  /** The format's own, which beat an alias of the same name. */
  star: Field[];
  /** Those of the other formats and the log's own, which an alias beats. */
  others: Field[];
  /** For completion. */
  offered: Field[];
}

const column = (name: string): string => `requests.${identifier(name)}`;

/** The same in every log, in UTC. */
const PLACE_AND_TIME: Record<string, Omit<Field, 'name'> | undefined> = {
  LogFilename: { type: 'string', sql: column('file'), place: 'file' },
  LogRow: { type: 'integer', sql: column('line'), place: 'line' },
  date: { type: 'date', sql: `${column('timestamp')}::DATE` },
  time: { type: 'time', sql: `${column('timestamp')}::TIME` },
  DateTime: { type: 'timestamp', sql: column('timestamp') },
};

/** These write Log Parser's own names, so a field that they leave out is NULL, and nothing stands in for it. */
const NATIVE_DIALECTS = ['IIS', 'IIS FTP', 'IIS comma format', 'HTTPERR', 'W3C'];
/** What the engine has of any log, whatever that calls it. */
const INDEXED: FieldId[] = ['resource', 'status', 'method', 'client', 'host', 'user', 'agent', 'win32', 'bytes'];

const ownSql = ({ path }: LoggedColumn): string => ['requests', ...path.map(identifier)].join('.');

function cast(sql: string, type: Type): string {
  return type === 'string' ? `${sql}::VARCHAR` : `TRY_CAST(${sql} AS ${sqlType(type)})`;
}

/** Where the value of a W3C name may be, best first. */
function sourcesOf(name: string, { columns, dialects, fieldNames }: Description): string[] {
  const logged = (...names: string[]): string[] =>
    columns.filter((each) => names.includes(snakeCase(each.name))).map(ownSql);
  const own = logged(snakeCase(name));
  const uri = logged('cs_uri');
  // In milliseconds, whatever the log's unit.
  if (name === 'time-taken') return own.length > 0 || !isNative(dialects) ? [`round(${column('duration_ms')})`] : [];
  if (name === 'cs-uri-stem' && uri.length > 0) return [...own, column('resource')];
  if (name === 'cs-uri-query')
    own.push(...uri.map((sql) => `nullif(regexp_extract(${sql}::VARCHAR, '[?](.*)', 1), '')`));
  if (name === 'Request') {
    const words = ['cs_method', 'cs_uri', 'cs_version'].flatMap((each) => logged(each));
    return uri.length > 0 ? [`nullif(concat_ws(' ', ${words.join(', ')}), '')`] : [];
  }
  const id = FIELD_IDS.find((each) => CATALOGUE[each].logged?.some((known) => known === name.toLowerCase()));
  if (!id || isNative(dialects) || ['s-ip', 'cs-uri', 's-siteid'].includes(name)) return own;
  // The engine's server may be s-ip, which is a field of its own here.
  if (id === 'server') return [...own, logged('s_ip').reduce((sql, ip) => `nullif(${sql}, ${ip})`, column(id))];
  return [...own, ...(INDEXED.includes(id) ? [column(id)] : logged(...(fieldNames[id] ?? []).map(snakeCase)))];
}

const isNative = (dialects: Description['dialects']): boolean =>
  dialects.every((dialect) => !dialect || NATIVE_DIALECTS.includes(dialect));

function formatField(entry: string, description: Description): Field {
  const [name, w3cName = name] = entry.split('=');
  const fixed = PLACE_AND_TIME[w3cName];
  if (fixed) return { name, ...fixed };
  const type = INTEGER_FIELDS.includes(w3cName) ? 'integer' : REAL_FIELDS.includes(w3cName) ? 'real' : 'string';
  const sources = [...new Set(sourcesOf(w3cName, description))].map((sql) => cast(sql, type));
  return { name, type, sql: sources.length > 1 ? `coalesce(${sources.join(', ')})` : sources.at(0) };
}

export function fieldsOf(description: Description, format: InputFormat = guessFormat(description.dialects)): Fields {
  const own = description.columns.map((each): Field => ({
    name: each.name,
    type: each.kind,
    isGuessed: isNumber(each.kind) && !knownType(snakeCase(each.name)),
    sql: cast(ownSql(each), each.kind),
  }));
  const ofFormat = (entries: string, all: Field[] = []): Field[] =>
    entries.split(' ').flatMap((entry) => (entry === '*' ? all : formatField(entry, description)));
  const listed = ofFormat(INPUT_FORMATS[format], own);
  // The output of an earlier SELECT * has a LogFilename of its own.
  const names = uniqueNames(
    listed.map(({ name }) => name),
    [],
  );
  const star = listed.map((field, index) => ({ ...field, name: names[index] }));
  const isNew = ({ name }: Field): boolean => !star.some((field) => field.name.toLowerCase() === name.toLowerCase());
  const custom = own.filter(isNew);
  const standard = Object.values(INPUT_FORMATS).flatMap((entries) => ofFormat(entries));
  // Before the log's own, which may have the same name in another unit. One that is not logged gives way.
  const others = [...standard.filter(({ sql }) => sql), ...custom, ...standard];
  return { star, others, offered: [...star, ...custom.filter(({ name }) => !isSecretName(name))] };
}
