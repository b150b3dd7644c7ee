// What an open log can be written out as.
import type { Rows } from '../analysis/rows';
import { rewriteTerms, type Query } from '../analysis/filter/filter';
import { verdict } from '../analysis/findings/verdict';
import { histogram } from '../analysis/aggregates/histogram';
import { DEFAULT_RANKING, type RankingOptions } from '../analysis/aggregates/ranking-options';
import type { Report } from '../analysis/report';
import { timelineChart } from '../analysis/aggregates/timeline-chart';
import { periodOf } from '../analysis/filter/period';
import { reportPage, SHOWN_ROWS } from '../export/report-page';
import { withoutQuery } from '../export/shareable';
import { tableCsv, type TableOptions } from '../export/tables';
import type { OpenLog } from './open-log';
import { savedLines } from './readback/saved-lines';
import { reportOf } from './reports';

export type Output =
  | { kind: 'lines'; onlyErrors: boolean }
  | { kind: 'page'; ranking: RankingOptions }
  | ({ kind: 'table' } & TableOptions);

export interface Produced {
  /** How many entries it covers. */
  entries: number;
  content: Iterable<Buffer | string>;
}

/** Without the values of secret fields and of queries, which a page that is passed around must not hold. */
function shareableReport(log: OpenLog, query: Query, ranking: RankingOptions): Report {
  const { fields } = log.view;
  const { name, shareable } = fields.get(ranking.by);
  const report = reportOf(log, query, {
    ...ranking,
    by: shareable ? name : DEFAULT_RANKING.by,
    errorGroups: SHOWN_ROWS,
  });
  const { filter } = rewriteTerms(fields, query, ({ subject, negated, operator }, text) => {
    // What stands between wildcards may be a part of a query, as in referrer:*abc*.
    const isPrivate = subject && (!subject.shareable || (subject.source && text.includes('*')));
    return isPrivate ? `${negated ? '-' : ''}${subject.name}${operator}…` : withoutQuery(text);
  });
  const left = shareable ? [] : [`This page leaves out the values of ${name}, and ranks resources instead.`];
  return { ...report, filter: filter || null, notes: [...report.notes, ...left] };
}

function page(log: OpenLog, query: Query, rows: Rows, ranking: RankingOptions): string {
  return reportPage({
    report: shareableReport(log, query, ranking),
    findings: log.shareableFindings(query),
    verdict: verdict(log.view, rows).text,
    timeline: timelineChart(log.view, rows, periodOf(log.view, query), 'lines'),
    histogram: histogram(log.view, rows),
  });
}

export function produce(log: OpenLog, query: Query, output: Output): Produced {
  const { view, data } = log;
  const rows = log.rows(query);
  if (output.kind === 'page') return { entries: rows.length, content: [page(log, query, rows, output.ranking)] };
  if (output.kind === 'table') return { entries: rows.length, content: tableCsv(view, rows, output) };
  const saved = output.onlyErrors ? view.errorsIn(rows) : rows;
  return { entries: saved.length, content: savedLines(data, saved) };
}
