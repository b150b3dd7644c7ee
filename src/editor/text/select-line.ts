import * as vscode from 'vscode';

export interface Showing {
  viewColumn: vscode.ViewColumn;
  /** Leaves the keyboard where it is, as when walking the rows of a table. */
  preserveFocus?: boolean;
}

/** Selects a line with the cursor at its start, so that a long one does not scroll sideways. */
export async function selectLine(document: vscode.TextDocument, index: number, showing: Showing): Promise<void> {
  const { start, end } = document.lineAt(index).range;
  const editor = await vscode.window.showTextDocument(document, {
    ...showing,
    preview: true,
    selection: new vscode.Range(start, start),
  });
  editor.selection = new vscode.Selection(end, start);
  editor.revealRange(new vscode.Range(start, start), vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
