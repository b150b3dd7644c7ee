// Goes to a line of a document, and keeps it highlighted: a selection is faint in an editor without the focus.
import * as vscode from 'vscode';

export interface Showing {
  viewColumn: vscode.ViewColumn;
  /** Leaves the keyboard where it is, as when walking the rows of a table. */
  preserveFocus?: boolean;
}

export class Jumps {
  private readonly highlighted = new WeakMap<vscode.TextDocument, number>();
  private readonly type = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.rangeHighlightBackground'),
    // High-contrast themes have no such background, and in dark ones it is faint.
    borderColor: new vscode.ThemeColor('focusBorder'),
    borderStyle: 'solid',
    borderWidth: '1px 0',
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.rangeHighlightForeground'),
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });

  register(): vscode.Disposable {
    return vscode.Disposable.from(
      this.type,
      vscode.window.onDidChangeVisibleTextEditors((editors) => editors.forEach((editor) => this.draw(editor))),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        // A log that only grows keeps its highlight.
        const index = this.highlighted.get(document) ?? -1;
        if (contentChanges.some(({ range }) => range.start.line <= index)) this.highlight(document, undefined);
      }),
    );
  }

  /** Selects the line with the cursor at its start, so that a long one does not scroll sideways. */
  async jump(document: vscode.TextDocument, index: number, showing: Showing): Promise<void> {
    const { start, end } = document.lineAt(index).range;
    const editor = await vscode.window.showTextDocument(document, {
      ...showing,
      preview: true,
      selection: new vscode.Range(start, start),
    });
    editor.selection = new vscode.Selection(end, start);
    // The centre is clear of sticky scroll. A range of two lines makes the editor scroll fully left, to the marks.
    const neighbour = index + 1 < document.lineCount ? index + 1 : Math.max(0, index - 1);
    editor.revealRange(new vscode.Range(index, 0, neighbour, 0), vscode.TextEditorRevealType.InCenter);
    this.highlight(document, index);
  }

  highlight(document: vscode.TextDocument, index: number | undefined): void {
    if (index === undefined) this.highlighted.delete(document);
    else this.highlighted.set(document, index);
    for (const editor of vscode.window.visibleTextEditors) if (editor.document === document) this.draw(editor);
  }

  private draw(editor: vscode.TextEditor): void {
    const index = this.highlighted.get(editor.document);
    editor.setDecorations(this.type, index === undefined ? [] : [new vscode.Range(index, 0, index, 0)]);
  }
}
