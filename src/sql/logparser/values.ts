// Log Parser's types, and the DuckDB expressions that have them.
import { literal } from '../quoting';

const SQL_TYPES = {
  integer: 'BIGINT',
  real: 'DOUBLE',
  string: 'VARCHAR',
  timestamp: 'TIMESTAMP',
  // Halves of a timestamp.
  date: 'DATE',
  time: 'TIME',
  // The constant NULL, which fits any type.
  null: 'VARCHAR',
};

export type Type = keyof typeof SQL_TYPES;

export interface Value {
  /** Needs no parentheses, wherever it is put. */
  sql: string;
  type: Type;
  /** Set if it was written in the query. */
  constant?: bigint | number | string | null;
  /** Its type was told from today's values, so it may be text on another day. */
  isGuessed?: boolean;
}

export const isNumber = (type: Type): boolean => type === 'integer' || type === 'real';
export const hasDate = (type: Type): boolean => type === 'timestamp' || type === 'date';
export const hasTime = (type: Type): boolean => type === 'timestamp' || type === 'time';
export const isMoment = (type: Type): boolean => hasDate(type) || hasTime(type);

/** As Log Parser's help calls it. */
export const typeName = (type: Type): string => (isMoment(type) ? 'TIMESTAMP' : type.toUpperCase());

export const sqlType = (type: Type): string => SQL_TYPES[type];

export const nullOf = (type: Type): Value => ({ sql: `NULL::${SQL_TYPES[type]}`, type, constant: null });

/** An integer as a bigint, and a real as a number. */
export function numberIn(text: string): bigint | number | undefined {
  if (/^0x[\da-f]{1,16}$/i.test(text)) return BigInt.asIntN(64, BigInt(text));
  if (/^[-+]?\d{1,19}$/.test(text)) return BigInt.asIntN(64, BigInt(text)) === BigInt(text) ? BigInt(text) : undefined;
  return /^[-+]?(\d{1,300}\.\d*|\.\d+)$/.test(text) ? Number(text) : undefined;
}

/** SQL cannot spell a NUL, and a line break would be indented with the rest of the query. */
export function textSql(text: string): string {
  const pieces = Buffer.from(text)
    .toString()
    .split(/([\0\n])/);
  if (pieces.length === 1) return literal(pieces[0]);
  return `concat(${pieces.map((piece, index) => (index % 2 ? `chr(${piece.charCodeAt(0)})` : literal(piece))).join(', ')})`;
}

export function constant(value: bigint | number | string | null): Value {
  if (value === null) return nullOf('null');
  if (typeof value === 'string') return { sql: textSql(value), type: 'string', constant: value };
  const sql = value < 0 ? `(${value})` : String(value);
  return typeof value === 'bigint'
    ? { sql, type: 'integer', constant: value }
    : { sql: `${sql}::DOUBLE`, type: 'real', constant: value };
}

/** Log Parser counts time from 0000-01-01, which is this many microseconds before 1970. */
const ZERO = 62_167_219_200_000_000n;

/** Since zero. A time alone is on day zero. */
export const microseconds = ({ sql, type }: Value): string =>
  type === 'time' ? `epoch_us(${sql})` : `(epoch_us(${sql}) + ${ZERO})`;

/** A time alone wraps at midnight. */
export function fromMicroseconds(sql: string, type: Type): Value {
  if (type === 'time') return { sql: `(TIME '00:00' + to_microseconds(${sql}))`, type };
  return { sql: `make_timestamp(${sql} - ${ZERO})${type === 'date' ? '::DATE' : ''}`, type };
}

/** A date is at midnight. */
export function asTimestamp({ sql, type }: Value): string {
  if (type === 'time') return `(DATE '0000-01-01' + ${sql})`;
  return type === 'date' ? `${sql}::TIMESTAMP` : sql;
}

export function halfOf(value: Value, type: Type): Value {
  return { sql: value.type === type ? value.sql : `${asTimestamp(value)}::${sqlType(type)}`, type };
}

export const momentType = (date: boolean, time: boolean): Type =>
  date === time ? 'timestamp' : date ? 'date' : 'time';

/** Evaluates `sql` once, however often the body uses it. */
export const withValue = (sql: string, body: (name: string) => string, name = 'v'): string =>
  `list_transform([${sql}], lambda ${name}: ${body(name)})[1]`;
