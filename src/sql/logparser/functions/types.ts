// From one type to another, and choosing among values.
import { mismatch, unified, type Operand } from '../conversions';
import { DEFAULT_TIME_FORMAT, formatted } from '../time-formats';
import { isMoment, microseconds, nullOf, type Value } from '../values';
import { formatIn, ofKind, typed, type Scalar } from './definition';
import { mapped } from './encodings';

const VALUE = { value: 'any' } as const;

/** DuckDB's own cast would also read 1_000, 0b11 and "inf". */
const read = (text: string, pattern: string, type: string): string =>
  String.raw`CASE WHEN regexp_full_match(${text}, '\s*(${pattern})\s*') THEN TRY_CAST(${text} AS ${type}) END`;

function integerOf(value: Value): string {
  if (isMoment(value.type)) return `(${microseconds(value)} // 1000000)`;
  if (value.type === 'integer') return value.sql;
  if (value.type === 'real') return `TRY_CAST(round(${value.sql}) AS BIGINT)`;
  return read(value.sql, String.raw`[-+]?\d+|0[xX][0-9a-fA-F]+`, 'BIGINT');
}

function realOf(value: Value): string {
  if (isMoment(value.type)) return `(${microseconds(value)} / 1e6)`;
  if (value.type === 'integer' || value.type === 'real') return `${value.sql}::DOUBLE`;
  return read(value.sql, String.raw`[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d{1,2})?`, 'DOUBLE');
}

function textOf([value, ...format]: Operand[]): string {
  if (isMoment(value.type)) return formatted(value, format.map(formatIn).at(0) ?? DEFAULT_TIME_FORMAT);
  if (format.length > 0 && value.type !== 'null') mismatch(value, 'TIMESTAMP before a format');
  return value.type === 'real' ? `printf('%.6f', ${value.sql})` : `${value.sql}::VARCHAR`;
}

function hexOf(value: Operand): string {
  if (value.type === 'string')
    return `('0x' || ${mapped(value.sql, '(?s).', (piece) => `printf('%04X', unicode(${piece}))`)})`;
  const { sql } = ofKind(value, 'integer');
  return `printf(CASE WHEN ${sql} >> 32 = 0 THEN '0x%08X' ELSE '0x%016X' END, ${sql}::BIGINT)`;
}

function chosen([subject, ...rest]: Operand[]): Value {
  const isWhen = (_: Operand, index: number): boolean => index % 2 === 0 && index < rest.length - 1;
  const [own, ...whens] = unified([subject, ...rest.filter(isWhen)]);
  const results = unified(rest.filter((each, index) => !isWhen(each, index)));
  const branches = results.map(({ sql }, index) =>
    index < whens.length ? `WHEN ${own.sql} IS NOT DISTINCT FROM ${whens[index].sql} THEN ${sql}` : `ELSE ${sql}`,
  );
  return { sql: `CASE ${branches.join(' ')} END`, type: results[0].type };
}

export const TYPE_FUNCTIONS: Record<string, Scalar> = {
  TO_INT: typed(VALUE, 'As an integer: rounded, or in seconds since year 0', ([value]) => ({
    sql: integerOf(value),
    type: 'integer',
  })),
  TO_REAL: typed(VALUE, 'As a real number', ([value]) => ({ sql: realOf(value), type: 'real' })),
  TO_STRING: typed(
    { ...VALUE, 'format?': 'string' },
    "As text; a timestamp by a format such as 'yyyy-MM-dd hh:mm'",
    (args) => ({ sql: textOf(args), type: 'string' }),
  ),
  TO_HEX: typed(VALUE, 'An integer or text in hexadecimal', ([value]) => ({ sql: hexOf(value), type: 'string' })),
  CASE: typed({ ...VALUE, '...branches': 'any' }, 'CASE value WHEN a THEN b … ELSE c END', chosen),
  COALESCE: typed({ ...VALUE, '...others': 'any' }, 'The first value that is not NULL', (args) => {
    const values = unified(args);
    return { sql: `coalesce(${values.map(({ sql }) => sql).join(', ')})`, type: values[0].type };
  }),
  REPLACE_IF_NOT_NULL: typed({ ...VALUE, by: 'any' }, 'The second value, or NULL if the first is', ([value, by]) =>
    by.type === 'null'
      ? nullOf('null')
      : { sql: `CASE WHEN ${value.sql} IS NOT NULL THEN ${by.sql} END`, type: by.type },
  ),
};
