// Reads the pieces of a query. The parser says which kind it wants, since `*`, `<` and `\` mean one thing in a
// path and another in a condition.
import type { Pointer } from '../../../common/failure';
import { cutEnd } from '../../../common/wording';
import { fail, MAX_DEPTH, TOO_DEEP } from './tree';

export const KEYWORDS =
  'SELECT TOP DISTINCT ALL AS USING INTO FROM WHERE GROUP BY WITH ROLLUP HAVING ORDER ASC DESC AND OR NOT LIKE BETWEEN IS NULL IN ANY ON CASE WHEN THEN ELSE END'.split(
    ' ',
  );

const BLANK = /\s+|(?:--|\/\/).*|\/\*[^]*?\*\//y;
/** Only these end a name, so that cs-uri-stem is one. */
const WORD = /(?:(?!--|\/[*/])[^\s,;<>=!'"@*[\]()])+/y;
const HEADER = /(?:\([^\s,;<>=!'"@*[\]()]*\)[\w-]*)+/y;
const QUOTED = /'(?:[^'\\]|\\[^])*'/y;

const NOT_IN_DIALECT: [RegExp, string][] = [
  [/^(JOIN|INNER|LEFT|RIGHT|OUTER|CROSS|UNION|EXCEPT|INTERSECT)$/i, 'Log Parser has no JOIN or UNION, but SQL does.'],
  [/^LIMIT$/i, 'Write SELECT TOP n.'],
  [/^%\w+%/, 'Write its value, or give it to iislog logparser as a parameter.'],
  [/^[-+*/%]/, 'Log Parser has no arithmetic signs: use ADD, SUB, MUL, DIV or MOD.'],
  [/^["“”‘’]/, 'Text goes in straight single quotes, and a name with spaces in [brackets].'],
];

/** \uXXXX is an escape even in a path, where any other backslash is itself. */
export const withCodePoints = (text: string): string =>
  text.replace(/\\u([\da-fA-F]{4})/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

export class Scanner {
  /** After the last piece that was taken. */
  private end = 0;
  private depth = 0;

  constructor(readonly text: string) {}

  /** Where the next piece starts. */
  next(): number {
    let at = this.end;
    for (let found; (found = this.matchAt(at, BLANK)) !== undefined;) at += found.length;
    return at;
  }

  since(start: number): Pointer {
    return { text: this.text, start, end: this.end };
  }

  get isDone(): boolean {
    return this.next() === this.text.length;
  }

  /** In upper case. */
  peekWord(): string {
    return this.matchAt(this.next(), WORD)?.toUpperCase() ?? '';
  }

  /** `pattern` must be sticky. */
  take(pattern: RegExp, at = this.next()): string | undefined {
    const found = this.matchAt(at, pattern);
    if (found !== undefined) this.end = at + found.length;
    return found;
  }

  sees(piece: string): boolean {
    return /\w/.test(piece) ? this.peekWord() === piece : this.text.startsWith(piece, this.next());
  }

  /** A keyword or a sign. */
  accept(piece: string): boolean {
    if (!this.sees(piece)) return false;
    this.end = this.next() + piece.length;
    return true;
  }

  expect(piece: string, expected = /\w/.test(piece) ? piece : `"${piece}"`): void {
    if (!this.accept(piece)) this.unexpected(expected);
  }

  word(): string | undefined {
    return this.take(WORD);
  }

  /** What follows the word `cs` in cs(User-Agent). */
  restOfName(): string {
    return this.take(HEADER, this.end) ?? '';
  }

  bracketed(): string | undefined {
    return this.enclosed('[', /\[[^\]]+\]/y, 'This name has no closing bracket, or is empty.');
  }

  /** With its escapes as they were written. */
  quoted(): string | undefined {
    return this.enclosed(
      "'",
      QUOTED,
      "This text has no closing quote. Write a backslash in it as \\\\, and a quote as \\'.",
    );
  }

  list<Item>(read: () => Item, separator = ','): Item[] {
    const items = [read()];
    while (this.accept(separator)) items.push(read());
    return items;
  }

  nested<Result>(read: () => Result): Result {
    if (++this.depth > MAX_DEPTH) fail(this.here(), TOO_DEEP);
    const result = read();
    this.depth--;
    return result;
  }

  unexpected(expected: string): never {
    const at = this.here();
    if (this.text.startsWith('/*', at.start)) fail(at, 'This comment has no closing */.');
    if (this.isDone) fail(at, `Expected ${expected}, but the query ends here.`);
    const found = this.text.slice(at.start, at.end);
    const advice = NOT_IN_DIALECT.find(([sign]) => sign.test(found))?.[1];
    fail(at, `Expected ${expected}, but found "${cutEnd(found, 40)}".${advice ? ` ${advice}` : ''}`);
  }

  /** The next piece. */
  here(): Pointer {
    const start = this.isDone ? this.end : this.next();
    const piece = this.isDone ? undefined : (this.matchAt(start, WORD) ?? this.matchAt(start, QUOTED));
    return { text: this.text, start, end: start + (piece?.length ?? 1) };
  }

  private enclosed(opening: string, whole: RegExp, unclosed: string): string | undefined {
    if (!this.sees(opening)) return undefined;
    return this.take(whole)?.slice(1, -1) ?? fail(this.here(), unclosed);
  }

  private matchAt(at: number, pattern: RegExp): string | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.text)?.[0];
  }
}
