// What an entry of the function table says, and how a call is checked against it.
import { plural } from '../../../common/wording';
import { isText, mismatch, readAs, type Operand } from '../conversions';
import { fail, type Call } from '../syntax/tree';
import { isMoment, isNumber, nullOf, type Type, type Value } from '../values';

const KINDS = {
  string: { fits: (type: Type): boolean => type === 'string', usual: 'string', name: 'STRING' },
  integer: { fits: (type: Type): boolean => type === 'integer', usual: 'integer', name: 'INTEGER' },
  number: { fits: isNumber, usual: 'integer', name: 'INTEGER or REAL' },
  timestamp: { fits: isMoment, usual: 'timestamp', name: 'TIMESTAMP' },
} as const;

/** By name: `name?` may be left out, and `...name` stands for any number more. */
export type Parameters = Record<string, keyof typeof KINDS | 'any'>;

/** What a query may know of the machine. */
export interface System {
  /** The logs that are being read, by their full paths. */
  files: ReadonlyMap<string, string>;
  /** Unset unless the user asked for look-ups. */
  dns?: { server?: string };
  note(text: string): void;
}

export interface Context extends System {
  /** From 1. */
  inputRow(): string;
  outputRow(): string;
  /**
   * For what SQL cannot work out: runs the query so far for the distinct texts of `value`, in order of appearance,
   * and gives an expression that picks each one's answer. With `everyRow`, rows that TOP will cut count too.
   */
  lookUp(value: Value, answers: (texts: string[]) => Promise<(string | null)[]>, everyRow?: boolean): Promise<string>;
}

export interface Aggregating {
  distinct: string;
  /** The window over the groups that make up a proportion's whole. */
  parent: string;
}

interface Described {
  takes: Parameters;
  about: string;
}

export interface Scalar extends Described {
  isAggregate?: false;
  /** It calls `lookUp`, and so must be built only once. */
  looksUp?: true;
  build(args: Operand[], context: Context): Value | Promise<Value>;
}

export interface Aggregate extends Described {
  isAggregate: true;
  build: (args: Operand[], aggregating: Aggregating) => Value;
}

export type Definition = Scalar | Aggregate;

/** A function with one type of result, written over its arguments' SQL. */
export function plain(takes: Parameters, type: Type, about: string, sql: (...args: string[]) => string): Scalar {
  return { takes, about, build: (args) => ({ sql: sql(...args.map((arg) => arg.sql)), type }) };
}

export const typed = (takes: Parameters, about: string, build: Scalar['build']): Scalar => ({ takes, about, build });

export function signatureOf(name: string, takes: Parameters): string {
  const names = Object.keys(takes).map((each) => each.replace(/^(.*)\?$/, '[$1]').replace(/^\.\.\..*/, '…'));
  return `${name}(${names.join(', ')})`;
}

export function ofKind(operand: Operand, kind: Parameters[string]): Operand {
  if (kind === 'any') return operand;
  const { fits, usual, name } = KINDS[kind];
  const value = operand.type === 'null' ? { ...nullOf(usual), at: operand.at } : readAs(operand, usual);
  return fits(value.type) ? value : mismatch(value, name, usual);
}

export function checked({ name, at }: Pick<Call, 'name' | 'at'>, takes: Parameters, args: Operand[]): Operand[] {
  const [names, kinds] = [Object.keys(takes), Object.values(takes)];
  const least = names.filter((each) => !/^\.|\?$/.test(each)).length;
  const most = names.at(-1)?.startsWith('.') ? Infinity : names.length;
  if (args.length < least || args.length > most)
    fail(at, `Expected ${signatureOf(name, takes)}, but this has ${plural(args.length, 'argument')}.`);
  return args.map((arg, index) => ofKind(arg, kinds[Math.min(index, kinds.length - 1)]));
}

const MAX_FORMAT = 200;

export function formatIn(operand: Operand): string {
  if (isText(operand) && operand.constant.length <= MAX_FORMAT) return operand.constant;
  return fail(operand.at, "Expected a format in quotes, such as 'yyyy-MM-dd'.");
}
