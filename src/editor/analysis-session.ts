import { setTimeout as sleep } from 'node:timers/promises';
import * as vscode from 'vscode';
import { skippedNote } from '../common/wording';
import type { Progress } from '../engine/progress';
import type { Engine } from '../engine/engine';
import type { ThreadEngine } from '../engine/threads/engine-thread';
import { startEngine } from '../engine/threads/start-engine';
import type { Thread } from '../engine/threads/thread';
import type { Remote } from '../common/calls';
import { columnsOf, Failure, messageOf } from '../common/failure';
import type { Credentials } from './azure/credentials';
import { microsoftToken } from './azure/microsoft-account';
import type { AnalysisState } from './dashboard/dashboard-api';
import { notificationText } from './messages';
import { cancellable } from './progress';
import { openRequestOf, textDocumentOf, titleOf, type Target } from './target';

const EDIT_PAUSE_MS = 400;
const FOLLOW_INTERVAL_MS = 1000;
const QUIET_MS = 1000;

/** One target, indexed in a thread of its own and kept up with its edits. */
export class AnalysisSession implements vscode.Disposable {
  state: AnalysisState = { phase: 'loading' };
  /** What was assumed or left out in reading the logs. */
  notes: string[] = [];
  private following = false;
  private disposed = false;
  /** The names that the engine knows the files by. */
  files: string[] = [];
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private thread: Thread<ThreadEngine> | undefined;
  private work: Promise<void> = Promise.resolve();
  /** Goes up whenever the index changes. */
  revision = 0;
  /** Whether the engine holds the target as it is on disk, and so can catch up without reading it all again. */
  private fromDisk = false;
  /** The version of the document whose text the engine holds, if it holds one. */
  private textVersion: number | undefined;
  private editTimer: NodeJS.Timeout | undefined;
  private followTimer: NodeJS.Timeout | undefined;
  private showProgress: ((progress: Progress) => void) | undefined;

  constructor(
    readonly target: Target,
    private readonly assets: string,
    private readonly credentials: Credentials,
  ) {
    this.restart();
  }

  get title(): string {
    return titleOf(this.target);
  }

  get canFollow(): boolean {
    return this.target.every(({ scheme }) => scheme === 'file');
  }

  private get hasPendingEdit(): boolean {
    return this.editTimer !== undefined;
  }

  /** The engine, once the index has caught up with every edit so far. `afterPause` waits for the typing to stop. */
  async engine({ afterPause = false } = {}): Promise<Remote<Engine>> {
    while (afterPause && this.hasPendingEdit) await sleep(EDIT_PAUSE_MS / 4);
    if (this.hasPendingEdit) this.update();
    for (let work; work !== this.work;) await (work = this.work);
    if (this.state.phase === 'ready' && this.thread) return this.thread.remote;
    throw this.state.phase === 'failed' ? new Failure(this.state.message) : new vscode.CancellationError();
  }

  /** Reads everything again, in a new thread. */
  restart(): void {
    // Queued work may call this after dispose, and nothing would stop the new thread.
    if (this.disposed) return;
    this.stop();
    const onProgress = (progress: Progress): void => {
      this.showProgress?.(progress);
      if (this.state.phase === 'loading') this.enter({ phase: 'loading', progress });
    };
    const loadStarted = (): void => {
      const cancel = (): void => void thread.remote.cancelLoads().catch(() => undefined);
      this.withProgress(thread.remote.loadEnded(), cancel).catch(() => undefined);
    };
    const owner = { progress: onProgress, loadStarted, token: microsoftToken };
    const thread = startEngine(this.assets, owner, (failure) => this.died(failure));
    this.thread = thread;
    this.enter({ phase: 'loading' });
    this.update();
  }

  cancel(): void {
    this.stop();
    this.following = false;
    this.enter({ phase: 'cancelled' });
  }

