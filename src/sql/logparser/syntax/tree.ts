// A Log Parser 2.2 query as it was written. Every part knows its place, for errors.
import { Failure, type Pointer } from '../../../common/failure';

export interface Call {
  kind: 'call';
  at: Pointer;
  /** In upper case. CASE is a call too: its subject, each WHEN and THEN, and its ELSE. */
  name: string;
  /** None for COUNT(*). */
  args: Expression[];
  distinct?: boolean;
  /** PROPCOUNT's and PROPSUM's ON list. */
  on?: Expression[];
}

export interface Constant {
  kind: 'constant';
  at: Pointer;
  value: bigint | number | string | null;
}

export interface Name {
  kind: 'name';
  at: Pointer;
  name: string;
}

export type Expression = Call | Constant | Name;

export type Operator = '=' | '<>' | '<' | '>' | '<=' | '>=';

/** `a = b`, IS NULL, BETWEEN and IN are all written with this: each side is a tuple, usually of one value. */
export interface Comparison {
  kind: 'comparison';
  left: Expression[];
  operator: Operator;
  quantifier: 'ANY' | 'ALL';
  right: Expression[][] | Query;
}

export type Condition =
  | Comparison
  | { kind: 'like'; text: Expression; pattern: Expression }
  | { kind: 'NOT' | 'AND' | 'OR'; parts: Condition[] };

export interface Item {
  expression: Expression;
  alias?: string;
}

export interface Star {
  star: Pointer;
}

/** An item of FROM, or what follows INTO. */
export interface Entity {
  text: string;
  at: Pointer;
  /** It was written in angle brackets. */
  site?: true;
}

export interface Query {
  at: Pointer;
  top?: bigint;
  distinct: boolean;
  select: (Item | Star)[];
  using: Item[];
  into?: Entity;
  from: Entity[];
  where?: Condition;
  groupBy: Expression[];
  rollup: boolean;
  having?: Condition;
  orderBy: Expression[];
  descending: boolean;
}

/** Far more than any real query has, and far less than would exhaust a stack, ours or DuckDB's. */
export const MAX_DEPTH = 100;

export const TOO_DEEP = `The query is nested more than ${MAX_DEPTH} levels deep.`;
export const TOO_LARGE = 'This is too large to run, once its aliases are written out.';

export function fail(at: Pointer, message: string): never {
  throw new Failure(message, 'input', at);
}

function subqueriesOf(condition: Condition | undefined): Query[] {
  if (!condition || condition.kind === 'like') return [];
  if (condition.kind !== 'comparison') return condition.parts.flatMap(subqueriesOf);
  return Array.isArray(condition.right) ? [] : withSubqueries(condition.right);
}

export const withSubqueries = (query: Query): Query[] => [query, ...[query.where, query.having].flatMap(subqueriesOf)];
