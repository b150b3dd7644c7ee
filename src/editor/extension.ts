// Activation only registers things: a thread starts when a log is first shown.
import * as vscode from 'vscode';
import { cachesRemoved } from '../sources/cache';
import { SessionRegistry } from './session-registry';
import { provideColours } from './text/colours';
import { registerCommands } from './commands';
import { Credentials } from './azure/credentials';
import { DASHBOARD, Dashboards } from './dashboard/dashboard';
import { showDiagnostics } from './text/diagnostics';
import { Excerpts } from './text/excerpts';
import { provideHovers } from './text/hover';
import { Jumps } from './text/jumps';
import { detectLanguage } from './text/language';
import { Lines } from './text/lines';
import { showMarks } from './text/marks';
import { registerLocalSites } from './local-sites';
import { registerSqlCommands } from './notebook/commands';
import { provideCompletions } from './notebook/completion';
import { createController } from './notebook/controller';
import { Databases } from './notebook/databases';
import { NOTEBOOK, serializer } from './notebook/document';
import { provideLogParserCompletions } from './notebook/logparser/completion';
import { Reports } from './dashboard/reports';
import { SparkRuns } from './azure/spark';
import { showStatusBar } from './text/status-bar';
import { registerStorageCommands } from './azure/storage';
import { provideStructure } from './text/structure';

let shutDown: (() => Promise<unknown>) | undefined;

/** When the window closes, the editor waits for this promise and for nothing else. */
export const deactivate = (): Promise<unknown> | undefined => shutDown?.();

export function activate(context: vscode.ExtensionContext): void {
  const extension = context.extensionUri;
  const assets = context.asAbsolutePath('dist');
  const credentials = new Credentials(context.secrets);
  const sessions = new SessionRegistry(assets, credentials);
  const jumps = new Jumps();
  const excerpts = new Excerpts(sessions, jumps);
  const lines = new Lines(excerpts, jumps);
  const dashboards = new Dashboards(extension, sessions, lines);
  const databases = new Databases(sessions, assets);
  const parts = { extension, sessions, dashboards };
  const reports = new Reports(extension, (sources, query) => sparkRuns.fetch(sources, query));
  const sparkRuns: SparkRuns = new SparkRuns(context, credentials, reports);
  shutDown = () => {
    databases.dispose();
    sessions.dispose();
    return Promise.all([sparkRuns.stopAll(), cachesRemoved()]);
  };
  context.subscriptions.push(
    reports.register(),
    sparkRuns.register(),
    registerStorageCommands(parts, credentials, context.globalState),
    jumps.register(),
    excerpts.register(),
    vscode.window.registerWebviewPanelSerializer(DASHBOARD, dashboards),
    registerCommands(parts),
    registerLocalSites(parts),
    registerSqlCommands(parts, databases, lines),
    vscode.workspace.registerNotebookSerializer(NOTEBOOK, serializer, { transientOutputs: true }),
    createController(databases),
    provideCompletions(databases),
    provideLogParserCompletions(databases),
    showDiagnostics(sessions),
    showMarks(sessions),
    showStatusBar(sessions),
    provideHovers(sessions),
    provideColours(sessions),
    provideStructure(sessions),
    detectLanguage(),
  );
}
