// What the dashboard and the extension may ask of each other.
import type { Query } from '../../analysis/filter/filter';
import type { RankingOptions } from '../../analysis/aggregates/ranking-options';
import type { UnknownColumn } from '../../common/failure';
import type { Progress } from '../../engine/progress';
import type { Output } from '../../engine/outputs';
import type { Queries } from '../../engine/queries';
import type { Place } from '../../table/request-table';

export type AnalysisState =
  | { phase: 'loading'; progress?: Progress }
  /** The revision goes up whenever the answers may have changed. */
  | { phase: 'ready'; revision: number }
  /** With columns where mapping them would help. */
  | { phase: 'failed'; message: string; columns?: UnknownColumn[] }
  | { phase: 'cancelled' };

export interface DashboardStatus {
  title: string;
  /** The page stores this, so that the editor can bring the dashboard back after a reload. */
  target: string[];
  state: AnalysisState;
  canFollow: boolean;
  top: number;
  /** From a command, to take the place of the page's own. */
  newFilter?: string;
  /** Set for a stored report, which has no index to filter or to open lines from. It says how that was ranked. */
  stored?: Pick<RankingOptions, 'by' | 'metric'>;
  /** Set for a report from Spark, which can fetch the lines of a finding or a period. */
  canFetch?: boolean;
}

export interface DashboardActions {
  status(): DashboardStatus;
  reveal(place: Place, preserveFocus?: boolean): Promise<void>;
  save(query: Query, output: Output): Promise<void>;
  /** Puts rows of the table on the clipboard. */
  copy(...rows: Parameters<Queries['requests']>): Promise<void>;
  pickColumns(shown: string[], others: string[]): Promise<string[] | undefined>;
  newNotebook(query: Query): Promise<void>;
  follow(following: boolean): void;
  retry(): void;
  cancel(): void;
  openSettings(): void;
  mapColumns(): Promise<void>;
  /** Tells the extension the filter in force, which its commands then honour. */
  showing(query: Query, ranking: RankingOptions): void;
}

export interface DashboardHost extends Queries, DashboardActions {
  /** Only a stored report has these. */
  openStored(): void;
  fetchLines(query: Query): void;
}

export interface DashboardPage {
  update(status: DashboardStatus): void;
}
