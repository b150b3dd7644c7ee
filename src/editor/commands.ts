import * as vscode from 'vscode';
import { DEFAULT_RANKING, type RankingOptions } from '../analysis/aggregates/ranking-options';
import type { Output } from '../engine/outputs';
import type { SessionRegistry } from './session-registry';
import type { Dashboards } from './dashboard/dashboard';
import { command } from './messages';
import { activeNotebook, bindingIn, logsOf } from './notebook/document';
import { saveOutput } from './save';
import { topCount } from './settings';
import { activeUri, isUri, type Target } from './target';
import { targetOfView } from './text/views';

export interface Parts {
  extension: vscode.Uri;
  sessions: SessionRegistry;
  dashboards: Dashboards;
}

/** What a menu passed, else what is in front of the user, else what they pick. */
export async function chooseTarget(
  { dashboards }: Parts,
  clicked?: unknown,
  selected?: unknown,
): Promise<Target | undefined> {
  if (Array.isArray(selected) && selected.length > 0 && selected.every(isUri)) return selected;
  const given = isUri(clicked) && clicked.scheme !== 'webview-panel' ? clicked : undefined;
  const notebook = given ? undefined : activeNotebook()?.notebook;
  if (notebook) return logsOf(bindingIn(notebook)).target;
  const uri = given ?? activeUri();
  if (uri) return targetOfView(uri) ?? [uri];
  return (
    dashboards.active?.analysis.target ??
    (await vscode.window.showOpenDialog({ title: 'Choose IIS logs', canSelectMany: true }))
  );
}

export function registerCommands(parts: Parts): vscode.Disposable {
  const { extension, sessions, dashboards } = parts;
  /** Takes the log and the file to write, and asks for whichever is missing. An open dashboard's filter applies. */
  const saving = (output: (ranking: RankingOptions) => Output) => async (log?: unknown, destination?: unknown) => {
    const target = await chooseTarget(parts, log, destination);
    if (!target) return;
    const { query = {}, ranking = { ...DEFAULT_RANKING, top: topCount() } } = dashboards.find(target) ?? {};
    await sessions.using(target, (analysis) =>
      saveOutput(analysis, query, output(ranking), isUri(destination) ? destination : undefined),
    );
  };
  return vscode.Disposable.from(
    command('analyze', async (clicked?: unknown, selected?: unknown) => {
      const target = await chooseTarget(parts, clicked, selected);
      if (target) await dashboards.show(target);
    }),
    command(
      'saveErrors',
      saving(() => ({ kind: 'lines', onlyErrors: true })),
    ),
    command(
      'exportReport',
      saving((ranking) => ({ kind: 'page', ranking })),
    ),
    command('openSample', async () => {
      const sample = vscode.Uri.joinPath(extension, 'media', 'sample.log');
      await vscode.window.showTextDocument(sample, { viewColumn: vscode.ViewColumn.One, preview: false });
      await dashboards.show([sample]);
    }),
  );
}
