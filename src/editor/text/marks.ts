// Keeps the marks of errors and slow requests on the lines that are in view.
import * as vscode from 'vscode';
import type { SessionRegistry } from '../session-registry';
import { affectsMarks, showsMarks } from '../settings';
import { marginOf } from './margin';
import { EXCERPT_SCHEME } from './views';

/** Lines beyond the visible ones are marked too, so that text does not shift sideways as it scrolls in. */
const AHEAD = 100;

/** From and to, in the log's line numbers. A fold parts the view into several ranges. */
function linesNearView({ visibleRanges, document }: vscode.TextEditor): [number, number][] {
  let covered = 0;
  return visibleRanges.map(({ start, end }) => {
    const from = Math.max(covered, start.line - AHEAD) + 1;
    covered = Math.min(document.lineCount, end.line + 1 + AHEAD);
    return [from, covered];
  });
}

export function showMarks(sessions: SessionRegistry): vscode.Disposable {
  const type = vscode.window.createTextEditorDecorationType({});
  /** The editors that await an answer, and whether each has changed since it asked. */
  const asking = new Map<vscode.TextEditor, boolean>();

  const marginNearView = async (editor: vscode.TextEditor): Promise<vscode.DecorationOptions[]> => {
    const { document } = editor;
    // An excerpt draws its own, from the index of the whole log.
    if (document.uri.scheme === EXCERPT_SCHEME || !showsMarks(document.uri)) return [];
    const parts = linesNearView(editor).map(async ([from, to]) => {
      const marks = await sessions.ask(document, (engine, file) => engine.documentMarks(file, from, to));
      const rows = Array.from({ length: to - from + 1 }, (_, n) => ({ index: from + n - 1, line: from + n }));
      return marks ? marginOf(rows, marks) : [];
    });
    return (await Promise.all(parts)).flat();
  };

  const marked = new WeakSet<vscode.TextEditor>();
  const update = async (editor: vscode.TextEditor): Promise<void> => {
    if (!marked.has(editor) && !sessions.find([editor.document.uri])) return;
    marked.add(editor);
    if (asking.has(editor)) return void asking.set(editor, true);
    do {
      asking.set(editor, false);
      const { version } = editor.document;
      const margin = await marginNearView(editor);
      if (editor.document.version === version) editor.setDecorations(type, margin);
    } while (asking.get(editor));
    asking.delete(editor);
  };
  const updateAll = (): void => vscode.window.visibleTextEditors.forEach((editor) => void update(editor));

  updateAll();
  return vscode.Disposable.from(
    type,
    sessions.onDidChange(({ state }) => state.phase !== 'loading' && updateAll()),
    vscode.window.onDidChangeVisibleTextEditors(updateAll),
    vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) => update(textEditor)),
    vscode.workspace.onDidOpenTextDocument(updateAll),
    vscode.workspace.onDidChangeTextDocument(({ document }) => sessions.find([document.uri]) && updateAll()),
    vscode.workspace.onDidChangeConfiguration((event) => affectsMarks(event) && updateAll()),
  );
}
