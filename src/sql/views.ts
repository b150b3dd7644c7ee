// The tables that a query sees. A filter's field, such as `user` or `ms`, is a column only for a query that asks for
// it: as a standing column it would take the place of a query's own alias, as in `sum(sc_bytes) AS bytes`.
import type { DuckDBConnection } from '@duckdb/node-api';
import { REQUESTS } from '../formats/copyable-lines';
import { freeNames } from './free-names';
import { FILTER_COLUMNS, type Column } from './load-index';
import { identifier, selectList } from './quoting';

/** The rows of one layout. */
export interface Branch {
  from: string;
  columns: [name: string, column: Column][];
}

export const DERIVED_VIEWS = [
  { name: 'errors', needs: ['is_error'], definition: 'AS FROM requests WHERE is_error' },
  {
    name: 'AverageTime',
    needs: ['timestamp', 'duration_ms', 'weight'],
    definition: `(Minutes, Time) AS
      SELECT minute(timestamp), sum(duration_ms * weight) / sum(weight) FROM requests
      WHERE timestamp IS NOT NULL AND duration_ms IS NOT NULL GROUP BY 1 ORDER BY 1`,
  },
];

const isNumber = (type: string): boolean => /^(U?(BIG|HUGE)INT|INTEGER|DOUBLE)$/.test(type);

/** A column is text where its layouts disagree on its type, as a log's `time` and a record's do. */
function united(branches: Branch[]): string {
  const types = new Map<string, Set<string>>();
  for (const [name, { type }] of branches.flatMap(({ columns }) => columns))
    types.set(name.toLowerCase(), (types.get(name.toLowerCase()) ?? new Set<string>()).add(type));
  const selects = branches.map(({ from, columns }) => {
    const list = columns.map(([name, { expression }]): [string, string] => {
      const all = [...(types.get(name.toLowerCase()) ?? [])];
      return [name, all.length === 1 || all.every(isNumber) ? expression : `(${expression})::VARCHAR`];
    });
    return `SELECT ${selectList(list)} FROM ${from}`;
  });
  return selects.join(' UNION ALL BY NAME ');
}

const hasColumn = ({ columns }: Branch, name: string): boolean => columns.some(([own]) => own.toLowerCase() === name);

export class Views {
  private added: string | undefined;

  constructor(
    private readonly connection: DuckDBConnection,
    readonly tables: Map<string, Branch[]>,
  ) {}

  async create(): Promise<void> {
    for (const [table, branches] of this.tables) if (table !== REQUESTS) await this.define(table, branches);
    await this.fit(undefined);
  }

  /** Gives `requests` the filter fields that a parsed query asks for. A source's own column of that name wins. */
  async fit(tree: unknown): Promise<void> {
    const names = freeNames(tree);
    // A name that another table of the query has must not become ambiguous.
    const joined = [...this.tables].flatMap(([table, branches]) =>
      table !== REQUESTS && names.has(table) ? branches : [],
    );
    const wanted = Object.entries(FILTER_COLUMNS).filter(
      ([name]) => names.has(name) && !joined.some((branch) => hasColumn(branch, name)),
    );
    const added = wanted.map(([name]) => name).join();
    if (added === this.added) return;
    const branches = (this.tables.get(REQUESTS) ?? []).map((branch) => ({
      ...branch,
      columns: [...branch.columns, ...wanted.filter(([name]) => !hasColumn(branch, name))],
    }));
    await this.define(REQUESTS, branches);
    for (const { name, needs, definition } of DERIVED_VIEWS) {
      if (needs.every((needed) => hasColumn(branches[0], needed)))
        await this.connection.run(`CREATE OR REPLACE VIEW ${name} ${definition}`);
    }
    this.added = added;
  }

  private async define(table: string, branches: Branch[]): Promise<void> {
    await this.connection.run(`CREATE OR REPLACE VIEW ${identifier(table)} AS ${united(branches)}`);
  }
}
