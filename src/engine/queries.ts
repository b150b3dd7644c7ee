// The questions that a front end may ask of an open log. Every answer is small, or a page.
import { compare, type Comparison } from '../analysis/differences/compare';
import { errorGroups, explainRow, type ErrorPage } from '../analysis/aggregates/error-groups';
import { complete, type Completion } from '../analysis/filter/completion';
import type { Rows } from '../analysis/rows';
import { atAnyTime, type Query } from '../analysis/filter/filter';
import type { Finding } from '../analysis/findings/finding';
import { verdict, type Verdict } from '../analysis/findings/verdict';
import { histogram, type HistogramBar } from '../analysis/aggregates/histogram';
import { commonParameters } from '../analysis/columns/parameters';
import { rank, type Ranking } from '../analysis/aggregates/ranking';
import type { RankingOptions } from '../analysis/aggregates/ranking-options';
import type { ParseSummary } from '../analysis/report';
import {
  describeRequest,
  requestPage,
  type RequestOrder,
  type RequestPage,
  type RequestRow,
} from '../analysis/aggregates/requests';
import { explainSubject, type Explanation, type Subject } from '../analysis/differences/subjects';
import { summarize, type Summary } from '../analysis/aggregates/summary';
import { timelineChart, type TimelineChart, type TimelineKind } from '../analysis/aggregates/timeline-chart';
import { fieldList, type FieldList } from '../analysis/aggregates/field-values';
import { periodOf } from '../analysis/filter/period';
import type { Place } from '../table/request-table';
import { detailsOf, type Detail } from './readback/details';
import { EntryReader } from './readback/entry-reader';
import { fileNamed } from './readback/excerpt';
import { changedFailure } from './indexing/indexed-file';
import { valuesOf } from './readback/line-values';
import type { OpenLog } from './open-log';
import { parseSummaryOf } from './parse-summary';

export interface Description extends ParseSummary {
  /** The summary of all rows, whatever the filter. */
  whole: Summary;
  /** The names of the fields to offer in lists. */
  fields: string[];
}

export interface RequestDetails extends RequestRow {
  details: Detail[];
  /** What its codes mean. */
  explanation: string;
}

export interface Queries {
  describe(): Description;
  /** The names of the commonest parameters of queries, as fields. */
  parameters(): string[];
  /** Throws if the filter or a name has a mistake. Returns what the user should know about the fields that they use. */
  check(query: Query, names?: string[]): string[];
  summary(query: Query): Summary;
  timeline(query: Query, kind: TimelineKind): TimelineChart;
  ranking(query: Query, options: RankingOptions): Ranking;
  errorGroups(query: Query, offset: number, limit: number): ErrorPage;
  requests(query: Query, order: RequestOrder, offset: number, limit: number, columns?: string[]): RequestPage;
  /** Where a request stands in that list, or -1. */
  indexOf(query: Query, order: RequestOrder, place: Place): number;
  fieldList(query: Query): FieldList;
  request(place: Place): RequestDetails;
  histogram(query: Query): HistogramBar[];
  explain(query: Query, subject: Subject): Explanation;
  findings(query: Query): Finding[];
  /** What it means that there is no incident. */
  verdict(query: Query): Verdict;
  /** The sides choose the time and the file, and the other terms of `within` apply to both. */
  compare(before: Query, after: Query, by?: string, within?: Query): Comparison;
  complete(term: string): Completion[];
}

function request({ data, view }: OpenLog, place: Place): RequestDetails {
  const file = fileNamed(data, place.file);
  const row = data.index.table.rowAtOrAbove(file.number, place.line);
  const entry = row === undefined ? undefined : EntryReader.with(data, (entries) => entries.read(row));
  if (row === undefined || entry?.line !== place.line) throw changedFailure(file);
  const details = detailsOf(view.fields, entry.reader, valuesOf(entry.reader, entry.bytes).values);
  return { ...describeRequest(view, row), details, explanation: explainRow(view, row) };
}

export function queries(log: () => OpenLog): Queries {
  return {
    describe: () => ({
      ...parseSummaryOf(log().data),
      whole: summarize(log().view, log().rows({})),
      fields: log().view.offeredFields.map(({ name }) => name),
    }),
    parameters: () => commonParameters(log().view).map(({ name }) => name),
    check(query, names) {
      const notes = log().notesOnFields(query, names);
      log().rows(query);
      return notes;
    },
    summary: (query) => summarize(log().view, log().rows(query)),
    timeline: (query, kind) => timelineChart(log().view, log().rows(query), periodOf(log().view, query), kind),
    ranking: (query, options) => rank(log().view, log().rows(query), options, true),
    errorGroups: (query, offset, limit) => errorGroups(log().view, log().rows(query), offset, limit),
    requests: (query, order, offset, limit, columns = []) =>
      requestPage(log().view, log().orderedRows(query, order), offset, limit, columns),
    indexOf(query, order, { file, line }) {
      const { table } = log().view;
      const row = table.rowAtOrAbove(fileNamed(log().data, file).number, line);
      return row === undefined || table.placeOf(row).line !== line ? -1 : log().orderedRows(query, order).indexOf(row);
    },
    fieldList: (query) => fieldList(log().view, log().rows(query)),
    request: (place) => request(log(), place),
    histogram: (query) => histogram(log().view, log().rows(query)),
    explain: (query, subject) => explainSubject(log().view, log().rows(query), query, subject),
    findings: (query) => log().findings(query),
    verdict: (query) => verdict(log().view, log().rows(query)),
    compare(before, after, by, within = {}) {
      const shared = atAnyTime(log().view.fields, within).filter;
      const rowsOf = (side: Query): Rows => log().rows({ ...side, filter: [side.filter, shared].join(' ') });
      return compare(log().view, rowsOf(before), rowsOf(after), by);
    },
    complete: (term) => complete(log().view, term),
  };
}
