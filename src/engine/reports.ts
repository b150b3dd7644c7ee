// The report of an open log.
import type { Query } from '../analysis/filter/filter';
import { buildReport, byValue, overTime } from '../analysis/report';
import type { ByValue, OverTime, Report, ReportOptions } from '../analysis/report';
import { shareLog } from './indexing/shared-log';
import type { OpenLog } from './open-log';
import { parseSummaryOf } from './parse-summary';
import { takeSpareHelper } from './threads/helpers';

function reportFrom(log: OpenLog, query: Query, options: ReportOptions, figures: ByValue & OverTime): Report {
  const summary = parseSummaryOf(log.data);
  const notes = [...summary.notes, ...log.notesOnFields(query, [options.by])];
  return buildReport(figures, { ...summary, notes }, query.filter ?? '', options);
}

export function reportOf(log: OpenLog, query: Query, options: ReportOptions): Report {
  const [view, rows] = [log.view, log.rows(query)];
  return reportFrom(log, query, options, { ...byValue(view, rows, options), ...overTime(view, rows, options) });
}

/** The same, with half of the work in another thread if one is at hand. */
export async function reportApart(log: OpenLog, query: Query, options: ReportOptions): Promise<Report> {
  // These throw MissingColumns for all that the other thread would lack.
  log.notesOnFields(query, [options.by]);
  if (query.filter) log.rows(query);
  void log.view.falseAlarms;
  const helper = takeSpareHelper();
  if (!helper) return reportOf(log, query, options);
  try {
    const theirs = helper.remote.overTime(query, options, shareLog(log.data));
    theirs.catch(() => undefined);
    return reportFrom(log, query, options, { ...byValue(log.view, log.rows(query), options), ...(await theirs) });
  } finally {
    void helper.stop();
  }
}
