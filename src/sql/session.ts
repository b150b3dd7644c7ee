// Starts the SQL process, and calls it.
import { fork, type ChildProcess } from 'node:child_process';
import { createReadStream, createWriteStream } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Query } from '../analysis/filter/filter';
import type { Engine } from '../engine/engine';
import { CSV_START, csvLine } from '../export/csv';
import { connect, type Connection, type Remote } from '../common/calls';
import { Failure, messageOf } from '../common/failure';
import { Cache, discard, newCachePath, removeCache, removeCacheAtOnce } from '../sources/cache';
import { replaceFile, type Destination } from '../sources/output-file';
import type { Description, ExportFormat, ResultPage, SchemaNode } from './results';
import type { SqlProcess } from './sql-process';
import type { TableSource } from './tables';

const INTERRUPT_GRACE_MS = 700;

export class SqlSession {
  ended = false;
  private readonly cachePath = newCachePath();
  private readonly folder = new Cache(this.cachePath).newFolder();
  private readonly child: ChildProcess;
  private readonly connection: Connection<SqlProcess>;
  private staging: Promise<unknown> | undefined;
  private readonly started: Promise<unknown>;
  private readonly exited: Promise<unknown>;

  /** The process starts while the engine is still opening its logs. */
  constructor(assets: string, opening: Promise<Remote<Engine>> | Remote<Engine>, query: Query) {
    const contents = Promise.resolve(opening).then((engine) => engine.contents(query));
    const stage = <Result>(work: (engine: Remote<Engine>) => Promise<Result>): Promise<Result> => {
      const staging = Promise.resolve(opening).then(work);
      this.staging = staging;
      return staging;
    };
    const source: TableSource = {
      contents: () => contents,
      stageColumns: (wanted) => stage((engine) => engine.stageColumns(query, wanted, this.folder)),
      stage: () => stage((engine) => engine.stage(query, this.folder)),
    };
    this.child = fork(join(assets, 'sql-process.js'), [this.folder], {
      // The editor's own program acts as Node when this is set.
      env: { ...process.env, ELECTRON_RUN_AS_NODE: '1' },
      execArgv: [],
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    const { child } = this;
    this.connection = connect(
      {
        post: (message) => child.send(message as object, () => undefined),
        listen: (receive) => child.on('message', receive),
      },
      source,
    );
    this.exited = new Promise((resolve) => {
      const died = (cause: string): void => resolve(this.end(new Failure(`SQL stopped unexpectedly (${cause}).`)));
      child.on('error', (error) => died(messageOf(error)));
      child.on('exit', (code, signal) => died(`its process ended with ${signal ?? `code ${code}`}`));
    });
    this.started = Promise.all([this.connection.remote.ready(), contents]);
    this.started.catch((error: unknown) => this.close(error as Error));
  }

  /** The first page comes even if there are no rows. Read one result at a time. */
  async *query(sql: string): AsyncGenerator<ResultPage> {
    const { remote } = await this.ready();
    const columns = await remote.start(sql);
    let rows = await remote.next();
    do yield { columns, rows };
    while ((rows = await remote.next()).length > 0);
  }

  async schema(): Promise<SchemaNode[]> {
    return (await this.ready()).remote.schema();
  }

  async describe(text?: string): Promise<Description> {
    return (await this.ready()).remote.describe(text);
  }

  /** Returns how many rows it wrote. */
  async export(
    sql: string,
    format: ExportFormat,
    destination: Destination | NodeJS.WritableStream,
    signal?: AbortSignal,
  ): Promise<number> {
    const { path, rows, columns } = await (await this.ready()).remote.export(sql, format);
    async function* content(): AsyncIterable<string | Buffer> {
      if (format === 'csv') yield CSV_START + csvLine(columns);
      yield* createReadStream(path, { highWaterMark: 1 << 20 });
    }
    try {
      if ('write' in destination) await pipeline(content, destination, { end: false });
      else await replaceFile(destination, (draft) => pipeline(content, createWriteStream(draft), { signal }));
    } finally {
      await discard(path);
    }
    return rows;
  }

  /** Asks DuckDB to stop, which keeps the tables, and ends the process if `work` does not settle soon. */
  cancel(work: Promise<unknown>, reason: Error): void {
    this.connection.remote.interrupt().catch(() => undefined);
    const timer = setTimeout(() => void this.close(reason), INTERRUPT_GRACE_MS);
    void work.catch(() => undefined).then(() => clearTimeout(timer));
  }

  async close(reason: Error = new Failure('SQL was closed.')): Promise<void> {
    this.end(reason);
    await removeCache(this.cachePath, this.exited);
    // Staging may still have been writing, and so have stopped the folder from being removed.
    void removeCache(this.cachePath, Promise.allSettled([this.staging]));
  }

  /** For a process that is about to exit. */
  closeAtOnce(): void {
    this.child.kill('SIGKILL');
    removeCacheAtOnce(this.cachePath);
  }

  private end(reason: Error): void {
    this.ended = true;
    this.connection.close(reason);
    this.child.kill('SIGKILL');
  }

  private async ready(): Promise<Connection<SqlProcess>> {
    await Promise.race([this.started, this.exited]);
    return this.connection;
  }
}
