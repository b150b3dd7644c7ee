// A query notebook as the editor holds it, and the logs that it is bound to.
import { dirname, isAbsolute, resolve } from 'node:path';
import * as vscode from 'vscode';
import type { Query } from '../../analysis/filter/filter';
import { Failure } from '../../common/failure';
import { textOf } from '../../sources/archives/containers';
import { bindingOf, bindingText, notebookText, parseNotebook, type Binding, type Cell } from '../../sql/notebook-file';
import { activeUri, tabUris, type Target } from '../target';

export const NOTEBOOK = 'iislog-sql';
/** Cells get the first, since the editor labels its own `sql` "MS SQL". One that was pasted or switched may have that. */
export const SQL_LANGUAGES = ['iislog-sql', 'sql'];
export const LOG_PARSER = 'iislog-logparser';
export const NO_SOURCE = 'Name a log at the top of the first cell, like this: -- source: u_ex240304.log';

/** Two letters at least, or it would be a drive. */
const HAS_SCHEME = /^[a-z][\w+.-]+:/i;
const FIRST_QUERY =
  'SELECT file, line, timestamp, method, resource, status, duration_ms\nFROM requests\nORDER BY duration_ms DESC\nLIMIT 100';

const cellData = ({ kind, text }: Cell): vscode.NotebookCellData =>
  kind === 'markdown'
    ? new vscode.NotebookCellData(vscode.NotebookCellKind.Markup, text, 'markdown')
    : new vscode.NotebookCellData(vscode.NotebookCellKind.Code, text, kind === 'sql' ? SQL_LANGUAGES[0] : LOG_PARSER);

const kindOf = (kind: vscode.NotebookCellKind, language: string): Cell['kind'] =>
  kind === vscode.NotebookCellKind.Markup ? 'markdown' : language === LOG_PARSER ? 'logparser' : 'sql';

export const cellOf = ({ kind, document }: vscode.NotebookCell): Cell => ({
  kind: kindOf(kind, document.languageId),
  text: document.getText(),
});

export const serializer: vscode.NotebookSerializer = {
  deserializeNotebook: (content) => new vscode.NotebookData(parseNotebook(textOf(content)).map(cellData)),
  serializeNotebook: ({ cells }) =>
    Buffer.from(
      notebookText(cells.map(({ kind, languageId, value }) => ({ kind: kindOf(kind, languageId), text: value }))),
    ),
};

/** Left to itself the editor would name it .sql, and once saved it would not open as a notebook. */
function untitledUri(): vscode.Uri {
  const taken = [...tabUris(), ...vscode.workspace.notebookDocuments.map(({ uri }) => uri)].map(({ path }) => path);
  let number = 1;
  while (taken.includes(`Query-${number}.iislog.sql`)) number++;
  return vscode.Uri.from({ scheme: 'untitled', path: `Query-${number}.iislog.sql` });
}

const sourceOf = (uri: vscode.Uri): string => (uri.scheme === 'file' ? uri.fsPath : uri.toString(true));

export const bindingComments = (target: Target, query: Query): string =>
  bindingText({ sources: target.map(sourceOf), ...query });

export async function openNotebook(cells: Cell[]): Promise<vscode.NotebookDocument> {
  const notebook = await vscode.workspace.openNotebookDocument(untitledUri());
  const edit = new vscode.WorkspaceEdit();
  const everyCell = new vscode.NotebookRange(0, notebook.cellCount);
  edit.set(notebook.uri, [vscode.NotebookEdit.replaceCells(everyCell, cells.map(cellData))]);
  await vscode.workspace.applyEdit(edit);
  await vscode.window.showNotebookDocument(notebook);
  return notebook;
}

export async function newNotebook(target: Target, query: Query): Promise<void> {
  await openNotebook([{ kind: 'sql', text: `${bindingComments(target, query)}\n\n${FIRST_QUERY}` }]);
}

/** Where relative paths start. */
export const folderOf = ({ uri }: vscode.NotebookDocument): string =>
  uri.scheme === 'file' ? dirname(uri.fsPath) : (vscode.workspace.workspaceFolders?.at(0)?.uri.fsPath ?? process.cwd());

const isUrl = (source: string): boolean => HAS_SCHEME.test(source) && !isAbsolute(source);

/** Its sources are absolute paths or URLs, and there may be none. */
export function bindingIn(notebook: vscode.NotebookDocument): Binding {
  const binding = bindingOf(notebook.getCells().map(cellOf));
  const sources = binding.sources.map((source) => (isUrl(source) ? source : resolve(folderOf(notebook), source)));
  return { ...binding, sources };
}

export function logsOf({ sources, ...query }: Binding): { target: Target; query: Query } {
  if (sources.length === 0) throw new Failure(NO_SOURCE);
  return {
    target: sources.map((source) => (isUrl(source) ? vscode.Uri.parse(source) : vscode.Uri.file(source))),
    query,
  };
}

/** The editor's own "active" notebook may be only the one that had the focus last. */
export function activeNotebook(): vscode.NotebookEditor | undefined {
  const editor = vscode.window.activeNotebookEditor;
  const isInFront = editor?.notebook.uri.toString() === activeUri()?.toString();
  return isInFront && editor?.notebook.notebookType === NOTEBOOK ? editor : undefined;
}

export const notebookOf = (document: vscode.TextDocument): vscode.NotebookDocument | undefined =>
  vscode.workspace.notebookDocuments.find((each) => each.getCells().some((cell) => cell.document === document));

export const runCell = ({ uri }: vscode.NotebookDocument, index: number): Thenable<unknown> =>
  vscode.commands.executeCommand('notebook.cell.execute', {
    ranges: [{ start: index, end: index + 1 }],
    document: uri,
  });

export async function insertAndRun(editor: vscode.NotebookEditor, index: number, cell: Cell): Promise<void> {
  const edit = new vscode.WorkspaceEdit();
  edit.set(editor.notebook.uri, [vscode.NotebookEdit.insertCells(index, [cellData(cell)])]);
  await vscode.workspace.applyEdit(edit);
  editor.selection = new vscode.NotebookRange(index, index + 1);
  await runCell(editor.notebook, index);
  editor.revealRange(editor.selection, vscode.NotebookEditorRevealType.AtTop);
}
