// Tests of a field that is kept as text. Each distinct value is tried once, not each row.
import type { FieldType } from '../../fields/catalogue';
import type { Field } from '../../fields/log-fields';
import type { FilterTerm, FilterValue } from '../../common/filter-terms';
import type { Dimension } from '../columns/dimensions';
import { withKey, type RowPredicate } from '../row-predicates';
import { networkMatcher } from './networks';
import { amountsOf, NUMBERS, numberOf, SIZES } from './numbers';
import { cannotCompare, mistake, type Interval } from './term';
import { wildcardMatcher } from './wildcards';

/** What a filter's value asks of a text. It is plain data, so that Spark can ask the same. */
export type TextTest =
  | { is: 'missing' }
  /** `like` ignores letter case, and its * is any run of characters. */
  | { is: 'equal' | 'containing' | 'like'; text: string }
  | { is: 'network'; text: string }
  | ({ is: 'number' } & Interval)
  /** Of statuses, such as 5xx. */
  | { is: 'class'; digit: string };

/** Any of them may hold. */
export function textTestsOf(type: FieldType, { field: named, operator }: FilterTerm, value: FilterValue): TextTest[] {
  const { text, quoted } = value;
  const number = (): TextTest => ({ is: 'number', ...amountsOf(type === 'size' ? SIZES : NUMBERS, operator, value) });
  const like: TextTest = { is: 'like', text };
  if (operator !== ':') return [number()];
  if (text === '-' && !quoted) return [{ is: 'missing' }];
  if (!named) return [quoted ? { is: 'containing', text } : { is: 'like', text: `*${text}*` }];
  if (quoted) return [{ is: 'equal', text }];
  if (text.includes('*')) return [like];
  if (type === 'size') return [number()];
  if (networkMatcher(text)) return [{ is: 'network', text }, like];
  if ((type === 'address' ? /\// : /^\d+(\.\d+){3}\/\d+$/).test(text))
    throw mistake(`"${text}" is not a network. Write it like 10.0.0.0/8 or 2001:db8::/32.`, value);
  if (type === 'status' && /^\dxx$/i.test(text)) return [{ is: 'class', digit: text[0] }];
  const ends = text.split('..').map(numberOf);
  return ends.length === 2 && !ends.some(Number.isNaN) ? [number(), like] : [like];
}

function matcherOf(test: TextTest): ((label: string) => boolean) | undefined {
  switch (test.is) {
    case 'missing':
      return undefined;
    case 'equal':
      return (label) => label === test.text;
    case 'containing':
      return (label) => label.includes(test.text);
    case 'like':
      return wildcardMatcher(test.text);
    case 'network':
      return networkMatcher(test.text);
    case 'number':
      return (label) => numberOf(label) >= test.low && numberOf(label) < test.high;
    case 'class':
      return (label) => /^\d{3}$/.test(label) && label[0] === test.digit;
  }
}

function holdsNumbers(dimension: Dimension): boolean {
  for (let key = 0; key < dimension.size; key++) if (!Number.isNaN(numberOf(dimension.label(key) ?? ''))) return true;
  return false;
}

export function textTest(field: Field, dimension: Dimension, term: FilterTerm): RowPredicate {
  if (term.operator !== ':' && dimension.size > 1 && !holdsNumbers(dimension)) throw cannotCompare(term);
  const tests = term.values.flatMap((value) => textTestsOf(field.type, term, value));
  const wantsMissing = tests.some(({ is }) => is === 'missing');
  const matchers = tests.flatMap((test) => matcherOf(test) ?? []);
  const wanted = new Uint8Array(dimension.size).map((_, key) => {
    const label = dimension.label(key);
    return Number(label === null ? wantsMissing : matchers.some((matches) => matches(label)));
  });
  return withKey(dimension.keys, wanted);
}
