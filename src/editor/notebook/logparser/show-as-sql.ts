// The command that shows a Log Parser cell as DuckDB SQL.
import { isDeepStrictEqual } from 'node:util';
import * as vscode from 'vscode';
import { Failure } from '../../../common/failure';
import { printable } from '../../../common/wording';
import { bindingText, holdsQuery } from '../../../sql/notebook-file';
import { command } from '../../messages';
import { cancellable } from '../../progress';
import type { Databases } from '../databases';
import { activeNotebook, bindingIn, cellOf, insertAndRun, NOTEBOOK, openNotebook, runCell } from '../document';
import { withTranslation } from './translate';

const holdsLogParser = (cell: vscode.NotebookCell): boolean =>
  cellOf(cell).kind === 'logparser' && holdsQuery(cellOf(cell));

async function showAsSql(databases: Databases, clicked?: vscode.NotebookCell): Promise<void> {
  const editor = clicked
    ? vscode.window.visibleNotebookEditors.find(({ notebook }) => notebook === clicked.notebook)
    : activeNotebook();
  const cell = clicked ?? editor?.notebook.getCells(editor.selection).at(0);
  if (!editor || !cell || !holdsLogParser(cell)) throw new Failure('Select a cell that holds a Log Parser query.');
  const { binding, ...compiled } = await cancellable('Translating the query', (signal) =>
    withTranslation(databases, cell, { signal }, (translation) => translation),
  );
  const sql = [...compiled.notes.map((note) => `-- Note: ${printable(note)}`), compiled.sql].join('\n');
  if (isDeepStrictEqual(binding, bindingIn(cell.notebook)))
    return insertAndRun(editor, cell.index + 1, { kind: 'sql', text: sql });
  // A SQL cell reads its notebook's logs, so other logs need another notebook.
  await runCell(await openNotebook([{ kind: 'sql', text: `${bindingText(binding)}\n\n${sql}` }]), 0);
}

function statusItems(cell: vscode.NotebookCell): vscode.NotebookCellStatusBarItem[] {
  if (!holdsLogParser(cell)) return [];
  const item = new vscode.NotebookCellStatusBarItem('Show as SQL', vscode.NotebookCellStatusBarAlignment.Right);
  // The editor passes the cell.
  item.command = 'iisLog.showAsSql';
  return [item];
}

export const registerShowAsSql = (databases: Databases): vscode.Disposable =>
  vscode.Disposable.from(
    command('showAsSql', (cell?: vscode.NotebookCell) => showAsSql(databases, cell)),
    vscode.notebooks.registerNotebookCellStatusBarItemProvider(NOTEBOOK, { provideCellStatusBarItems: statusItems }),
  );
