// The text columns that are loaded when first needed. A query runs synchronously: where it lacks some it throws
// MissingColumns, and is run again once they are loaded.
import type { Field } from '../fields/log-fields';
import { TextColumn, type SharedColumn } from './text-column';

/** What the costliest query, a ranking by p95, takes for each distinct value while it runs. */
const WORKING_BYTES_PER_VALUE = 200;

export class MissingColumns extends Error {
  constructor(
    readonly fields: Field[],
    /** Whether the query can do without those that fail to load. */
    readonly areOptional = false,
  ) {
    super(`The columns of ${fields.map(({ name }) => name).join(', ')} are not loaded.`);
  }
}

export class LazyColumn extends TextColumn {
  /** How many of the table's rows it covers. It falls behind when the log grows. */
  rows = 0;
  /** Then it is counted with the table, which goes on filling it, and is never dropped. */
  isReadWithRows = false;
  /** What had to be assumed to read it, beyond what the index assumed. */
  readonly notes = new Set<string>();

  get bytes(): number {
    if (this.isReadWithRows) return 0;
    const { ids, dictionary } = this;
    return this.rows * ids.BYTES_PER_ELEMENT + dictionary.bytesUsed + dictionary.size * WORKING_BYTES_PER_VALUE;
  }
}

export interface SharedStore {
  failures: Map<string, string>;
  columns: (SharedColumn & { key: string; rows: number })[];
}

export class ColumnStore {
  /** Why a field's last load failed, by its name. */
  readonly failures = new Map<string, string>();
  /** The one that was used longest ago comes first. */
  private readonly columns = new Map<string, LazyColumn>();

  get bytes(): number {
    return [...this.columns.values()].reduce((sum, { bytes }) => sum + bytes, 0);
  }

  share(): SharedStore {
    const columns = Array.from(this.columns, ([key, column]) => ({ ...column.share(), key, rows: column.rows }));
    return { failures: this.failures, columns };
  }

  take({ failures, columns }: SharedStore): void {
    for (const [name, message] of failures) this.failures.set(name, message);
    for (const { key, rows, ...shared } of columns)
      this.columns.set(key, Object.assign(new LazyColumn().take(shared), { rows }));
  }

  /** An empty one, if there is none yet. */
  columnOf({ source }: Field): LazyColumn {
    const key = JSON.stringify(source);
    const column = this.columns.get(key) ?? new LazyColumn();
    this.columns.delete(key);
    this.columns.set(key, column);
    return column;
  }

  drop(dropped: LazyColumn[]): void {
    for (const [key, column] of this.columns) if (dropped.includes(column)) this.columns.delete(key);
  }

  /** Drops other columns until the store is within a size. Returns whether it is. */
  shrinkTo(bytes: number, kept: LazyColumn[] = []): boolean {
    for (const column of this.columns.values()) {
      if (this.bytes <= bytes) return true;
      if (!kept.includes(column) && !column.isReadWithRows) this.drop([column]);
    }
    return this.bytes <= bytes;
  }
}
