import pLimit from 'p-limit';
import * as vscode from 'vscode';
import type { Query } from '../../analysis/filter/filter';
import type { Engine } from '../../engine/engine';
import type { Remote } from '../../common/calls';
import type { Binding } from '../../sql/notebook-file';
import { SqlSession } from '../../sql/session';
import type { SessionRegistry } from '../session-registry';
import type { AnalysisSession } from '../analysis-session';
import { requireTrust } from '../messages';
import { hasTab, type Target } from '../target';
import { bindingIn, logsOf } from './document';

/** The tables of one target under one filter. They load on first use, and again after the log has changed. */
export class LogDatabase implements vscode.Disposable {
  readonly analysis: AnalysisSession;
  private readonly held: vscode.Disposable;
  private loaded: { session: SqlSession; revision: number } | undefined;
  private readonly inTurn = pLimit(1);
  private disposed = false;

  constructor(
    sessions: SessionRegistry,
    private readonly assets: string,
    target: Target,
    private readonly query: Query,
    private readonly onDispose: () => void,
  ) {
    // A notebook may come from a stranger, and it says which files to read.
    requireTrust('SQL runs');
    const held = sessions.hold(target);
    [this.held, this.analysis] = [held, held.analysis];
  }

  /** The engine, with the logs as they are now. Blobs are listed again only when the user asks for that. */
  engine(): Promise<Remote<Engine>> {
    const { analysis } = this;
    if (analysis.canFollow || analysis.state.phase !== 'ready') analysis.catchUp();
    return analysis.engine();
  }

  /** Queues the work behind any earlier work. */
  use<Result>(work: (session: SqlSession) => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    const cancelled = new Promise<never>((_, reject) =>
      signal?.addEventListener('abort', () => reject(new vscode.CancellationError())),
    );
    const checkWanted = (): void => {
      if (this.disposed || signal?.aborted) throw new vscode.CancellationError();
    };
    const turn = this.inTurn(async () => {
      checkWanted();
      const engine = await this.engine();
      // A process that started after dispose would never be closed.
      checkWanted();
      const session = this.sessionOn(engine);
      const working = work(session);
      cancelled.catch((reason: Error) => session.cancel(working, reason));
      return working;
    });
    return Promise.race([turn, cancelled]);
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.onDispose();
    void this.loaded?.session.close(new vscode.CancellationError());
    this.held.dispose();
  }

  private sessionOn(engine: Remote<Engine>): SqlSession {
    const { revision } = this.analysis;
    if (this.loaded?.revision !== revision || this.loaded.session.ended) {
      void this.loaded?.session.close();
      this.loaded = { revision, session: new SqlSession(this.assets, engine, this.query) };
    }
    return this.loaded.session;
  }
}

const keyOfBinding = ({ sources, filter, zone }: Binding): string => JSON.stringify([sources, filter, zone]);

interface Entry {
  notebook: vscode.NotebookDocument;
  key: string;
  database: LogDatabase;
  users: number;
  /** Whether it has served as the one for the notebook's sources. */
  wasOwn: boolean;
}

const isOwn = ({ notebook, key }: Entry): boolean => key === keyOfBinding(bindingIn(notebook));

/** The databases of the open notebooks: one for a notebook's sources, and one for other logs that a cell names. */
export class Databases implements vscode.Disposable {
  /** The one that was used last comes last. */
  private readonly open = new Set<Entry>();
  /** Includes the databases that commands opened. */
  private readonly live = new Set<LogDatabase>();
  // The editor may keep a document for minutes after its tab has gone.
  private readonly listener = vscode.window.tabGroups.onDidChangeTabs(() => {
    for (const entry of this.open) if (!hasTab(entry.notebook.uri)) this.close(entry);
  });

  constructor(
    private readonly sessions: SessionRegistry,
    private readonly assets: string,
  ) {}

  /** Keeps the database open for as long as the work takes. */
  async using<Result>(
    notebook: vscode.NotebookDocument,
    work: (database: LogDatabase) => Promise<Result>,
    binding = bindingIn(notebook),
  ): Promise<Result> {
    const entry = this.entryOf(notebook, binding);
    this.open.delete(entry);
    this.open.add(entry);
    entry.users++;
    entry.wasOwn ||= isOwn(entry);
    try {
      this.closeSpares(notebook);
      return await work(entry.database);
    } finally {
      entry.users--;
      this.closeSpares(notebook);
    }
  }

  /** The caller disposes of it. */
  create(target: Target, query: Query): LogDatabase {
    const database = new LogDatabase(this.sessions, this.assets, target, query, () => this.live.delete(database));
    this.live.add(database);
    return database;
  }

  dispose(): void {
    this.listener.dispose();
    for (const database of this.live) database.dispose();
  }

  private entryOf(notebook: vscode.NotebookDocument, binding: Binding): Entry {
    // A cell may start just after its tab has closed, and nothing would then end its process.
    if (!hasTab(notebook.uri)) throw new vscode.CancellationError();
    const key = keyOfBinding(binding);
    const known = [...this.open].find((entry) => entry.notebook === notebook && entry.key === key);
    if (known) return known;
    const { target, query } = logsOf(binding);
    return { notebook, key, database: this.create(target, query), users: 0, wasOwn: false };
  }

  /** Each holds its logs in memory. Beside its own, a notebook keeps the last one for a cell's logs, and no former own. */
  private closeSpares(notebook: vscode.NotebookDocument): void {
    const spares = [...this.open].filter((entry) => entry.notebook === notebook && !isOwn(entry));
    const kept = spares.filter(({ wasOwn }) => !wasOwn).at(-1);
    for (const entry of spares) if (entry !== kept && entry.users === 0) this.close(entry);
  }

  private close(entry: Entry): void {
    entry.database.dispose();
    this.open.delete(entry);
  }
}