  /** Catches up with the target after the work that is under way. */
  update(): void {
    clearTimeout(this.editTimer);
    this.editTimer = undefined;
    const { thread } = this;
    if (thread) this.work = this.work.then(() => this.index(thread));
  }

  /** Makes sure that it is, or soon will be, ready and up to date. */
  catchUp(): void {
    if (this.state.phase === 'ready') this.update();
    else if (this.state.phase !== 'loading') this.restart();
  }

  noteEdit(): void {
    clearTimeout(this.editTimer);
    if (this.thread) this.editTimer = setTimeout(() => this.update(), EDIT_PAUSE_MS);
  }

  follow(following: boolean): void {
    if (following === this.following) return;
    this.following = following && this.canFollow;
    this.update();
  }

  dispose(): void {
    this.disposed = true;
    this.stop();
    this.state = { phase: 'cancelled' };
    this.changed.dispose();
  }

  private async index(thread: Thread<ThreadEngine>): Promise<void> {
    await this.afterLoads(thread);
    if (thread !== this.thread) return;
    clearTimeout(this.followTimer);
    let next: AnalysisState | undefined;
    try {
      if (await this.withProgress(this.read(thread.remote), () => this.cancel()))
        next = { phase: 'ready', revision: ++this.revision };
    } catch (error) {
      const message = messageOf(error);
      if (this.state.phase !== 'failed' || this.state.message !== message)
        next = { phase: 'failed', message, columns: columnsOf(error) };
    }
    if (thread !== this.thread) return;
    if (next) this.enter(next);
    // File watchers miss writes to a file that is held open, and to network shares.
    if (this.following && !textDocumentOf(this.target))
      this.followTimer = setTimeout(() => void this.afterLoads(thread).then(() => this.update()), FOLLOW_INTERVAL_MS);
  }

  /** Indexing would wait behind a column that is loading, and show a second notification for it. */
  private afterLoads(thread: Thread<ThreadEngine>): Promise<void> {
    return thread.remote.loadEnded().catch(() => undefined);
  }

  /** Returns whether anything changed. */
  private async read(engine: Remote<Engine>): Promise<boolean> {
    const onDisk = this.canFollow && !textDocumentOf(this.target);
    const canCatchUp = onDisk && this.fromDisk && this.state.phase === 'ready';
    this.fromDisk = onDisk;
    const { version } = textDocumentOf(this.target) ?? {};
    if (version !== undefined && version === this.textVersion && this.state.phase === 'ready') return false;
    this.textVersion = version;
    const parsed = canCatchUp
      ? await engine.refresh(this.following)
      : await engine.open({ ...(await openRequestOf(this.target, this.credentials)), follow: this.following });
    if (parsed) [this.files, this.notes] = [parsed.files, [...parsed.notes, ...skippedNote(parsed)]];
    return parsed !== null;
  }

  /** Work that takes a while gets a notification, with a way to cancel it. */
  private async withProgress<Result>(work: Promise<Result>, cancel: () => void): Promise<Result> {
    const timer = setTimeout(() => {
      void cancellable(this.title, (signal, show) => {
        this.showProgress = show;
        signal.addEventListener('abort', cancel);
        return work.catch(() => undefined);
      });
    }, QUIET_MS);
    try {
      return await work;
    } finally {
      clearTimeout(timer);
      this.showProgress = undefined;
    }
  }

  private died(failure: Failure): void {
    this.stop();
    this.enter({ phase: 'failed', message: failure.message });
    void vscode.window
      .showErrorMessage(notificationText(`${this.title}: ${failure.message}`), 'Retry')
      .then((choice) => {
        if (choice && this.state.phase === 'failed') this.restart();
      });
  }

  private stop(): void {
    clearTimeout(this.editTimer);
    clearTimeout(this.followTimer);
    void this.thread?.stop(new vscode.CancellationError());
    this.thread = this.editTimer = undefined;
    this.fromDisk = false;
  }

  private enter(state: AnalysisState): void {
    this.state = state;
    this.changed.fire();
  }
}
