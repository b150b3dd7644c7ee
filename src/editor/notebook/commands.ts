// The commands around SQL, and what a result's buttons ask for.
import * as vscode from 'vscode';
import { Failure } from '../../common/failure';
import { plural } from '../../common/wording';
import { DEFAULT_TIME_FORMAT } from '../../sql/logparser/time-formats';
import type { SqlSession } from '../../sql/session';
import { readyQueries } from '../../sql/ready-queries';
import { formatOfPath } from '../../sql/results';
import { chooseTarget, type Parts } from '../commands';
import type { Lines } from '../text/lines';
import { command, notificationText, showFailure } from '../messages';
import { cancellable } from '../progress';
import { destinationAt, suggestedUri } from '../save';
import { isUri, nameOf } from '../target';
import { SCHEMA_SCHEME } from '../text/views';
import type { Databases, LogDatabase } from './databases';
import { activeNotebook, insertAndRun, newNotebook } from './document';
import { importQueries } from './logparser/import';
import { registerShowAsSql } from './logparser/show-as-sql';
import { switchAndRun } from './logparser/switch';
import { prepare, type Prepared } from './logparser/translate';
import type { ResultAction } from './result-api';
import { Schemas } from './schemas';

const FILTERS = { CSV: ['csv'], 'JSON lines': ['jsonl'], Parquet: ['parquet'] };

async function exportResult(database: LogDatabase, query: string | Prepared, destination?: vscode.Uri): Promise<void> {
  const { analysis } = database;
  // A file that is no log says so before the user has chosen a name.
  await database.engine();
  const uri =
    destination ??
    (await vscode.window.showSaveDialog({ defaultUri: suggestedUri(analysis.target, 'csv'), filters: FILTERS }));
  if (!uri) return;
  const format = formatOfPath(uri.path);
  if (!format) throw new Failure('End the name in .csv, .jsonl or .parquet.');
  const file = await destinationAt(uri, analysis);
  if (!file) return;
  const sqlFor = async (session: SqlSession): Promise<string> =>
    typeof query === 'string' ? query : (await query.translate(database, session, DEFAULT_TIME_FORMAT)).sql;
  const rows = await cancellable(`Exporting ${nameOf(uri)}`, (signal) =>
    database.use(async (session) => session.export(await sqlFor(session), format, file, signal), signal),
  );
  void vscode.window.showInformationMessage(notificationText(`Saved ${plural(rows, 'row')} to ${nameOf(uri)}.`));
}

async function insertReadyQuery(databases: Databases): Promise<void> {
  const editor = activeNotebook();
  if (!editor) throw new Failure('Open a query notebook first, with "New Query Notebook".');
  const { notebook } = editor;
  const items = databases
    .using(notebook, (database) => database.use((session) => session.schema()))
    .then((tables) => readyQueries(tables).map(({ title, sql }) => ({ label: title, sql })));
  const chosen = await vscode.window.showQuickPick(items, {
    placeHolder: 'A query for this log',
    ignoreFocusOut: true,
  });
  if (!chosen) return;
  const at = Math.min(editor.selection.end, notebook.cellCount);
  await insertAndRun(editor, at, { kind: 'sql', text: `-- ${chosen.label}\n${chosen.sql}` });
}

export function registerSqlCommands(parts: Parts, databases: Databases, lines: Lines): vscode.Disposable {
  const schemas = new Schemas();
  /** With the notebook that is in front, or else with a log for as long as the work takes. */
  const withDatabase = async (log: unknown, work: (database: LogDatabase) => Promise<unknown>): Promise<unknown> => {
    const editor = isUri(log) ? undefined : activeNotebook();
    if (editor) return databases.using(editor.notebook, work);
    const target = await chooseTarget(parts, log);
    const database = target && databases.create(target, parts.dashboards.find(target)?.query ?? {});
    return database && work(database).finally(() => database.dispose());
  };
  const answer = async ({ notebook, viewColumn }: vscode.NotebookEditor, message: ResultAction): Promise<void> => {
    if (message.action === 'switch') return switchAndRun(notebook, message.cell);
    const { binding } = message;
    if (message.action === 'reveal')
      return databases.using(notebook, ({ analysis }) => lines.reveal(analysis, message.place, viewColumn), binding);
    const query = typeof message.query === 'string' ? message.query : await prepare(notebook, message.query);
    await databases.using(
      notebook,
      (database) => exportResult(database, query),
      typeof query === 'string' ? binding : query.binding,
    );
  };
  return vscode.Disposable.from(
    command('newNotebook', async (clicked?: unknown, selected?: unknown) => {
      const target = await chooseTarget(parts, clicked, selected);
      if (target) await newNotebook(target, parts.dashboards.find(target)?.query ?? {});
    }),
    command('insertQuery', () => insertReadyQuery(databases)),
    command('importQueries', (from?: unknown, log?: unknown) => importQueries(parts, from, log)),
    registerShowAsSql(databases),
    command('exportTable', (log?: unknown, destination?: unknown) =>
      withDatabase(log, (database) =>
        exportResult(database, 'FROM requests', isUri(destination) ? destination : undefined),
      ),
    ),
    command('showSchema', (log?: unknown) => withDatabase(log, (database) => schemas.show(database))),
    vscode.workspace.registerTextDocumentContentProvider(SCHEMA_SCHEME, schemas),
    vscode.notebooks
      .createRendererMessaging('iisLog.results')
      .onDidReceiveMessage(({ editor, message }) => answer(editor, message as ResultAction).catch(showFailure)),
  );
}
