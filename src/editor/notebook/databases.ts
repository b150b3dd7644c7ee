import pLimit from 'p-limit';
import * as vscode from 'vscode';
import type { Query } from '../../analysis/filter/filter';
import type { Engine } from '../../engine/engine';
import type { Remote } from '../../common/calls';
import { SqlSession } from '../../sql/session';
import type { SessionRegistry } from '../session-registry';
import type { AnalysisSession } from '../analysis-session';
import { requireTrust } from '../messages';
import { hasTab, keyOf, type Target } from '../target';
import { boundTo } from './document';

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
      this.loaded = { revision, session: new SqlSession(this.assets, (folder) => engine.stage(this.query, folder)) };
    }
    return this.loaded.session;
  }
}

/** Each open notebook's database, which ends when the notebook closes or names other logs. */
export class Databases implements vscode.Disposable {
  private readonly open = new Map<vscode.NotebookDocument, { key: string; database: LogDatabase }>();
  /** Includes the databases that commands opened. */
  private readonly live = new Set<LogDatabase>();
  // The editor may keep a document for minutes after its tab has gone.
  private readonly listener = vscode.window.tabGroups.onDidChangeTabs(() => {
    for (const notebook of this.open.keys()) if (!hasTab(notebook.uri)) this.close(notebook);
  });

  constructor(
    private readonly sessions: SessionRegistry,
    private readonly assets: string,
  ) {}

  of(notebook: vscode.NotebookDocument): LogDatabase {
    // A cell may start just after its tab has closed, and nothing would then end its process.
    if (!hasTab(notebook.uri)) throw new vscode.CancellationError();
    const { target, query } = boundTo(notebook);
    const key = JSON.stringify([keyOf(target), query]);
    const known = this.open.get(notebook);
    if (known?.key === key) return known.database;
    const database = this.create(target, query);
    this.close(notebook);
    this.open.set(notebook, { key, database });
    return database;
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

  private close(notebook: vscode.NotebookDocument): void {
    this.open.get(notebook)?.database.dispose();
    this.open.delete(notebook);
  }
}
