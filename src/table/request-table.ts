import { INDEXED_TEXTS, type ColumnSource, type HeldAs } from '../fields/catalogue';
import { deferredField, type Field } from '../fields/log-fields';
import { copyInto, isAllZero, lastPassing, resized } from './arrays';
import { batchColumns, batchTexts, NUMBER_COLUMNS, type Batch, type NumberColumns } from './batch';
import { ColumnStore, MissingColumns, type LazyColumn, type SharedStore } from './column-store';
import { TextColumn, type SharedColumn } from './text-column';

/** A line of the data set. Lines count from 1. */
export interface Place {
  file: string;
  line: number;
}

/** Where a batch was read: its lines and offsets count from here. */
export interface Origin {
  file: number;
  linesBefore: number;
  offset: number;
}

export interface Span extends Origin {
  firstRow: number;
  endRow: number;
  /** Each row's line, counted from the origin. Just the first row's where the lines are consecutive, as most are. */
  lines: Uint32Array | number;
}

export function lineOf({ linesBefore, firstRow, lines }: Span, row: number): number {
  return linesBefore + (typeof lines === 'number' ? lines + row - firstRow : lines[row - firstRow]);
}

function numberRows(numbers: Uint32Array, from: number, to: number): void {
  for (let row = from; row < to; row++) numbers[row] = row;
}

/** A table as it stands, for another thread to read. Its columns are not copied. */
export interface SharedTable {
  members: object;
  columns: SharedColumn[];
  store: SharedStore;
}

/** Every entry of a data set, as columns. Rows are only ever appended; the arrays are longer than `rows`. */
export class RequestTable implements NumberColumns {
  rows = 0;
  time = new Uint32Array(0);
  duration = new Float64Array(0);
  bytes = new Float64Array(0);
  status = new Uint16Array(0);
  substatus = new Uint16Array(0);
  failed = new Uint8Array(0);
  offset = new Uint32Array(0);
  /** 0, 1, 2 and so on: every thread's list of all rows. */
  rowNumbers = new Uint32Array(0);
  /** How many requests each row stands for. Only sampled telemetry has it. */
  weight: Float64Array | undefined;
  /** For each row, its place in `dialects`. */
  private dialectIds = new Uint8Array(0);
  readonly dialects: string[] = [];
  readonly files: string[] = [];
  readonly spans: Span[] = [];
  readonly store = new ColumnStore();
  /** Those that are read with the rows. The others are loaded together, when one is first needed. */
  texts = INDEXED_TEXTS;
  private textColumns = INDEXED_TEXTS.map(() => new TextColumn());
  /** Columns of the store that are read with the rows too. */
  private early: { source: ColumnSource; column: LazyColumn }[] = [];
  private readonly deferred = new Map<HeldAs<'text'>, LazyColumn>();

  static of({ members, columns, store }: SharedTable): RequestTable {
    const table = Object.assign(new RequestTable(), members);
    table.textColumns = columns.map((shared) => new TextColumn().take(shared));
    table.store.take(store);
    return table;
  }

  share(): SharedTable {
    const { rows, rowNumbers, weight, dialectIds, dialects, files, spans, texts } = this;
    const numbers = Object.fromEntries(NUMBER_COLUMNS.map((name) => [name, this[name]]));
    return {
      members: { ...numbers, rows, rowNumbers, weight, dialectIds, dialects, files, spans, texts },
      columns: this.textColumns.map((column) => column.share()),
      store: this.store.share(),
    };
  }

  get capacity(): number {
    return this.time.length;
  }

  /** What was assumed in reading the texts that were put off, if they have been read. */
  get deferredNotes(): string[] {
    return [...this.deferred.values()].flatMap(({ notes }) => [...notes]);
  }

  /** Before any row is appended. */
  startWith(texts: HeldAs<'text'>[], others: Field[]): void {
    this.texts = texts;
    this.textColumns = texts.map(() => new TextColumn());
    this.early = others.flatMap((field) =>
      field.source ? { source: field.source, column: this.store.columnOf(field) } : [],
    );
    for (const { column } of this.early) column.isReadWithRows = true;
  }

