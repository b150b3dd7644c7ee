// The tables behind a session's queries. A query that names all its columns gets just those, from the engine's memory.
// The first that needs more has the logs loaded whole, into a new database, since a locked one cannot read them.
import type { DuckDBConnection, DuckDBInstance, DuckDBPreparedStatement } from '@duckdb/node-api';
import type { Contents, Staged, StagedColumns, WantedColumn } from '../engine/staging/staged';
import { registerSpreadsheetText } from './export';
import { loadSome, loadWhole, lock, openDatabase } from './load';
import { namedColumns } from './named-columns';
import { parseQuery, prepareQuery } from './query';
import { QuickColumns } from './quick-columns';
import type { Views } from './views';

/** The engine, as the SQL process sees it. */
export interface TableSource {
  contents(): Promise<Contents>;
  stageColumns(wanted: WantedColumn[]): Promise<StagedColumns | undefined>;
  stage(): Promise<Staged>;
}

/** A table needs a column, and this is the narrowest. */
const ALWAYS = 'is_error';

export class Tables {
  private quick: QuickColumns | undefined;
  private loaded: { names: string[]; wanted: WantedColumn[]; views: Views } | undefined;
  private whole: Views | undefined;

  private constructor(
    private instance: DuckDBInstance,
    public connection: DuckDBConnection,
    private readonly folder: string,
    private readonly source: TableSource,
  ) {}

  static async open(folder: string, source: TableSource): Promise<Tables> {
    const instance = await openDatabase(folder);
    const connection = await instance.connect();
    registerSpreadsheetText(connection);
    await lock(connection, folder);
    return new Tables(instance, connection, folder, source);
  }

  /** The statement belongs to `connection` as that is afterwards. */
  async prepare(sql: string): Promise<DuckDBPreparedStatement> {
    const tree = await parseQuery(this.connection, sql);
    const some = this.whole ? undefined : await this.withColumns(namedColumns(tree));
    await some?.fit(tree);
    // A mistake is told as it would be with every column there.
    const prepared = some && (await prepareQuery(this.connection, sql).catch(() => undefined));
    if (prepared) return prepared;
    await (await this.withAll()).fit(tree);
    return prepareQuery(this.connection, sql);
  }

  async withAll(): Promise<Views> {
    if (this.whole) return this.whole;
    const staged = await this.source.stage();
    const instance = await openDatabase(this.folder);
    const connection = await instance.connect();
    try {
      registerSpreadsheetText(connection);
      const views = await loadWhole(instance, connection, staged);
      await lock(connection, this.folder);
      this.whole = views;
    } finally {
      for (const unused of this.whole ? [this.connection, this.instance] : [connection, instance]) unused.closeSync();
    }
    [this.instance, this.connection] = [instance, connection];
    return this.whole;
  }

  /** Undefined if these names need more. Those of earlier queries are kept. */
  private async withColumns(named: Set<string> | undefined): Promise<Views | undefined> {
    const quick = (this.quick ??= new QuickColumns(await this.source.contents()));
    if (!named || !quick.suffice([...named])) return undefined;
    const names = [...new Set([ALWAYS, ...(this.loaded?.names ?? []), ...named])];
    const wanted = quick.wanted(names);
    if (wanted.length === this.loaded?.wanted.length) return this.loaded.views;
    this.loaded = undefined;
    const staged = await this.source.stageColumns(wanted);
    if (!staged) return undefined;
    this.loaded = { names, wanted, views: await loadSome(this.connection, staged, quick.expressions(wanted)) };
    return this.loaded.views;
  }
}
