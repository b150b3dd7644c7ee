import { Failure } from '../../common/failure';
import type { ColumnSource } from '../../fields/catalogue';
import type { Field, LogFields } from '../../fields/log-fields';
import { NO_TIME } from '../../table/batch-layout';
import { MissingColumns } from '../../table/column-store';
import type { RequestTable } from '../../table/request-table';
import { countByKey } from '../loops';
import { heldField, textDimension, type Dimension } from './dimensions';
import { markFalseAlarms } from './false-alarms';
import { wholeMsOf, type WholeMs } from './whole-ms';
import { commonRows, flaggedRows, type Rows } from '../rows';
import { rekeyed, runsOf, type RunKeys, type Runs } from '../runs';

/** A row as read back from the log. It is valid until the next is read. */
export interface LoggedRow {
  row: number;
  text(source: ColumnSource): string | null;
}

export interface Minutes extends RunKeys {
  /** The start of each key's minute. Key 0 holds the rows that have no time. */
  starts: number[];
}

/** Keys are given out as minutes turn up, so one stray date does not call for decades of empty ones. */
function minutesOf(seconds: Runs): Minutes {
  const keyOfMinute = new Map<number, number>();
  const starts = [NaN];
  const runs = rekeyed(seconds, (at) => {
    if (at === NO_TIME) return 0;
    const minute = Math.floor(at / 60);
    let key = keyOfMinute.get(minute);
    if (key === undefined) keyOfMinute.set(minute, (key = starts.push(minute * 60) - 1));
    return key;
  });
  return { ...runs, size: starts.length, starts };
}

/** A table with the columns that follow from it, each made when first needed. Make a new one when the table grows. */
export class TableView {
  private readonly dimensions = new Map<string, Dimension>();
  private readonly known = new Map<string, unknown>();

  constructor(
    readonly table: RequestTable,
    readonly fields: LogFields,
    /** For a few rows or a single pass, where loading columns would not pay. */
    readonly readBack: (rows: Rows) => Iterable<LoggedRow>,
    private readonly findRestarts: () => number[],
  ) {}

  /** For lists: neither secret nor known to be empty. */
  get offeredFields(): Field[] {
    return this.kept('offered fields', () =>
      this.fields.all.filter(
        ({ name, offered, source }) => offered && (source ?? heldField(name).hasValues(this.table)),
      ),
    );
  }

  get allRows(): Rows {
    return this.kept('all rows', () => this.table.rowNumbers.subarray(0, this.table.rows));
  }

  /** For a small answer that many questions need. That about all rows is worked out once. */
  once<Answer>(name: string, rows: Rows, work: () => Answer): Answer {
    return rows.length < this.table.rows ? work() : this.kept(name, work);
  }

  /** How many of the rows have each of a field's keys. Do not change it. */
  recordsBy(name: string, rows: Rows): Uint32Array {
    const count = (): Uint32Array => countByKey(rows, this.dimension(name));
    // A column that is loaded again has other keys.
    return this.fields.get(name).source ? count() : this.once(`records by ${name}`, rows, count);
  }

  get falseAlarms(): Uint8Array {
    return this.kept('false alarms', () => markFalseAlarms(this.table));
  }

  errorsIn(rows: Rows): Rows {
    return this.flaggedIn(rows, 'errors', this.table.failed);
  }

  falseAlarmsIn(rows: Rows): Rows {
    return this.flaggedIn(rows, 'rows of false alarms', this.falseAlarms);
  }

  get wholeMs(): WholeMs {
    return this.kept('whole ms', () => wholeMsOf(this.table));
  }

  /** Throws MissingColumns unless all are loaded. Naming them together loads them in one pass. */
  require(fields: Field[], { areOptional = false } = {}): void {
    const { store, rows } = this.table;
    const lazy = fields.filter(({ source }) => source);
    if (lazy.some((field) => store.columnOf(field).rows < rows)) throw new MissingColumns(lazy, areOptional);
  }

  /** By any of a field's names. */
  dimension(anyName: string): Dimension {
    const field = this.fields.get(anyName);
    this.require([field]);
    // A loaded column is not held on to, since the store may drop it.
    if (field.source) return textDimension(this.table.store.columnOf(field));
    const dimension = this.dimensions.get(field.name) ?? heldField(field.name).dimension(this.table);
    this.dimensions.set(field.name, dimension);
    return dimension;
  }

  /** A run's key is its time. */
  get seconds(): Runs {
    return this.kept('seconds', () => runsOf(this.table.time.subarray(0, this.table.rows)));
  }

  get minutes(): Minutes {
    return this.kept('minutes', () => minutesOf(this.seconds));
  }

  /** The first row after each header that IIS repeated within a file. */
  get restarts(): number[] {
    return this.kept('restarts', this.findRestarts);
  }

  private kept<Answer>(name: string, work: () => Answer): Answer {
    if (!this.known.has(name)) this.known.set(name, work());
    return this.known.get(name) as Answer;
  }

  private flaggedIn(rows: Rows, name: string, flags: Uint8Array): Rows {
    const all = this.kept(name, () => flaggedRows(flags.subarray(0, this.table.rows)));
    return rows.length < this.table.rows ? commonRows(all, rows) : all;
  }
}

/** For work that reads rows back, and that an answer can do without. */
export function unlessChanged<Item>(find: () => Item[]): { found: Item[]; remarks: string[] } {
  try {
    return { found: find(), remarks: [] };
  } catch (error) {
    if (error instanceof Failure && error.kind === 'changed') return { found: [], remarks: [error.message] };
    throw error;
  }
}
