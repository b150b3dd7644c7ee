// The offer to run a SQL cell as Log Parser.
import * as vscode from 'vscode';
import { parse } from '../../../sql/logparser/syntax/parser';
import { cellOf, LOG_PARSER, runCell } from '../document';

/** Plain SQL parses as Log Parser too, so only a FROM that names logs tells them apart. */
const TABLE_NAME = /^(?!httperr$)\w+(?:\.(?!log$)\w+)*$/i;

export function canSwitch(cell: vscode.NotebookCell): boolean {
  try {
    const { kind, text: query } = cellOf(cell);
    return kind === 'sql' && parse(query).from.some(({ text, site }) => site ?? !TABLE_NAME.test(text));
  } catch {
    return false;
  }
}

export async function switchAndRun(notebook: vscode.NotebookDocument, uri: string): Promise<void> {
  const cell = notebook.getCells().find(({ document }) => document.uri.toString() === uri);
  if (!cell) return;
  await vscode.languages.setTextDocumentLanguage(cell.document, LOG_PARSER);
  await runCell(notebook, cell.index);
}
