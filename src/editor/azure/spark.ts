import * as vscode from 'vscode';
import type { Query } from '../../analysis/filter/filter';
import { Failure } from '../../common/failure';
import type { Job, JobControl, Outcome } from '../../spark/job';
import { Detached, runOverLivy } from '../../spark/livy';
import { runWithSubmit } from '../../spark/submit';
import type { Credentials } from './credentials';
import { command, notificationText, requireTrust } from '../messages';
import { cancellable } from '../progress';
import type { Reports } from '../dashboard/reports';
import { sparkSettings, topCount } from '../settings';
import { activeUri, isUri } from '../target';

function askSource(): Thenable<string | undefined> {
  const uri = activeUri();
  return vscode.window.showInputBox({
    prompt: 'A file, folder or glob, at a path that Spark can read',
    placeHolder: 'abfss://CONTAINER@ACCOUNT.dfs.core.windows.net/PREFIX',
    value: uri?.scheme === 'file' ? uri.fsPath : undefined,
    ignoreFocusOut: true,
  });
}

export class SparkRuns {
  private readonly running = new Map<AbortController, Promise<unknown>>();

  constructor(
    private readonly context: vscode.ExtensionContext,
    private readonly credentials: Credentials,
    private readonly reports: Reports,
  ) {}

  register(): vscode.Disposable {
    return command('analyzeOnSpark', async (given?: unknown) => {
      requireTrust('Spark is started');
      const source = isUri(given) ? given.fsPath : typeof given === 'string' ? given : (await askSource())?.trim();
      if (!source) return;
      const { report } = await this.start({ sources: [source] }, given === undefined);
      await this.reports.show(await this.store('json', Buffer.from(JSON.stringify(report, null, 2))));
    });
  }

  /** Opens the matching lines in the full dashboard. The report may be a stranger's, so its sources are shown first. */
  async fetch(sources: string[], query: Query): Promise<void> {
    requireTrust('Spark is started');
    const detail = notificationText(`${query.filter}, from ${sources.join(', ')}`);
    if (
      !(await vscode.window.showInformationMessage('Fetch these lines with Spark?', { modal: true, detail }, 'Fetch'))
    )
      return;
    const { report, lines } = await this.start({ ...query, sources, fetches: true }, false);
    if (!lines || report.entries === 0) throw new Failure('No line matches.');
    await vscode.commands.executeCommand('iisLog.analyze', await this.store('log', lines));
  }

  /** Leaves no job or session behind when the window closes. */
  async stopAll(): Promise<void> {
    for (const controller of this.running.keys()) controller.abort(new vscode.CancellationError());
    await Promise.allSettled(this.running.values());
  }

  private async store(extension: string, content: Buffer): Promise<vscode.Uri> {
    const name = `Spark ${new Date().toISOString().slice(0, 19).replaceAll(':', '-')}.${extension}`;
    const uri = vscode.Uri.joinPath(this.context.globalStorageUri, 'reports', name);
    await vscode.workspace.fs.writeFile(uri, content);
    // Desktop VS Code gives this folder a scheme of its own, which the engine would read through the editor.
    return vscode.Uri.file(uri.fsPath);
  }

  private async start(job: Job, asksCredential: boolean, attach?: string): Promise<Outcome> {
    const { livy } = sparkSettings();
    const prompt = 'For HDInsight, user:password. For Synapse or Fabric, an access token.';
    if (livy && asksCredential && !(await this.credentials.ask(livy, prompt))) throw new vscode.CancellationError();
    try {
      return await cancellable('Spark', (signal, show) =>
        this.run(job, attach, signal, (message) => show({ message })),
      );
    } catch (error) {
      if (!(error instanceof Detached)) throw error;
      if (await vscode.window.showErrorMessage(notificationText(error.message), 'Attach Again'))
        return this.start(job, true, error.session);
      throw new vscode.CancellationError();
    }
  }

  private async run(
    asked: Job,
    attach: string | undefined,
    cancelled: AbortSignal,
    onProgress: JobControl['onProgress'],
  ): Promise<Outcome> {
    const { livy, livySession, conf, ...submit } = sparkSettings();
    const controller = new AbortController();
    cancelled.addEventListener('abort', () => controller.abort(cancelled.reason));
    const job = { ...asked, top: topCount(), conf };
    const control: JobControl = {
      assets: this.context.asAbsolutePath('dist'),
      signal: controller.signal,
      onProgress,
    };
    const work = livy
      ? runOverLivy(
          job,
          { url: livy, credential: await this.credentials.get(livy), session: livySession, attach },
          control,
        )
      : runWithSubmit(job, submit, control);
    this.running.set(controller, work);
    return work.finally(() => this.running.delete(controller));
  }
}
