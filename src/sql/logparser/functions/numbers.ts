// Arithmetic. MUL, DIV, MOD, SQR and QUANTIZE give the type of their first argument.
import { mismatch, unified, type Operand } from '../conversions';
import {
  asTimestamp,
  fromMicroseconds,
  halfOf,
  hasDate,
  hasTime,
  isMoment,
  isNumber,
  microseconds,
  momentType,
  sqlType,
  type Value,
} from '../values';
import { ofKind, plain, typed, type Scalar } from './definition';

const TWO_NUMBERS = { a: 'number', b: 'number' } as const;
const TWO_INTEGERS = { a: 'integer', b: 'integer' } as const;

/** DuckDB takes a small constant for 32 bits. */
const wide = ({ sql, type }: Value): string => `${sql}::${sqlType(type)}`;

const divisor = ({ sql, constant }: Value): string => (constant ? sql : `CASE WHEN ${sql} <> 0 THEN ${sql} END`);

function likeFirst([a, b]: Value[], sql: string): Value {
  return { sql: a.type === 'integer' && b.type === 'real' ? `trunc(${sql})::BIGINT` : `(${sql})`, type: a.type };
}

function sum(args: Operand[], sign: '+' | '-', ofTexts: (a: string, b: string) => string): Value {
  if (args.every(({ type }) => isMoment(type))) {
    const types = args.map(({ type }) => type);
    return fromMicroseconds(
      args.map(microseconds).join(` ${sign} `),
      momentType(types.some(hasDate), types.some(hasTime)),
    );
  }
  const [a, b] = unified(args);
  if (isMoment(a.type)) return fromMicroseconds(`${microseconds(a)} ${sign} ${microseconds(b)}`, a.type);
  return { sql: isNumber(a.type) ? `(${wide(a)} ${sign} ${b.sql})` : ofTexts(a.sql, b.sql), type: a.type };
}

function withoutSharedStart(a: string, b: string): string {
  const shared = `list_filter(range(1, length(${b}) + 1), lambda i: left(${a}, i) = left(${b}, i))`;
  return `substr(${a}, len(${shared}) + 1)`;
}

function quantized([operand, step]: Operand[]): Value {
  if (isMoment(operand.type)) {
    const seconds = Number(step.constant) >= 1 ? step.sql : `CASE WHEN ${step.sql} >= 0.001 THEN ${step.sql} END`;
    const sql = `time_bucket(to_seconds(${seconds}), ${asTimestamp(operand)}, TIMESTAMP '0000-01-01')`;
    return halfOf({ sql, type: 'timestamp' }, operand.type);
  }
  if (operand.type === 'string') mismatch(operand, 'a number or TIMESTAMP');
  const value = ofKind(operand, 'number');
  const size = divisor(step);
  if (value.type === 'real' || step.type === 'real')
    return likeFirst([value, step], `floor(${value.sql} / ${size}) * ${size}`);
  return likeFirst([value, step], `${wide(value)} - (${value.sql} % ${size} + ${size}) % ${size}`);
}

const significant = (how: string, about: string): Scalar =>
  typed({ number: 'number', digits: 'integer' }, about, ([number, digits]) => {
    const { sql, type } = number;
    const own = type === 'integer' ? `length(abs(${sql})::VARCHAR)` : `coalesce(try(floor(log10(abs(${sql})))) + 1, 0)`;
    return { sql: `${how}(${wide(number)}, TRY_CAST(${digits.sql} - ${own} AS INTEGER))`, type };
  });

const real = (about: string, sql: (number: string) => string): Scalar =>
  plain({ number: 'number' }, 'real', about, (number) => sql(`${number}::DOUBLE`));

/** Shifts wrap at 64 bits, where DuckDB's own refuse. */
const shift = (sign: string, about: string): Scalar =>
  plain(TWO_INTEGERS, 'integer', about, (a, b) => {
    const bits = `(${a}::BIGINT::BIT ${sign} least(${b}, 64)::INTEGER)::BIGINT`;
    return `CASE WHEN ${b} >= 0 THEN ${bits} END`;
  });

export const NUMBER_FUNCTIONS: Record<string, Scalar> = {
  ADD: typed({ a: 'any', b: 'any' }, 'Adds numbers or timestamps, or joins strings', (args) =>
    sum(args, '+', (a, b) => `(${a} || ${b})`),
  ),
  SUB: typed({ a: 'any', b: 'any' }, 'Subtracts numbers or timestamps, or drops the start that strings share', (args) =>
    sum(args, '-', withoutSharedStart),
  ),
  MUL: typed(TWO_NUMBERS, 'Multiplies; an integer if a is', ([a, b]) => likeFirst([a, b], `${wide(a)} * ${b.sql}`)),
  DIV: typed(TWO_NUMBERS, 'Divides; an integer if a is', ([a, b]) =>
    likeFirst([a, b], `${wide(a)} ${a.type === 'integer' && b.type === 'integer' ? '//' : '/'} ${divisor(b)}`),
  ),
  MOD: typed(TWO_NUMBERS, 'The remainder of a divided by b', ([a, b]) =>
    likeFirst([a, b], `${wide(a)} % ${divisor(b)}`),
  ),
  SQR: typed({ number: 'number' }, 'The square', ([a]) => likeFirst([a, a], `${wide(a)} * ${a.sql}`)),
  QUANTIZE: typed(
    { value: 'any', step: 'number' },
    'Rounds down to a multiple; of seconds, for a timestamp',
    quantized,
  ),
  QNTFLOOR_TO_DIGIT: significant('trunc', 'Cuts to so many significant digits'),
  QNTROUND_TO_DIGIT: significant('round', 'Rounds to so many significant digits'),
  FLOOR: real('Rounds down, to a REAL', (x) => `floor(${x})`),
  ROUND: real('Rounds to the nearest whole number, as a REAL', (x) => `round(${x})`),
  SQRROOT: real('The square root', (x) => `CASE WHEN ${x} >= 0 THEN sqrt(${x}) END`),
  EXP: real('e to this power', (x) => `exp(${x})`),
  EXP10: real('10 to this power', (x) => `pow(10, ${x})`),
  LOG: real('The natural logarithm', (x) => `CASE WHEN ${x} > 0 THEN ln(${x}) END`),
  LOG10: real('The logarithm to base 10', (x) => `CASE WHEN ${x} > 0 THEN log10(${x}) END`),
  BIT_AND: plain(TWO_INTEGERS, 'integer', 'The bits that are set in both', (a, b) => `(${a} & ${b})`),
  BIT_OR: plain(TWO_INTEGERS, 'integer', 'The bits that are set in either', (a, b) => `(${a} | ${b})`),
  BIT_XOR: plain(TWO_INTEGERS, 'integer', 'The bits that are set in just one', (a, b) => `xor(${a}, ${b})`),
  BIT_NOT: plain({ a: 'integer' }, 'integer', 'Flips every bit', (a) => `(~ ${a})`),
  BIT_SHL: shift('<<', 'Shifts a left by b bits'),
  BIT_SHR: shift('>>', 'Shifts a right by b bits'),
};
