// Runs a notebook's cells.
import * as vscode from 'vscode';
import { Failure, messageOf } from '../../common/failure';
import { pointerLines, printable } from '../../common/wording';
import { holdsQuery } from '../../sql/notebook-file';
import { signalOf } from '../progress';
import type { Databases } from './databases';
import { bindingIn, cellOf, LOG_PARSER, NOTEBOOK, SQL_LANGUAGES } from './document';
import { runLogParser } from './logparser/run';
import { canSwitch } from './logparser/switch';
import type { CellFailure, CellResult } from './result-api';
import { firstRows, lineLinks } from './rows';

const RESULT_TYPE = 'application/x-iislog-result+json';

async function runSql(databases: Databases, cell: vscode.NotebookCell, signal: AbortSignal): Promise<CellResult> {
  const [sql, binding] = [cell.document.getText(), bindingIn(cell.notebook)];
  const first = await databases.using(cell.notebook, (database) =>
    database.use((session) => firstRows(session.query(sql)), signal),
  );
  const names = first.columns.map(({ name }) => name);
  return { ...first, query: sql, binding, links: lineLinks(first.rows, names), notes: [] };
}

/** As plain text, since the editor's own error output turns markup in a message into links. */
function failureOutput(cell: vscode.NotebookCell, error: unknown): vscode.NotebookCellOutputItem {
  const range = error instanceof Failure ? error.range : undefined;
  const isCancelled = error instanceof vscode.CancellationError;
  const lines = [isCancelled ? 'Cancelled.' : messageOf(error), ...(range ? pointerLines(range) : [])];
  const output: CellFailure = {
    failure: lines.map(printable).join('\n'),
    switchable: !isCancelled && canSwitch(cell) ? cell.document.uri.toString() : undefined,
  };
  return vscode.NotebookCellOutputItem.json(output, RESULT_TYPE);
}

export function createController(databases: Databases): vscode.Disposable {
  const mistakes = vscode.languages.createDiagnosticCollection('iisLog.sql');
  const controller = vscode.notebooks.createNotebookController('iisLog.sql', NOTEBOOK, 'IIS Log SQL');
  controller.supportedLanguages = [...SQL_LANGUAGES, LOG_PARSER];

  const underline = ({ document }: vscode.NotebookCell, error: unknown): void => {
    if (!(error instanceof Failure) || error.range?.text !== document.getText()) return;
    const range = new vscode.Range(document.positionAt(error.range.start), document.positionAt(error.range.end));
    mistakes.set(document.uri, [new vscode.Diagnostic(range, printable(error.message))]);
  };

  const run = async (execution: vscode.NotebookCellExecution): Promise<void> => {
    const { cell, token } = execution;
    const show = (item: vscode.NotebookCellOutputItem): Thenable<void> =>
      execution.replaceOutput(new vscode.NotebookCellOutput([item]));
    execution.start(Date.now());
    mistakes.delete(cell.document.uri);
    try {
      await execution.clearOutput();
      if (token.isCancellationRequested) throw new vscode.CancellationError();
      if (holdsQuery(cellOf(cell))) {
        const result = await (cellOf(cell).kind === 'sql' ? runSql : runLogParser)(databases, cell, signalOf(token));
        await show(vscode.NotebookCellOutputItem.json(result, RESULT_TYPE));
      }
      execution.end(true, Date.now());
    } catch (error) {
      underline(cell, error);
      await show(failureOutput(cell, error));
      execution.end(false, Date.now());
    }
  };

  controller.executeHandler = async (cells) => {
    for (const execution of cells.map((cell) => controller.createNotebookCellExecution(cell))) await run(execution);
  };
  return vscode.Disposable.from(
    controller,
    mistakes,
    vscode.workspace.onDidChangeTextDocument(
      ({ document }) => mistakes.has(document.uri) && mistakes.delete(document.uri),
    ),
    vscode.workspace.onDidCloseTextDocument(({ uri }) => mistakes.has(uri) && mistakes.delete(uri)),
  );
}
