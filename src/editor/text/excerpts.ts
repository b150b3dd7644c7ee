// A read-only view of the lines around one, for logs that the editor cannot show: huge, packed or remote ones.
import { win32 } from 'node:path';
import * as vscode from 'vscode';
import type { Excerpt } from '../../engine/readback/excerpt';
import { formatCount } from '../../common/wording';
import type { Place } from '../../table/request-table';
import type { SessionRegistry } from '../session-registry';
import type { AnalysisSession } from '../analysis-session';
import { command } from '../messages';
import { selectLine, type Showing } from './select-line';
import { LANGUAGE } from '../settings';
import type { Target } from '../target';
import { EXCERPT_SCHEME, viewUri } from './views';

const REACH = 150;

interface Shown extends Excerpt {
  target: Target;
  place: Place;
}

type Move = 'earlier' | 'later' | 'previousError' | 'nextError' | 'line';

const indexOf = ({ header, firstLine }: Excerpt, line: number): number => header.length + line - firstLine;

async function askLine({ totalLines }: Excerpt): Promise<number | undefined> {
  const read = (text: string): number => Number(text.replace(/[,\s]/g, ''));
  const isLine = (line: number): boolean => Number.isInteger(line) && line >= 1 && line <= totalLines;
  const prompt = `A line from 1 to ${formatCount(totalLines)}`;
  const answer = await vscode.window.showInputBox({
    prompt,
    validateInput: (text) => (isLine(read(text)) ? undefined : prompt),
  });
  return answer === undefined ? undefined : read(answer);
}

export class Excerpts implements vscode.TextDocumentContentProvider, vscode.CodeLensProvider {
  private readonly shown = new Map<string, Shown>();
  private readonly numbers = vscode.window.createTextEditorDecorationType({
    before: { color: new vscode.ThemeColor('editorLineNumber.foreground'), margin: '0 2ch 0 0' },
  });
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor('editor.rangeHighlightBackground'),
    overviewRulerColor: new vscode.ThemeColor('editorOverviewRuler.rangeHighlightForeground'),
  });

  constructor(private readonly sessions: SessionRegistry) {}

  register(): vscode.Disposable {
    return vscode.Disposable.from(
      this.numbers,
      this.highlight,
      vscode.workspace.registerTextDocumentContentProvider(EXCERPT_SCHEME, this),
      vscode.languages.registerCodeLensProvider({ scheme: EXCERPT_SCHEME }, this),
      vscode.window.onDidChangeVisibleTextEditors(() => this.decorate()),
      // A change of language closes a document too, and opens it again at once.
      vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && this.shown.delete(uri.toString())),
      command('moveExcerpt', (uri: string, move: Move) => this.move(uri, move)),
    );
  }

  async show(analysis: AnalysisSession, place: Place, showing: Showing): Promise<void> {
    const excerpt = await (await analysis.engine()).excerpt(place, REACH);
    const uri = viewUri(EXCERPT_SCHEME, `${win32.basename(place.file)} at line ${place.line}`, analysis.target);
    this.shown.set(uri.toString(), { ...excerpt, target: analysis.target, place });
    const document = await vscode.languages.setTextDocumentLanguage(
      await vscode.workspace.openTextDocument(uri),
      LANGUAGE,
    );
    await selectLine(document, indexOf(excerpt, place.line), showing);
    this.decorate();
  }

  provideTextDocumentContent(uri: vscode.Uri): string {
    const shown = this.shown.get(uri.toString());
    return shown
      ? [...shown.header, ...shown.lines].join('\n')
      : 'This excerpt has ended. Pick the line again in the dashboard.';
  }

  provideCodeLenses({ uri }: vscode.TextDocument): vscode.CodeLens[] {
    const shown = this.shown.get(uri.toString());
    if (!shown) return [];
    const { place, firstLine, lines, totalLines } = shown;
    const lastLine = firstLine + lines.length - 1;
    const lens = (line: number, title: string, move: Move): vscode.CodeLens =>
      new vscode.CodeLens(new vscode.Range(indexOf(shown, line), 0, indexOf(shown, line), 0), {
        title,
        command: 'iisLog.moveExcerpt',
        arguments: [uri.toString(), move],
      });
    return [
      ...(firstLine > 1 ? [lens(firstLine, 'Earlier lines', 'earlier')] : []),
      lens(place.line, `Line ${formatCount(place.line)} of ${formatCount(totalLines)}`, 'line'),
      lens(place.line, 'Previous error', 'previousError'),
      lens(place.line, 'Next error', 'nextError'),
      ...(lastLine < totalLines ? [lens(lastLine, 'Later lines', 'later')] : []),
    ];
  }

  private async move(uri: string, move: Move): Promise<void> {
    const shown = this.shown.get(uri);
    if (!shown) return;
    const { place, firstLine, lines } = shown;
    await this.sessions.using(shown.target, async (analysis) => {
      let line: number | undefined;
      if (move === 'earlier') line = firstLine - 1;
      else if (move === 'later') line = firstLine + lines.length;
      else if (move === 'line') line = await askLine(shown);
      else line = (await (await analysis.engine()).nextError(place, move === 'nextError' ? 1 : -1))?.line;
      if (line !== undefined) await this.show(analysis, { ...place, line }, { viewColumn: vscode.ViewColumn.Active });
      else if (move !== 'line')
        void vscode.window.showInformationMessage('There are no more errors that way in this file.');
    });
  }

  /** The editor always counts from 1, so its numbers are turned off and the true ones drawn in their place. */
  private decorate(): void {
    for (const editor of vscode.window.visibleTextEditors) {
      const shown = this.shown.get(editor.document.uri.toString());
      if (!shown) continue;
      const width = String(shown.firstLine + shown.lines.length).length;
      const labels = [...shown.header.map(() => ''), ...shown.lines.map((_, index) => String(shown.firstLine + index))];
      const startOf = (index: number): vscode.Range => new vscode.Range(index, 0, index, 0);
      editor.options = { lineNumbers: vscode.TextEditorLineNumbersStyle.Off };
      editor.setDecorations(
        this.numbers,
        labels.map((label, index) => ({
          range: startOf(index),
          renderOptions: { before: { contentText: label.padStart(width, '\u00a0') } },
        })),
      );
      editor.setDecorations(this.highlight, [startOf(indexOf(shown, shown.place.line))]);
    }
  }
}
