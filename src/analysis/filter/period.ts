import type { TimeRange } from '../../common/time-ticks';
import { timeRange } from '../aggregates/summary';
import type { TableView } from '../columns/table-view';
import { choosesPeriod, resolveTerms, select, withTerms, type Query } from './filter';
import { datedRange } from './times';

/**
 * The part of the log's time that a filter asks for. Only terms about the time or the file narrow it, so that a chart
 * of `status:500` shows when in the day those were, and one of an outage shows its silence.
 */
export function periodOf(view: TableView, query: Query): TimeRange {
  const when = withTerms(view.fields, query, choosesPeriod);
  const terms = resolveTerms(view.fields, when);
  const ranges = terms.flatMap(({ subject, negated, operator, values }) =>
    subject?.name === 'time' && !negated && values.length === 1
      ? (datedRange(operator, values[0], query.zone) ?? [])
      : [],
  );
  const rows = ranges.length === terms.length ? view.allRows : select(view, when);
  const { first = 0, last = -1 } = timeRange(view, rows) ?? {};
  const from = Math.max(first, ...ranges.map(({ low }) => low));
  const to = Math.min(last + 1, ...ranges.map(({ high }) => high));
  return from < to ? { from, to } : { from: 0, to: 0 };
}
