// The three questions of "What is different?": about the filtered rows, their errors, or their slow tail.
import type { Field, LogFields } from '../../fields/log-fields';
import { Contrast, type Difference } from './differences';
import type { TableView } from '../columns/table-view';
import { isAboutTime, resolveTerms, select, withTerms, type Query } from '../filter/filter';
import type { Rows } from '../rows';
import { overallLatency } from '../aggregates/summary';
import { inRange, justAbove, keep } from '../row-predicates';
import { sizeOf, without } from '../weights';

export type Subject = 'selection' | 'errors' | 'slow';

export interface Explanation {
  insideRequests: number;
  outsideRequests: number;
  /** Where the slow tail starts. */
  slowFromMs: number | null;
  differences: Difference[];
  /** Why some fields were not looked at. */
  remarks: string[];
}

const MOST = 8;

/** Fields that follow from another, and so tell nothing new about rows that were selected by it. */
const IMPLIED: Partial<Record<string, string>> = { resource: 'route', agent: 'bot', bot: 'agent' };

/** That a selection differs in what it was selected by is no news. */
function leftOpenBy(fields: LogFields, query: Query): (field: Field) => boolean {
  const named = resolveTerms(fields, query).flatMap(({ subject, negated, values }) => {
    if (negated) return [];
    if (!subject) return values.some(({ text }) => text === 'error') ? ['status'] : [];
    return [subject.name, IMPLIED[subject.name]];
  });
  return ({ name }) => !named.includes(name) && !(name.startsWith('query.') && named.includes('query'));
}

/**
 * A period, or a box of time and duration, is set against the same kind of request outside it; anything else, against
 * all other requests.
 */
function comparedRows(view: TableView, query: Query): Rows {
  if (!resolveTerms(view.fields, query).some(isAboutTime)) return view.allRows;
  return select(
    view,
    withTerms(view.fields, query, (term) => !isAboutTime(term) && term.subject?.name !== 'ms'),
  );
}

export function explainSubject(view: TableView, rows: Rows, query: Query, subject: Subject): Explanation {
  const { duration } = view.table;
  const population = subject === 'selection' ? comparedRows(view, query) : rows;
  let isWanted = leftOpenBy(view.fields, subject === 'selection' ? query : {});
  let inside = rows;
  let slowFromMs: number | null = null;
  if (subject === 'errors') {
    inside = view.errorsIn(rows);
    isWanted = ({ name }) => name !== 'status' && name !== 'win32';
  } else if (subject === 'slow') {
    const [, p95] = overallLatency(view, rows).percentiles;
    inside = keep(rows, [inRange(duration, justAbove(p95 ?? Infinity), Infinity)]);
    slowFromMs = p95;
  }
  const contrast = new Contrast(view, population);
  const { names, remarks } = contrast.fieldsToTry(inside, isWanted);
  const these = sizeOf(view.table, inside);
  return {
    insideRequests: these.requests,
    outsideRequests: without(sizeOf(view.table, population), these).requests,
    slowFromMs,
    differences: contrast.explain(inside, names, MOST),
    remarks,
  };
}
