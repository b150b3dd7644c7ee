// Runs a notebook's cells.
import * as vscode from 'vscode';
import { Failure, messageOf } from '../../common/failure';
import { pointerLines, printable } from '../../common/wording';
import { holdsQuery } from '../../sql/notebook-file';
import type { ResultPage } from '../../sql/results';
import { signalOf } from '../progress';
import type { Databases } from './databases';
import { bindingIn, LOG_PARSER, NOTEBOOK, SQL_LANGUAGES } from './document';
import type { CellResult } from './result-api';

const RESULT_TYPE = 'application/x-iislog-result+json';
/** An output crosses to the page whole. An export has no limit. */
const MAX_ROWS = 10_000;
const MAX_CHARACTERS = 4 << 20;

type FirstRows = ResultPage & { more: boolean };

async function firstRows(pages: AsyncIterable<ResultPage>): Promise<FirstRows> {
  const result: FirstRows = { columns: [], rows: [], more: false };
  let characters = 0;
  for await (const { columns, rows } of pages) {
    result.columns = columns;
    for (const row of rows) {
      if (result.rows.length === MAX_ROWS || characters > MAX_CHARACTERS) return { ...result, more: true };
      characters += JSON.stringify(row).length;
      result.rows.push(row);
    }
  }
  return result;
}

/** As plain text, since the editor's own error output turns markup in a message into links. */
function failureOutput(error: unknown): vscode.NotebookCellOutputItem {
  const range = error instanceof Failure ? error.range : undefined;
  const lines = [
    error instanceof vscode.CancellationError ? 'Cancelled.' : messageOf(error),
    ...(range ? pointerLines(range) : []),
  ];
  return vscode.NotebookCellOutputItem.json({ failure: lines.map(printable).join('\n') }, RESULT_TYPE);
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
    const sql = cell.document.getText();
    const show = (item: vscode.NotebookCellOutputItem): Thenable<void> =>
      execution.replaceOutput(new vscode.NotebookCellOutput([item]));
    execution.start(Date.now());
    mistakes.delete(cell.document.uri);
    try {
      await execution.clearOutput();
      if (token.isCancellationRequested) throw new vscode.CancellationError();
      if (holdsQuery({ kind: 'sql', text: sql })) {
        const binding = bindingIn(cell.notebook);
        const rows = await databases.using(cell.notebook, (database) =>
          database.use((session) => firstRows(session.query(sql)), signalOf(token)),
        );
        const result: CellResult = { ...rows, sql, binding };
        await show(vscode.NotebookCellOutputItem.json(result, RESULT_TYPE));
      }
      execution.end(true, Date.now());
    } catch (error) {
      underline(cell, error);
      await show(failureOutput(error));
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
