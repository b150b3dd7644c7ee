// The text of excerpts, as a read-only file system: the editor restores only such tabs after a reload. An address holds
// all that is needed to read its excerpt again.
import { createHash } from 'node:crypto';
import { win32 } from 'node:path';
import * as vscode from 'vscode';
import { Failure, messageOf } from '../../common/failure';
import { printable } from '../../common/wording';
import type { Excerpt } from '../../engine/readback/excerpt';
import type { LineMarks } from '../../engine/readback/line-marks';
import type { Place } from '../../table/request-table';
import type { AnalysisSession } from '../analysis-session';
import type { SessionRegistry } from '../session-registry';
import type { Target } from '../target';
import { detailOfView, EXCERPT_SCHEME, targetOfView, viewUri } from './views';

const REACH = 150;

export interface OpenExcerpt extends Excerpt {
  target: Target;
  place: Place;
  marks: LineMarks;
}

async function read(analysis: AnalysisSession, place: Place): Promise<OpenExcerpt> {
  const engine = await analysis.engine();
  const excerpt = await engine.excerpt(place, REACH);
  const marks = await engine.lineMarks(place.file, excerpt.firstLine, excerpt.firstLine + excerpt.lines.length - 1);
  return { ...excerpt, marks, place, target: analysis.target };
}

/** Of the lines down to the one that was asked for. Below it, a log may have grown. */
function checksumOf({ header, lines, firstLine, place }: OpenExcerpt): string {
  const text = [...header, ...lines.slice(0, place.line - firstLine + 1)].join('\n');
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

function refuse(): never {
  throw vscode.FileSystemError.NoPermissions('An excerpt is read-only.');
}

export class ExcerptFiles implements vscode.FileSystemProvider {
  private readonly open = new Map<string, OpenExcerpt>();
  readonly onDidChangeFile = new vscode.EventEmitter<vscode.FileChangeEvent[]>().event;
  readonly writeFile = refuse;
  readonly rename = refuse;
  readonly delete = refuse;
  readonly createDirectory = refuse;

  constructor(private readonly sessions: SessionRegistry) {}

  register(): vscode.Disposable {
    return vscode.Disposable.from(
      vscode.workspace.registerFileSystemProvider(EXCERPT_SCHEME, this, { isReadonly: true, isCaseSensitive: true }),
      // A change of language closes a document too, and opens it again at once.
      vscode.workspace.onDidCloseTextDocument(({ uri, isClosed }) => isClosed && this.open.delete(uri.toString())),
    );
  }

  /** Returns the address of a new excerpt. */
  async add(analysis: AnalysisSession, place: Place): Promise<vscode.Uri> {
    const excerpt = await read(analysis, place);
    const details = { file: place.file, line: String(place.line), checksum: checksumOf(excerpt) };
    const uri = viewUri(
      EXCERPT_SCHEME,
      `${win32.basename(place.file)} at line ${place.line}`,
      analysis.target,
      details,
    );
    this.open.set(uri.toString(), excerpt);
    return uri;
  }

  /** Nothing for a document that only says why its lines cannot be shown. */
  at(uri: vscode.Uri): OpenExcerpt | undefined {
    return this.open.get(uri.toString());
  }

  async readFile(uri: vscode.Uri): Promise<Uint8Array> {
    let lines: string[];
    try {
      const excerpt = this.at(uri) ?? (await this.readAgain(uri));
      lines = [...excerpt.header, ...excerpt.lines];
    } catch (error) {
      const cause = error instanceof vscode.CancellationError ? 'Reading the log was cancelled.' : messageOf(error);
      lines = ['This excerpt cannot be shown.', printable(cause), 'Analyze the log, and pick the line again.'];
    }
    // The mark overrides the user's default encoding, and a NUL would make the editor take the text for binary.
    return Buffer.from(`\uFEFF${lines.join('\n').replaceAll('\0', '\uFFFD')}`);
  }

  stat(): vscode.FileStat {
    return { type: vscode.FileType.File, ctime: 0, mtime: 0, size: 0 };
  }

  readDirectory(): [] {
    return [];
  }

  watch(): vscode.Disposable {
    return vscode.Disposable.from();
  }

  private async readAgain(uri: vscode.Uri): Promise<OpenExcerpt> {
    const target = targetOfView(uri);
    if (!target) throw new Failure('Its address names no log.');
    const place = { file: detailOfView(uri, 'file'), line: Number(detailOfView(uri, 'line')) };
    const excerpt = await this.sessions.using(target, (analysis) => read(analysis, place));
    if (checksumOf(excerpt) !== detailOfView(uri, 'checksum'))
      throw new Failure(`${place.file} has changed since this excerpt was opened.`, 'changed');
    this.open.set(uri.toString(), excerpt);
    return excerpt;
  }
}
