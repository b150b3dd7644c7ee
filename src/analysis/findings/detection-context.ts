import type { RequestTable } from '../../table/request-table';
import { HANDSHAKE } from '../columns/false-alarms';
import { isStaticFile } from '../columns/routes';
import type { TableView } from '../columns/table-view';
import { keepRows } from '../row-predicates';
import { sampleOf, type Rows } from '../rows';
import { sizeOf } from '../weights';
import { CauseFields } from './cause-fields';
import { watchedSlices, type Slice } from './slices';
import { markScanners } from './standing/scanner-clients';
import { RouteBaselines } from './symptoms/route-baselines';
import { SymptomMarks } from './symptoms/symptom-marks';
import { TimeAxis, type Period } from './time-axis';
import { Role, Visitors } from './visitors';

/** Enough to tell a share. Counts that are shown use every row. */
export const SAMPLE_ROWS = 100_000;
const LONG_POLL_MS = 20_000;

/** What every detector works from. Making it throws MissingColumns. */
export class DetectionContext {
  readonly table: RequestTable;
  readonly axis: TimeAxis;
  readonly fields: CauseFields;
  readonly visitors: Visitors;
  readonly baselines: RouteBaselines;
  readonly symptoms: SymptomMarks;
  readonly slices: Slice[];
  /** Sent in each bin. */
  readonly bytes: Float64Array;
  /** Of all rows that have a time. */
  readonly sample: Rows;
  private readonly routes: ArrayLike<number>;
  private readonly staticRoutes: Uint8Array;

  constructor(
    readonly view: TableView,
    /** The site's own requests, without the rows of HTTPERR. */
    rows: Rows,
    readonly options: { isFiltered: boolean; hidesPrivate: boolean },
  ) {
    this.table = view.table;
    this.fields = new CauseFields(view, rows, options.hidesPrivate);
    this.axis = new TimeAxis(view, rows);
    this.sample = sampleOf(this.axis.rows, SAMPLE_ROWS);
    this.bytes = this.axis.series(this.axis.rows, view.table.bytes);
    this.visitors = new Visitors(view, this.axis);
    markScanners(view, this.axis.rows, this.visitors);
    this.baselines = new RouteBaselines(view, this.axis);
    this.symptoms = new SymptomMarks(view, this.axis.rows, this.baselines, this.visitors);
    this.slices = watchedSlices(this.fields.watched, this.axis, this.sample, this.symptoms.lists);
    const { keys, size, label } = view.dimension('route');
    this.routes = keys;
    this.staticRoutes = new Uint8Array(size).map((_, key) => Number(isStaticFile(label(key) ?? '')));
  }

  isStatic(row: number): boolean {
    return this.staticRoutes[this.routes[row]] === 1;
  }

  /** A static file, a monitor's probe, a handshake or a long poll: what often goes on while the application is stuck. */
  isBackground(row: number): boolean {
    return (
      this.isStatic(row) ||
      this.visitors.roleOf(row) === Role.Monitor ||
      this.view.falseAlarms[row] === HANDSHAKE ||
      this.baselines.normalMs(row) >= LONG_POLL_MS
    );
  }

  requests(rows: Rows): number {
    return sizeOf(this.table, rows).requests;
  }

  /** The share of the rows' requests that pass; 0 of none. */
  shareOf(rows: Rows, test: (row: number) => boolean): number {
    return rows.length === 0 ? 0 : this.requests(keepRows(rows, test)) / this.requests(rows);
  }

  /** A sample of the rows of a period, and one of the rows at other times. */
  samples(period: Period): [Rows, Rows] {
    const isOutside = (row: number): boolean => this.axis.binOf(row) < period.from || this.axis.binOf(row) >= period.to;
    return [sampleOf(this.axis.rowsIn(period), SAMPLE_ROWS), keepRows(this.sample, isOutside)];
  }
}