  /** The text columns of each batch, in their order. */
  get readWithRows(): { sources: ColumnSource[]; columns: TextColumn[] } {
    return {
      sources: [...this.texts.map((field) => ({ field })), ...this.early.map(({ source }) => source)],
      columns: [...this.textColumns, ...this.early.map(({ column }) => column)],
    };
  }

  /** Throws MissingColumns. */
  column(name: HeldAs<'text'>): TextColumn {
    const place = this.texts.indexOf(name);
    if (place >= 0) return this.textColumns[place];
    // Held on to, since this may be asked for each row.
    const column = this.deferred.get(name) ?? this.store.columnOf(deferredField(name));
    if (column.rows < this.rows) {
      this.deferred.clear();
      throw new MissingColumns(INDEXED_TEXTS.filter((each) => !this.texts.includes(each)).map(deferredField));
    }
    this.deferred.set(name, column);
    return column;
  }

  text(name: HeldAs<'text'>, row: number): string | null {
    const { dictionary, ids } = this.column(name);
    return dictionary.text(ids[row]);
  }

  dialectOf(row: number): string {
    return this.dialects[this.dialectIds[row]];
  }

  setDialect(name: string, firstRow: number, endRow: number): void {
    if (!this.dialects.includes(name)) this.dialects.push(name);
    // Most logs have one dialect, and zeros that are never written take no memory.
    if (name !== this.dialects[0]) this.dialectIds.fill(this.dialects.indexOf(name), firstRow, endRow);
  }

  reserve(capacity: number): void {
    if (capacity <= this.capacity) return;
    for (const name of NUMBER_COLUMNS) Object.assign(this, { [name]: resized(this[name], capacity, this.rows) });
    this.rowNumbers = resized(this.rowNumbers, capacity, this.rows);
    this.dialectIds = resized(this.dialectIds, capacity, this.dialects.length > 1 ? this.rows : 0);
    this.weight &&= resized(this.weight, capacity, this.rows);
  }

  /** Appends a batch that has been through `adopt`, for which `reserve` has made room. */
  append(batch: Batch, origin: Origin): void {
    const { translation } = batch;
    if (batch.rows === 0 || !translation) return;
    const firstRow = this.rows;
    const columns = batchColumns(batch.batchBuffer, 0, batch.rows);
    // Zeros that are never written take no memory, and no time for page faults.
    for (const name of NUMBER_COLUMNS) if (!isAllZero(columns[name])) copyInto(this[name], firstRow, columns[name]);
    this.readWithRows.columns.forEach((column, n) => {
      column.fit(this.capacity, firstRow);
      if (batch.textsUsed & (1 << n))
        column.write(firstRow, batchTexts(batch.batchBuffer, 0, batch.rows, n), translation);
    });
    this.rows += batch.rows;
    numberRows(this.rowNumbers, firstRow, this.rows);
    for (const { column } of this.early) column.rows = this.rows;
    if (batch.weighted) {
      this.weight ??= resized(new Float64Array(0), this.capacity).fill(1, 0, firstRow);
      copyInto(this.weight, firstRow, columns.weight);
    } else {
      this.weight?.fill(1, firstRow, this.rows);
    }
    const { line } = columns;
    const lines = line[batch.rows - 1] - line[0] === batch.rows - 1 ? line[0] : line.slice();
    this.spans.push({ ...origin, firstRow, endRow: this.rows, lines });
  }

  spanOf(row: number): Span {
    return this.spans[lastPassing(this.spans.length, (index) => this.spans[index].firstRow <= row)];
  }

  placeOf(row: number): Place {
    const span = this.spanOf(row);
    return { file: this.files[span.file], line: lineOf(span, row) };
  }

  offsetOf(row: number): number {
    return this.spanOf(row).offset + this.offset[row];
  }

  /** The last row of a file that is on or above a line. */
  rowAtOrAbove(file: number, line: number): number | undefined {
    const span = this.spans.findLast((s) => s.file === file && lineOf(s, s.firstRow) <= line);
    if (!span) return undefined;
    const { firstRow, endRow } = span;
    return firstRow + lastPassing(endRow - firstRow, (index) => lineOf(span, firstRow + index) <= line);
  }
}
