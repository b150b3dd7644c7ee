// Applies a filter: every term must hold, and a term holds if any of its values does.
import type { Field, LogFields } from '../../fields/log-fields';
import { parseTerms, type FilterTerm, type FilterValue } from '../../common/filter-terms';
import type { TableView } from '../columns/table-view';
import { HANDSHAKE, HANG_UP } from '../columns/false-alarms';
import type { Rows } from '../rows';
import { anyOf, keep, not, ofKind, type RowPredicate } from '../row-predicates';
import { amountTest, DURATIONS, SIZES, statusTest } from './numbers';
import { cannotCompare, mistake } from './term';
import { textTest } from './texts';
import { timeTest } from './times';

export interface Query {
  filter?: string;
  /** The IANA zone of times in the filter that name none; UTC if absent. */
  zone?: string;
}

export interface ResolvedTerm extends FilterTerm {
  /** Absent for `is:`, which is no field. */
  subject: Field | undefined;
}

export const KINDS = ['error', 'handshake', 'hang-up', 'false-alarm'];

/** Throws a usage failure that points at an unknown field. */
export function resolveTerms(fields: LogFields, { filter = '' }: Query): ResolvedTerm[] {
  return parseTerms(filter).map((term) => {
    const { text = 'resource', start = 0, end = 0 } = term.field ?? {};
    return { ...term, subject: text === 'is' ? undefined : fields.get(text, { text: filter, start, end }) };
  });
}

function kindTest(view: TableView, value: FilterValue): RowPredicate {
  const kind = value.text.toLowerCase();
  if (!KINDS.includes(kind)) throw mistake(`"${value.text}" is not one of ${KINDS.join(', ')}.`, value);
  if (kind === 'error') return ofKind(view.table.failed, 1);
  const mask = (kind === 'hang-up' ? 0 : HANDSHAKE) | (kind === 'handshake' ? 0 : HANG_UP);
  return ofKind(view.falseAlarms, mask);
}

function termTest(view: TableView, term: ResolvedTerm, zone: string | undefined): RowPredicate {
  const { table } = view;
  const { subject, operator, values } = term;
  const anyValue = (test: (value: FilterValue) => RowPredicate): RowPredicate => anyOf(values.map(test));
  if (!subject && operator !== ':') throw cannotCompare(term);
  if (!subject) return anyValue((value) => kindTest(view, value));
  const { name } = subject;
  if (name === 'status') return anyValue((value) => statusTest(table, operator, value));
  if (name === 'ms') return anyValue((value) => amountTest(table.duration, DURATIONS, operator, value));
  if (name === 'bytes') return anyValue((value) => amountTest(table.bytes, SIZES, operator, value));
  if (subject.type === 'time')
    return anyValue((value) => timeTest(view.seconds, operator, value, name === 'date' ? undefined : zone));
  return textTest(subject, view.dimension(name), term);
}

/** Throws a usage failure that points at the mistake, if the filter has one. */
export function select(view: TableView, query: Query): Rows {
  const terms = resolveTerms(view.fields, query);
  if (terms.length === 0) return view.allRows;
  view.require(terms.flatMap(({ subject }) => subject ?? []));
  const tests = terms.map((term) => {
    const test = termTest(view, term, query.zone);
    return term.negated ? not(test) : test;
  });
  return keep(view.allRows, tests);
}

/** `rewrite` gets each term with its text, and returns the text to keep. */
export function rewriteTerms(
  fields: LogFields,
  query: Query,
  rewrite: (term: ResolvedTerm, text: string) => string,
): Query {
  const texts = resolveTerms(fields, query).map((term) =>
    rewrite(term, query.filter?.slice(term.start, term.end) ?? ''),
  );
  return { ...query, filter: texts.filter(Boolean).join(' ') };
}

export const withTerms = (fields: LogFields, query: Query, keeps: (term: ResolvedTerm) => boolean): Query =>
  rewriteTerms(fields, query, (term, text) => (keeps(term) ? text : ''));

export const isAboutTime = ({ subject }: ResolvedTerm): boolean => subject?.isTime === true;

/** The terms that pick a kind of traffic, without those that cut into it by time, by outcome or by exception. */
export const trafficOf = (fields: LogFields, query: Query): Query =>
  withTerms(fields, query, ({ subject, negated }) => !negated && subject !== undefined && !subject.outcome);

export const choosesPeriod = (term: ResolvedTerm): boolean => isAboutTime(term) || term.subject?.name === 'file';

export const atAnyTime = (fields: LogFields, query: Query): Query =>
  withTerms(fields, query, (term) => !choosesPeriod(term));
