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
    // If that thread fails, this one does its half too.
    const theirs = helper.remote.overTime(query, options, shareLog(log.data)).catch(() => undefined);
    const [view, rows] = [log.view, log.rows(query)];
    const ours = byValue(view, rows, options);
    return reportFrom(log, query, options, { ...ours, ...((await theirs) ?? overTime(view, rows, options)) });
  } finally {
    void helper.stop();
  }
}
