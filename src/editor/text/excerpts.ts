// A read-only view of the lines around one, for logs that the editor cannot show: huge, packed or remote ones.
import * as vscode from 'vscode';
import type { Excerpt } from '../../engine/readback/excerpt';
import { formatCount } from '../../common/wording';
import type { Place } from '../../table/request-table';
import type { SessionRegistry } from '../session-registry';
import type { AnalysisSession } from '../analysis-session';
import { command } from '../messages';
import { affectsMarks, LANGUAGE, lineNumberStyle, showsMarks } from '../settings';
import { hasTab, keyOf, tabUri, type Target } from '../target';
import { ExcerptFiles, type OpenExcerpt } from './excerpt-files';
import type { Jumps, Showing } from './jumps';
import { marginOf } from './margin';
import { EXCERPT_SCHEME, targetOfView } from './views';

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

export function isExcerptOf(target: Target, tab: vscode.Tab): boolean {
  const uri = tabUri(tab);
  return uri?.scheme === EXCERPT_SCHEME && keyOf(targetOfView(uri) ?? []) === keyOf(target);
}

function marginOfExcerpt({ header, firstLine, lines, marks, target }: OpenExcerpt): vscode.DecorationOptions[] {
  const rows = [
    ...header.map((_, index) => ({ index })),
    ...lines.map((_, n) => ({ index: header.length + n, line: firstLine + n })),
  ];
  return marginOf(rows, showsMarks(target[0]) ? marks : undefined, String(firstLine + lines.length - 1).length);
}

export class Excerpts implements vscode.CodeLensProvider {
  private readonly files: ExcerptFiles;
  private readonly margin = vscode.window.createTextEditorDecorationType({});
  /** A change of language opens a document again, and one that the user chose is left alone. */
  private readonly prepared = new WeakSet<vscode.TextDocument>();
  private hasHiddenNumbers = false;

  constructor(
    private readonly sessions: SessionRegistry,
    private readonly jumps: Jumps,
  ) {
    this.files = new ExcerptFiles(sessions);
  }

  register(): vscode.Disposable {
    // Documents outlive a restart of extensions, as after an update.
    for (const document of vscode.workspace.textDocuments.filter(({ uri }) => uri.scheme === EXCERPT_SCHEME))
      void this.files.readFile(document.uri).then(() => this.prepare(document));
    return vscode.Disposable.from(
      this.margin,
      this.files.register(),
      vscode.languages.registerCodeLensProvider({ scheme: EXCERPT_SCHEME }, this),
      vscode.workspace.onDidOpenTextDocument((document) => this.prepare(document)),
      vscode.window.onDidChangeVisibleTextEditors(() => this.decorate()),
      vscode.workspace.onDidChangeConfiguration((event) => affectsMarks(event) && this.decorate()),
      command('moveExcerpt', (uri: string, move: Move) => this.move(uri, move)),
    );
  }

  /** Takes the place of the target's earlier excerpt, unless the user has pinned that. */
  async show(analysis: AnalysisSession, place: Place, showing: Showing): Promise<void> {
    const uri = await this.files.add(analysis, place);
    const document = await vscode.workspace.openTextDocument(uri);
    const shown = this.files.at(uri);
    if (shown) await this.jumps.jump(document, indexOf(shown, place.line), showing);
    // A preview tab is replaced anyway, but previews can be turned off.
    const { tabGroups } = vscode.window;
    const earlier = tabGroups.all
      .flatMap(({ tabs }) => tabs)
      .filter((tab) => !tab.isPinned && isExcerptOf(analysis.target, tab) && String(tabUri(tab)) !== String(uri));
    if (earlier.length > 0) await tabGroups.close(earlier, true);
  }

  provideCodeLenses({ uri }: vscode.TextDocument): vscode.CodeLens[] {
    const shown = this.files.at(uri);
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
    const shown = this.files.at(vscode.Uri.parse(uri));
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

  /** For a new excerpt, and for one that the editor has restored. */
  private async prepare(document: vscode.TextDocument): Promise<void> {
    const shown = this.files.at(document.uri);
    if (!shown || this.prepared.has(document)) return;
    this.prepared.add(document);
    this.jumps.highlight(document, indexOf(shown, shown.place.line));
    await vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    this.decorate();
  }

  /** The editor always counts from 1, so its numbers are turned off and the true ones drawn in their place. */
  private decorate(): void {
    const { Off } = vscode.TextEditorLineNumbersStyle;
    for (const editor of vscode.window.visibleTextEditors) {
      const { uri, lineCount } = editor.document;
      if (uri.scheme === EXCERPT_SCHEME) {
        this.hasHiddenNumbers = true;
        editor.options = { lineNumbers: Off };
        const shown = this.files.at(uri);
        if (shown) editor.setDecorations(this.margin, marginOfExcerpt(shown).slice(0, lineCount));
        // It holds a message, and the editor has scrolled past that to where the lines were.
        else editor.revealRange(new vscode.Range(0, 0, 1, 0), vscode.TextEditorRevealType.AtTop);
      } else if (this.hasHiddenNumbers && hasTab(uri) && editor.options.lineNumbers === Off) {
        // The option stays with the group's editor, and so passes to the next file in it.
        editor.options = { lineNumbers: lineNumberStyle(editor.document) };
      }
    }
  }
}
