// Constants, names, calls and CASE.
import { cutEnd } from '../../../common/wording';
import { FUNCTIONS } from '../functions/functions';
import { numberIn } from '../values';
import { withCodePoints, type Scanner } from './scanner';
import { fail, type Call, type Expression } from './tree';

/** Other keywords, such as TOP, END and ALL, are common as aliases. */
const RESERVED = new Set(
  'SELECT AS USING INTO FROM WHERE GROUP HAVING ORDER AND OR NOT LIKE WHEN THEN ELSE'.split(' '),
);

/** In a LIKE pattern a backslash that is left stays an escape, and so an actual one is doubled. */
function unescaped(written: string, isPattern: boolean): string {
  return written.replace(/\\(u[\da-f]{4}|[^])/gi, (escape, after: string) => {
    if (isPattern && '%_'.includes(after)) return escape;
    const text = "'\\".includes(after) ? after : withCodePoints(escape);
    return isPattern ? text.replace(/[\\%_]/, '\\$&') : text;
  });
}

function caseArguments(scanner: Scanner): Expression[] {
  if (scanner.sees('WHEN')) fail(scanner.here(), 'Log Parser has only CASE value WHEN constant THEN …, not CASE WHEN.');
  const args = [expression(scanner)];
  scanner.expect('WHEN');
  do {
    args.push(expression(scanner));
    scanner.expect('THEN');
    args.push(expression(scanner));
  } while (scanner.accept('WHEN'));
  const hasElse = scanner.accept('ELSE');
  if (hasElse) args.push(expression(scanner));
  scanner.expect('END', hasElse ? 'END' : 'WHEN, ELSE or END');
  return args;
}

export function restOfList(scanner: Scanner): Expression[] {
  const list = scanner.list(() => expression(scanner));
  scanner.expect(')', '"," or ")"');
  return list;
}

function callArguments(scanner: Scanner, name: string): Pick<Call, 'args' | 'distinct' | 'on'> {
  if (!FUNCTIONS.get(name)?.isAggregate) return { args: scanner.accept(')') ? [] : restOfList(scanner) };
  const distinct = !scanner.accept('ALL') && scanner.accept('DISTINCT');
  const isStar = name.endsWith('COUNT') && scanner.accept('*');
  if (isStar) scanner.expect(')');
  const args = isStar ? [] : restOfList(scanner);
  if (!name.startsWith('PROP') || !scanner.accept('ON')) return { args, distinct };
  scanner.expect('(');
  return { args, distinct, on: restOfList(scanner) };
}

function fromWord(scanner: Scanner, start: number): Expression {
  const word =
    (RESERVED.has(scanner.peekWord()) ? undefined : scanner.word()) ?? scanner.unexpected('a field or a value');
  const name = word.toUpperCase();
  if (name === 'CASE') return { kind: 'call', name, args: caseArguments(scanner), at: scanner.since(start) };
  if (FUNCTIONS.has(name) && scanner.accept('('))
    return { kind: 'call', name, ...callArguments(scanner, name), at: scanner.since(start) };
  const value = name === 'NULL' ? null : numberIn(word);
  if (value !== undefined) return { kind: 'constant', value, at: scanner.since(start) };
  if (/^-?(0x[\da-f]+|\d+)$/i.test(word)) fail(scanner.since(start), `${cutEnd(word, 40)} does not fit in 64 bits.`);
  const whole = word + scanner.restOfName();
  // Not a name, then. What is wrong with it is said once the names are known.
  if (scanner.accept('(')) return { kind: 'call', name, args: restOfList(scanner), at: scanner.since(start) };
  return { kind: 'name', name: whole, at: scanner.since(start) };
}

export function expression(scanner: Scanner, isPattern = false): Expression {
  return scanner.nested(() => {
    const start = scanner.next();
    const text = scanner.quoted();
    if (text !== undefined) return { kind: 'constant', value: unescaped(text, isPattern), at: scanner.since(start) };
    const name = scanner.bracketed();
    if (name !== undefined) return { kind: 'name', name: withCodePoints(name), at: scanner.since(start) };
    if (!scanner.accept('(')) return fromWord(scanner, start);
    const inner = expression(scanner, isPattern);
    scanner.expect(')');
    return inner;
  });
}

export function alias(scanner: Scanner): string {
  const enclosed = scanner.bracketed() ?? scanner.quoted();
  if (enclosed) return withCodePoints(enclosed);
  const word = scanner.sees('FROM') ? undefined : scanner.word();
  return word === undefined ? scanner.unexpected('an alias') : word + scanner.restOfName();
}

/** The heading of a column that has no alias, as Log Parser prints it. */
export function heading(node: Expression): string {
  if (node.kind === 'name') return node.name;
  const { text, start, end } = node.at;
  if (node.kind === 'constant') return text.slice(start, end);
  if (node.name === 'CASE') return text.slice(start, end).replace(/\s+/g, ' ');
  const list = (nodes: Expression[]): string => nodes.map(heading).join(', ');
  if (!FUNCTIONS.get(node.name)?.isAggregate || node.name === 'GROUPING') return `${node.name}(${list(node.args)})`;
  const on = node.on ? ` ON (${list(node.on)})` : '';
  return `${node.name}(${node.distinct ? 'DISTINCT' : 'ALL'} ${list(node.args) || '*'})${on}`;
}
