// Conditions are true or false, never unknown: NULL is simply the lowest value.
import { unified, type Operand } from '../conversions';
import { ofKind } from '../functions/definition';
import { fail, type Comparison, type Condition, type Expression, type Operator, type Query } from '../syntax/tree';
import type { Type, Value } from '../values';
import { checkSize, indented, type Layer } from './layer';
import type { Names } from './names';

/** A query as SQL whose columns are c1, c2 and so on. */
export interface Subquery {
  sql: string;
  types: Type[];
}

export interface Scope {
  names: Names;
  layer: Layer;
  subquery(query: Query): Promise<Subquery>;
}

const isKnown = ({ constant }: Value): boolean => constant !== undefined && constant !== null;

const joined = (parts: string[], word: string): string =>
  parts.length > 1 ? `(${parts.join(` ${word} `)})` : parts[0];

function compared(left: Operand[], operator: Operator, right: Operand[]): string {
  const parts = left.map((operand, index) => {
    const [a, b] = unified([operand, right[index]]);
    if (operator === '=' || operator === '<>')
      return `(${a.sql} IS ${operator === '=' ? 'NOT ' : ''}DISTINCT FROM ${b.sql})`;
    const withNull = isKnown(b)
      ? operator.startsWith('<')
      : `(${a.sql} IS NOT NULL) ${operator} (${b.sql} IS NOT NULL)`;
    return `coalesce(${a.sql} ${operator} ${b.sql}, ${withNull})`;
  });
  return joined(parts, operator === '<>' ? 'OR' : 'AND');
}

function againstList(left: Operand[], { operator, quantifier }: Comparison, rows: Operand[][]): string {
  if (left.length === 1 && rows.length > 1 && operator === '=' && quantifier === 'ANY' && rows.flat().every(isKnown)) {
    const [own, ...list] = unified([left[0], ...rows.flat()]).map(({ sql }) => sql);
    return `coalesce(${own} IN (${list.join(', ')}), false)`;
  }
  let length = 0;
  const parts = rows.map((row) => {
    const part = compared(left, operator, row);
    checkSize((length += part.length), row[0].at);
    return part;
  });
  return joined(parts, quantifier === 'ANY' ? 'OR' : 'AND');
}

/** Only equality can be joined quickly. For the other tests, one or two rows settle the matter. */
function decidingRows(operator: Operator, quantifier: Comparison['quantifier']): string {
  if (operator === '=' || operator === '<>') return (operator === '=') === (quantifier === 'ANY') ? '' : 'LIMIT 2';
  return `ORDER BY c1 ${operator.startsWith('<') === (quantifier === 'ANY') ? 'DESC NULLS LAST' : 'NULLS FIRST'} LIMIT 1`;
}

function againstQuery(
  left: Operand[],
  { operator, quantifier }: Comparison,
  query: Query,
  { sql, types }: Subquery,
): string {
  if (types.length !== left.length)
    fail(query.at, `Expected ${left.length} selected, but this subquery has ${types.length}.`);
  const holds = compared(
    left,
    operator,
    types.map((type, index) => ({ type, sql: `s.c${index + 1}`, at: query.at })),
  );
  const deciding = `SELECT DISTINCT * FROM ${indented(sql)} ${decidingRows(operator, quantifier)}`.trimEnd();
  const some = (test: string): string => `EXISTS ${indented(`FROM (${deciding}) s\nWHERE ${test}`)}`;
  return quantifier === 'ANY' ? some(holds) : `(NOT ${some(`NOT ${holds}`)})`;
}

export async function conditionSql(condition: Condition, scope: Scope): Promise<string> {
  const values = (expressions: Expression[]): Promise<Operand[]> =>
    scope.layer
      .valuesOf(expressions.map((each) => scope.names.resolve(each)))
      .then((found) => found.map((value, index) => ({ ...value, at: expressions[index].at })));
  if (condition.kind === 'like') {
    const [text, pattern] = (await values([condition.text, condition.pattern])).map((each) => ofKind(each, 'string'));
    // Only a pattern in the query has escapes. Without any, DuckDB has faster ways.
    const escape = isKnown(pattern) && pattern.sql.includes('\\') ? " ESCAPE '\\'" : '';
    return `coalesce(lower(${text.sql}) LIKE lower(${pattern.sql})${escape}, false)`;
  }
  if (condition.kind === 'comparison') {
    const { right, operator } = condition;
    const left = await values(condition.left);
    if (left.length > 1 && operator !== '=' && operator !== '<>')
      fail(left[1].at, `Only = and <> compare several values at once.`);
    if (!Array.isArray(right)) return againstQuery(left, condition, right, await scope.subquery(right));
    const rows = [];
    for (const row of right) rows.push(await values(row));
    return againstList(left, condition, rows);
  }
  const parts = [];
  for (const part of condition.parts) parts.push(await conditionSql(part, scope));
  return condition.kind === 'NOT' ? `(NOT ${parts[0]})` : joined(parts, condition.kind);
}
