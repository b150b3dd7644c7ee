import { Failure } from '../../common/failure';
import type { ColumnSource } from '../../fields/catalogue';
import type { Field, LogFields } from '../../fields/log-fields';
import { idArray } from '../../table/arrays';
import { NO_TIME } from '../../table/batch-layout';
import { MissingColumns } from '../../table/column-store';
import type { RequestTable } from '../../table/request-table';
import { countByKey } from '../aggregates/groups';
import { heldField, textDimension, type Dimension } from './dimensions';
import { markFalseAlarms } from './false-alarms';
import { inChunks, type Keys, type Rows } from '../rows';

/** A row as read back from the log. It is valid until the next is read. */
export interface LoggedRow {
  row: number;
  text(source: ColumnSource): string | null;
}

export interface TimeBuckets extends Keys {
  /** The start of each key's bucket. Key 0 holds the rows that have no time. */
  starts: number[];
}

function runEnd(time: Uint32Array, row: number, rows: number, start: number, end: number): number {
  while (row < rows && time[row] >= start && time[row] < end) row++;
  return row;
}

/** Keys are given out as buckets turn up, so one stray date does not call for decades of empty ones. */
function buildBuckets({ time, rows }: RequestTable, seconds: number): TimeBuckets {
  const keyOfStart = new Map<number, number>();
  const starts = [NaN];
  let keys = idArray(1, rows);
  for (let row = 0; row < rows;) {
    const start = time[row] - (time[row] % seconds);
    if (time[row] === NO_TIME) {
      row++;
      continue;
    }
    let key = keyOfStart.get(start);
    if (key === undefined) keyOfStart.set(start, (key = starts.push(start) - 1));
    if (key === 0x10000 && keys instanceof Uint16Array) keys = new Uint32Array(keys);
    keys.fill(key, row, (row = runEnd(time, row, rows, Math.max(1, start), start + seconds)));
  }
  return { keys, size: starts.length, starts, comeInRuns: true };
}

function countFrom(first: number, rows: Rows): void {
  for (let i = 0, row = first | 0; i < rows.length; i++) rows[i] = row++;
}

/** A table with the columns that follow from it, each made when first needed. Make a new one when the table grows. */
export class TableView {
  private readonly dimensions = new Map<string, Dimension>();
  private minuteKeys: TimeBuckets | undefined;
  private restartRows: number[] | undefined;
  private marks: Uint8Array | undefined;
  private everyRow: Rows | undefined;
  private offered: Field[] | undefined;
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
    return (this.offered ??= this.fields.all.filter(
      ({ name, offered, source }) => offered && (source ?? heldField(name).hasValues(this.table)),
    ));
  }

  get allRows(): Rows {
    if (!this.everyRow) {
      const rows = new Uint32Array(this.table.rows);
      inChunks(rows, (chunk) => countFrom(chunk.byteOffset / 4, chunk));
      this.everyRow = rows;
    }
    return this.everyRow;
  }

  /** For a small answer that many questions need. That about all rows is worked out once. */
  once<Answer>(name: string, rows: Rows, work: () => Answer): Answer {
    if (rows.length < this.table.rows) return work();
    if (!this.known.has(name)) this.known.set(name, work());
    return this.known.get(name) as Answer;
  }

  /** How many of the rows have each of a field's keys. Do not change it. */
  recordsBy(name: string, rows: Rows): Uint32Array {
    const count = (): Uint32Array => countByKey(rows, this.dimension(name));
    // A column that is loaded again has other keys.
    return this.fields.get(name).source ? count() : this.once(`records by ${name}`, rows, count);
  }

  get falseAlarms(): Uint8Array {
    return (this.marks ??= markFalseAlarms(this.table));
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

  get minutes(): TimeBuckets {
    return (this.minuteKeys ??= buildBuckets(this.table, 60));
  }

  /** The first row after each header that IIS repeated within a file. */
  get restarts(): number[] {
    return (this.restartRows ??= this.findRestarts());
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
