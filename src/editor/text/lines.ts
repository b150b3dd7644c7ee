// Lands on a line: in its own document where the editor can show that, and otherwise in an excerpt.
import pLimit from 'p-limit';
import * as vscode from 'vscode';
import { Failure } from '../../common/failure';
import type { Place } from '../../table/request-table';
import type { AnalysisSession } from '../analysis-session';
import { isExcerptOf, type Excerpts } from './excerpts';
import type { Jumps } from './jumps';
import { documentAt, tabUri, textDocumentOf } from '../target';

/** Loading a larger file into the editor takes longer than an excerpt, and holds up every extension. */
const MAX_OPENED_BYTES = 16 << 20;

/** The editor and the engine may decode other characters differently. */
const ascii = (text: string): string => text.replace(/[^!-~]/g, '').slice(0, 10_000);

async function loadable(uri: vscode.Uri): Promise<vscode.TextDocument | undefined> {
  try {
    const isSmall = async (): Promise<boolean> => (await vscode.workspace.fs.stat(uri)).size <= MAX_OPENED_BYTES;
    return documentAt(uri) ?? ((await isSmall()) ? await vscode.workspace.openTextDocument(uri) : undefined);
  } catch {
    // The editor takes a log with NUL padding for a binary file.
    return undefined;
  }
}

/** Where the log is already open, or else anywhere that leaves the dashboard in view. */
function columnFor(isLog: (tab: vscode.Tab) => boolean, avoid: vscode.ViewColumn | undefined): vscode.ViewColumn {
  const groups = vscode.window.tabGroups.all.filter(({ viewColumn }) => viewColumn !== avoid);
  const showing = groups.find(({ tabs }) => tabs.some(isLog));
  return (showing ?? groups.at(0))?.viewColumn ?? vscode.ViewColumn.Beside;
}

export class Lines {
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly excerpts: Excerpts,
    private readonly jumps: Jumps,
  ) {}

  /** While a key is held down, lines are asked for faster than they open. Only the latest that waits is shown. */
  async reveal(
    analysis: AnalysisSession,
    place: Place,
    avoid?: vscode.ViewColumn,
    preserveFocus = false,
  ): Promise<void> {
    // Outside the turn, so that a log that is still being read does not hold up the lines of another.
    await analysis.engine();
    await this.inTurn(() =>
      this.inTurn.pendingCount > 0 ? undefined : this.show(analysis, place, avoid, preserveFocus),
    );
  }

  private async show(
    analysis: AnalysisSession,
    place: Place,
    avoid: vscode.ViewColumn | undefined,
    preserveFocus: boolean,
  ): Promise<void> {
    try {
      const { original, compacted, lines } = await (await analysis.engine()).excerpt(place, 0);
      const uri = textDocumentOf(analysis.target)?.uri ?? (original ? vscode.Uri.file(original) : undefined);
      const document = uri && (await loadable(uri));
      const isLog = (tab: vscode.Tab): boolean =>
        isExcerptOf(analysis.target, tab) || (uri !== undefined && tabUri(tab)?.toString() === uri.toString());
      const showing = { viewColumn: columnFor(isLog, avoid), preserveFocus };
      const index = place.line - 1;
      const isSame = (text: string): boolean => (compacted ? /[[{]/.test(text) : ascii(text) === ascii(lines[0]));
      if (document && index < document.lineCount && isSame(document.lineAt(index).text)) {
        await this.jumps.jump(document, index, showing);
      } else {
        await this.excerpts.show(analysis, place, showing);
      }
    } catch (error) {
      if (!(error instanceof Failure) || error.kind !== 'changed') throw error;
      analysis.restart();
      throw new Failure(`${error.message} It is being analyzed again; pick the line once more.`);
    }
  }
}
