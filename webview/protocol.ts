// The page's only imports from src/: types from anywhere, and code only from src/common, which runs in any place.
export type { RouteChange, Side } from '../src/analysis/differences/compare';
export type { ErrorGroup } from '../src/analysis/aggregates/error-groups';
export type { FieldValues } from '../src/analysis/aggregates/field-values';
export type { Completion } from '../src/analysis/filter/completion';
export type { Query } from '../src/analysis/filter/filter';
export type { Finding } from '../src/analysis/findings/finding';
export type { RankedGroup } from '../src/analysis/aggregates/ranking';
export type { Metric, RankingOptions } from '../src/analysis/aggregates/ranking-options';
export type { ListedRequest, RequestOrder, RequestRow } from '../src/analysis/aggregates/requests';
export type { Subject } from '../src/analysis/differences/subjects';
export type { Bucket, Timeline } from '../src/analysis/aggregates/timeline';
export type { TimelineChart, TimelineKind } from '../src/analysis/aggregates/timeline-chart';
export type {
  AnalysisState,
  DashboardHost,
  DashboardPage,
  DashboardStatus,
} from '../src/editor/dashboard/dashboard-api';
export type { CellFailure, CellResult, LineLinks, ResultAction } from '../src/editor/notebook/result-api';
export type { Part } from '../src/engine/readback/details';
export type { Description } from '../src/engine/queries';
export type { TableName } from '../src/export/tables';
export type { ResultPage, Value } from '../src/sql/results';
export type { Place } from '../src/table/request-table';

export * from '../src/common/calls';
export * from '../src/common/failure';
export * from '../src/common/filter-terms';
export * from '../src/common/findings';
export * from '../src/common/latency-scale';
export * from '../src/common/time-ticks';
export * from '../src/common/wording';
