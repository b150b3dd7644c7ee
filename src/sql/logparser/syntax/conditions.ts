// WHERE and HAVING. NOT binds first, then AND, then OR.
import { expression, restOfList } from './expressions';
import type { Scanner } from './scanner';
import { fail, type Comparison, type Condition, type Expression, type Operator, type Query } from './tree';

const OPERATOR = /<>|!=|<=|>=|[=<>]/y;
const A_TEST = 'a comparison, LIKE, IN, BETWEEN or IS NULL';

/** Inside an opening parenthesis it is not yet known whether a condition follows, or values as in (a, b) IN. */
type Parsed = Condition | Expression[];

const not = (part: Condition): Condition => ({ kind: 'NOT', parts: [part] });

const compare = (left: Expression, operator: Operator, right: Expression): Comparison => ({
  kind: 'comparison',
  left: [left],
  operator,
  quantifier: 'ANY',
  right: [[right]],
});

export class ConditionParser {
  constructor(
    private readonly scanner: Scanner,
    private readonly subquery: () => Query,
  ) {}

  condition(): Condition {
    return this.whole(this.joined('OR'));
  }

  private whole(parsed: Parsed): Condition {
    return Array.isArray(parsed) ? this.scanner.unexpected(A_TEST) : parsed;
  }

  private joined(kind: 'AND' | 'OR'): Parsed {
    const part = (): Parsed => (kind === 'OR' ? this.joined('AND') : this.single());
    const first = part();
    if (!this.scanner.sees(kind)) return first;
    const parts = [this.whole(first)];
    while (this.scanner.accept(kind)) parts.push(this.whole(part()));
    return { kind, parts };
  }

  private single(): Parsed {
    const { scanner } = this;
    if (scanner.accept('NOT')) return not(this.whole(scanner.nested(() => this.single())));
    if (!scanner.accept('(')) return this.test([expression(scanner)]);
    const inner = scanner.nested(() => this.joined('OR'));
    if (Array.isArray(inner) && scanner.accept(',')) return this.test([...inner, ...restOfList(scanner)]);
    scanner.expect(')', Array.isArray(inner) ? A_TEST : 'AND, OR or ")"');
    return Array.isArray(inner) ? this.test(inner) : inner;
  }

  private test(left: Expression[]): Parsed {
    const { scanner } = this;
    const operator = scanner.take(OPERATOR)?.replace('!=', '<>') as Operator | undefined;
    const quantifier = operator && (['ANY', 'ALL'] as const).find((word) => scanner.accept(word));
    if (quantifier) return { kind: 'comparison', left, operator, quantifier, right: this.rows(left) };
    if (operator) return compare(this.one(left), operator, expression(scanner));
    if (scanner.accept('IS')) {
      const isNot = scanner.accept('NOT');
      const at = scanner.here();
      scanner.expect('NULL');
      return compare(this.one(left), isNot ? '<>' : '=', { kind: 'constant', value: null, at });
    }
    if (!scanner.accept('NOT')) return this.wordTest(left) ?? left;
    return not(this.wordTest(left) ?? scanner.unexpected('LIKE, IN or BETWEEN'));
  }

  private wordTest(left: Expression[]): Condition | undefined {
    const { scanner } = this;
    if (scanner.accept('IN'))
      return { kind: 'comparison', left, operator: '=', quantifier: 'ANY', right: this.rows(left) };
    if (scanner.accept('LIKE')) return { kind: 'like', text: this.one(left), pattern: expression(scanner, true) };
    if (!scanner.accept('BETWEEN')) return undefined;
    const low = compare(this.one(left), '>=', expression(scanner));
    scanner.expect('AND');
    return { kind: 'AND', parts: [low, compare(left[0], '<=', expression(scanner))] };
  }

  private one([first, ...others]: Expression[]): Expression {
    return others.length > 0 ? fail(others[0].at, 'Only IN, ANY and ALL compare several values at once.') : first;
  }

  private rows({ length }: Expression[]): Comparison['right'] {
    const { scanner } = this;
    scanner.expect('(');
    if (scanner.sees('SELECT')) {
      const query = scanner.nested(this.subquery);
      scanner.expect(')');
      return query;
    }
    const rows = scanner.list(() => scanner.list(() => expression(scanner)), ';');
    scanner.expect(')', '";" or ")"');
    // Log Parser refuses x IN (1, 2), but it can mean only one thing.
    if (length === 1) return rows.flat().map((value) => [value]);
    const misfit = rows.find((row) => row.length !== length);
    return misfit ? fail(misfit[0].at, `Expected ${length} values with commas between, and then ";".`) : rows;
  }
}
