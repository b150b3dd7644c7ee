// Where two types meet. They must agree, but a string in the query is read as the type that it meets.
import type { Pointer } from '../../common/failure';
import { cutEnd } from '../../common/wording';
import { fail } from './syntax/tree';
import { DEFAULT_TIME_FORMAT, timestampConstant } from './time-formats';
import { asTimestamp, constant, isMoment, isNumber, nullOf, numberIn, typeName, type Type, type Value } from './values';

export interface Operand extends Value {
  at: Pointer;
}

const MOMENT_FORMATS = [DEFAULT_TIME_FORMAT, 'yyyy-MM-dd', 'hh:mm:ss', 'yyyy-MM-dd hh:mm', 'hh:mm'];
const CONVERTERS: Partial<Record<Type, string>> = { string: 'TO_STRING', integer: 'TO_INT', real: 'TO_REAL' };

export const isText = (value: Value): value is Value & { constant: string } =>
  value.type === 'string' && typeof value.constant === 'string';

export const mismatch = ({ at, type }: Operand, expected: string, fix?: Type): never =>
  fail(
    at,
    `Expected ${expected}, but this is ${typeName(type)}.${fix ? ` Use ${CONVERTERS[fix] ?? 'TO_TIMESTAMP'}.` : ''}`,
  );

/** A string in the query as a number or a timestamp, if `type` is one. Any other value stays as it is, unless it
 * is a number only by a guess and text is wanted. */
export function readAs(operand: Operand, type: Type): Operand {
  if (operand.isGuessed && type === 'string') return { ...operand, type, sql: `${operand.sql}::VARCHAR` };
  if (!isText(operand) || !(isNumber(type) || isMoment(type))) return operand;
  const { at, constant: text } = operand;
  const number = isNumber(type) ? numberIn(text.trim()) : undefined;
  if (number !== undefined) return { ...constant(number), at };
  const moment = isMoment(type) && MOMENT_FORMATS.map((format) => timestampConstant(text, format)).find(Boolean);
  const expected = isNumber(type) ? 'a number' : `a timestamp like '${DEFAULT_TIME_FORMAT}', or one half of it`;
  return moment ? { ...moment, at } : fail(at, `Expected ${expected}, but found '${cutEnd(text, 40)}'.`);
}

function widened(value: Value, type: Type): Value {
  if (value.type === type) return value;
  if (value.type === 'null') return nullOf(type);
  return { ...value, type, sql: type === 'real' ? `${value.sql}::DOUBLE` : asTimestamp(value) };
}

/** The same values, all of one type. */
export function unified(operands: Operand[]): Value[] {
  const typed = operands.filter(({ type }) => type !== 'null');
  const isWord = (value: Value): boolean => isText(value) && numberIn(value.constant.trim()) === undefined;
  const sure = typed.find((operand) => !isText(operand) && !operand.isGuessed) ?? typed.find(isWord);
  const lead = (sure ?? typed.find((operand) => !isText(operand)) ?? typed.at(0))?.type ?? 'null';
  const read = operands.map((operand) => readAs(operand, lead));
  let common = lead;
  for (const operand of read) {
    if (operand.type === common || operand.type === 'null') continue;
    if (isNumber(common) && isNumber(operand.type)) common = 'real';
    else if (isMoment(common) && isMoment(operand.type)) common = 'timestamp';
    else mismatch(operand, typeName(common), common);
  }
  return read.map((operand) => widened(operand, common));
}
