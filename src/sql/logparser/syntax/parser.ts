// The clauses of a query. The grammar is that of Log Parser 2.2's help file, "Query Syntax".
import { Failure } from '../../../common/failure';
import { ConditionParser } from './conditions';
import { alias, expression } from './expressions';
import { KEYWORDS, Scanner, withCodePoints } from './scanner';
import { fail, type Entity, type Expression, type Item, type Query, type Star } from './tree';

const MAX_LENGTH = 1 << 20;
/** DuckDB's time can double with each level. */
const MAX_SUBQUERY_DEPTH = 10;
const QUOTED_PATH = /'[^']*'|"[^"]*"/y;
const SITES = /<[^>]*>/y;
/** A closing parenthesis that was never opened ends a subquery. `/*` is a wildcard, unless a comment ends the path. */
const BARE_PATH = /(?:(?!\/\*\w*\*\/(?!\S))[^\s,;()']|\([^\s,;()]*\))+/y;

function item(scanner: Scanner): Item {
  return { expression: expression(scanner), alias: scanner.accept('AS') ? alias(scanner) : undefined };
}

function selected(scanner: Scanner): Item | Star {
  const start = scanner.next();
  return scanner.accept('*') ? { star: scanner.since(start) } : item(scanner);
}

function entity(scanner: Scanner, expected: string): Entity {
  const start = scanner.next();
  const enclosed = scanner.take(QUOTED_PATH) ?? scanner.take(SITES);
  const isMissing = enclosed === undefined && KEYWORDS.includes(scanner.peekWord());
  const text = enclosed?.slice(1, -1) ?? (isMissing ? undefined : scanner.take(BARE_PATH));
  if (text === undefined && scanner.sees('('))
    fail(scanner.here(), 'Log Parser cannot select from a subquery, but SQL can.');
  if (text === undefined) scanner.unexpected(expected);
  const at = scanner.since(start);
  if (text.trim() === '') fail(at, `Expected ${expected}.`);
  // A site may be quoted as well.
  const site = /^<(.*)>$/s.exec(enclosed?.startsWith('<') ? enclosed : text)?.[1];
  return site === undefined ? { text: withCodePoints(text), at } : { text: site, at, site: true };
}

function fromList(scanner: Scanner): Entity[] {
  const items = [entity(scanner, 'the logs to read')];
  // A semicolon may also end the query.
  while (scanner.accept(',') || (scanner.accept(';') && !scanner.isDone && !scanner.sees('SELECT')))
    items.push(entity(scanner, 'more logs'));
  return items;
}

function top(scanner: Scanner): bigint | undefined {
  if (!scanner.accept('TOP')) return undefined;
  const digits = scanner.take(/\d{1,18}\b|\(\s*\d{1,18}\s*\)/y) ?? scanner.unexpected('a number of rows');
  return BigInt(digits.replace(/\D/g, ''));
}

function keys(scanner: Scanner, clause: string): Expression[] {
  if (!scanner.accept(clause)) return [];
  scanner.expect('BY');
  return scanner.list(() => expression(scanner));
}

function isDescending(scanner: Scanner): boolean {
  const descending = scanner.accept('DESC');
  if ((descending || scanner.accept('ASC')) && scanner.sees(','))
    fail(scanner.here(), 'Log Parser sorts all keys in one direction: write ASC or DESC once, after the last.');
  return descending;
}

function query(scanner: Scanner, depth = 0): Query {
  const at = scanner.here();
  if (depth > MAX_SUBQUERY_DEPTH) fail(at, `Subqueries are nested more than ${MAX_SUBQUERY_DEPTH} levels deep.`);
  const conditions = new ConditionParser(scanner, () => {
    const inner = query(scanner, depth + 1);
    return inner.into ? fail(inner.into.at, 'A subquery cannot have INTO.') : inner;
  });
  const output = (...words: string[]): Entity | undefined =>
    words.some((word) => scanner.accept(word)) ? entity(scanner, 'where to write') : undefined;

  scanner.expect('SELECT');
  const earlyTop = top(scanner);
  const distinct = !scanner.accept('ALL') && scanner.accept('DISTINCT');
  const head = { at, distinct, top: earlyTop ?? top(scanner), select: scanner.list(() => selected(scanner)) };
  const using = scanner.accept('USING') ? scanner.list(() => item(scanner)) : [];
  const earlyInto = output('INTO');
  scanner.expect('FROM', earlyInto ? 'FROM' : '",", AS or FROM');
  const from = fromList(scanner);
  // Log Parser 2.0 wrote FROM in TO out.
  const into = earlyInto ?? output('TO', 'INTO');
  const where = scanner.accept('WHERE') ? conditions.condition() : undefined;
  const groupBy = keys(scanner, 'GROUP');
  const rollup = groupBy.length > 0 && scanner.accept('WITH');
  if (rollup) scanner.expect('ROLLUP');
  const having = scanner.accept('HAVING') ? conditions.condition() : undefined;
  const orderBy = keys(scanner, 'ORDER');
  const descending = orderBy.length > 0 && isDescending(scanner);
  return { ...head, using, into, from, where, groupBy, rollup, having, orderBy, descending };
}

/** What could still have come after the last clause that the query has. */
function laterClauses({ where, groupBy, having, orderBy }: Query): string {
  const clauses = ['WHERE', 'GROUP BY', 'HAVING', 'ORDER BY'];
  const last = [where, groupBy.length, having, orderBy.length].map(Boolean).lastIndexOf(true);
  const more = last < 0 ? [] : last % 2 === 0 ? ['AND', 'OR'] : ['","'];
  return `${[...more, ...clauses.slice(last + 1)].join(', ')} or the end of the query`;
}

export function parse(text: string): Query {
  if (text.length > MAX_LENGTH) throw new Failure('The query is longer than 1 MB.');
  const scanner = new Scanner(text);
  const parsed = query(scanner);
  scanner.accept(';');
  if (scanner.sees('SELECT')) fail(scanner.here(), 'Run one query at a time.');
  if (!scanner.isDone) scanner.unexpected(laterClauses(parsed));
  return parsed;
}
