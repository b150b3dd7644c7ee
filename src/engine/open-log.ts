import type { RequestOrder } from '../analysis/aggregates/requests';
import { sortRows, type OrderedRows } from '../analysis/aggregates/row-order';
import { TableView } from '../analysis/columns/table-view';
import { resolveTerms, select, type Query } from '../analysis/filter/filter';
import type { Finding } from '../analysis/findings/finding';
import { findings } from '../analysis/findings/findings';
import type { Rows } from '../analysis/rows';
import type { DataSet } from './indexing/data-set';
import { restartRows } from './indexing/restart-rows';
import { readBack } from './readback/entry-reader';
import { requireWebLog } from './parse-summary';

/** The dashboard asks several questions of one filter, and goes back and forth between filters. */
const REMEMBERED = 3;

export const keyOf = ({ filter, zone }: Query): string => (filter?.trim() ? `${zone}\n${filter.trim()}` : '');

function remember<Value>(memory: Map<string, Value>, query: Query, make: () => Value): Value {
  const key = keyOf(query);
  const value = memory.get(key) ?? make();
  memory.delete(key);
  memory.set(key, value);
  for (const old of [...memory.keys()].slice(0, -REMEMBERED)) memory.delete(old);
  return value;
}

/** A data set as it stands, with the answers worked out so far. Make a new one when the data set changes. */
export class OpenLog {
  readonly view: TableView;
  private readonly selections = new Map<string, Rows>();
  private readonly found = new Map<string, Finding[]>();
  private sorted: { key: string; rows: OrderedRows } | undefined;

  constructor(readonly data: DataSet) {
    requireWebLog(data);
    this.view = new TableView(
      data.index.table,
      data.index.logFields(),
      (rows) => readBack(data, rows),
      () => restartRows(data.index),
    );
  }

  rows(query: Query): Rows {
    return remember(this.selections, query, () => select(this.view, query));
  }

  /** Only the last order is kept, since each is as large as a column. */
  orderedRows(query: Query, order: RequestOrder): OrderedRows {
    if (order === 'log') return this.rows(query);
    const key = JSON.stringify([query, order]);
    if (this.sorted?.key !== key) this.sorted = { key, rows: sortRows(this.view, this.rows(query), order) };
    return this.sorted.rows;
  }

  findings(query: Query, search = (): Finding[] => findings(this.view, query)): Finding[] {
    return remember(this.found, query, search);
  }

  hasFindings(query: Query): boolean {
    return this.found.has(keyOf(query));
  }

  /** For a page that is passed around: their sentences hold no value of a query. */
  shareableFindings(query: Query): Finding[] {
    return findings(this.view, query, true);
  }

  /** What was assumed in loading the fields that a filter and `names` use, and which of them are empty or clash. */
  notesOnFields(query: Query, names: string[] = []): string[] {
    const { fields, table } = this.view;
    const terms = resolveTerms(fields, query);
    const typed = terms.flatMap(({ field }) => field?.filter.slice(field.start, field.end) ?? []);
    const filtered = terms.flatMap(({ subject }) => subject ?? []);
    const loaded = [...filtered, ...names.map((name) => fields.get(name))].filter(({ source }) => source);
    this.view.require(loaded);
    const notes = loaded.flatMap((field) => {
      const column = table.store.columnOf(field);
      return column.dictionary.size > 1 ? [...column.notes] : `No entry has a value for ${field.name}.`;
    });
    return [...new Set([...[...typed, ...names].flatMap((name) => fields.clashNote(name) ?? []), ...notes])];
  }
}
